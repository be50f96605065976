package io.subglm.fit.anchored;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.round.OneSidedLevels;
import io.subglm.sampling.pilot.LateRows;
import io.subglm.step.Mergeable;

/** What a scan learns that a pilot of chunks could not know. */
final class MissedByPilot implements Mergeable<MissedByPilot> {
  private static final long serialVersionUID = 1L;

  /**
   * Late rows may add this share to the largest sample. They are held as objects, which cost more.
   */
  private static final int LATE_SHARE = 4;

  final LateRows late;

  /** Among the other rows. */
  final OneSidedLevels oneSided;

  MissedByPilot(Problem problem) {
    late =
        new LateRows(
            problem.design.frame(), SampleLimits.mostRows(problem.design.width()) / LATE_SHARE);
    oneSided = new OneSidedLevels(problem.design, problem.options.glm);
  }

  @Override
  public void combine(MissedByPilot other) {
    late.combine(other.late);
    oneSided.combine(other.oneSided);
  }
}
