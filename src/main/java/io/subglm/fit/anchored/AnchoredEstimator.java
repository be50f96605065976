package io.subglm.fit.anchored;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.ModelShape;
import io.subglm.fit.round.Pilot;
import io.subglm.step.Step;

/** Rounds that each start from the last one's estimate, until the tolerance is met. */
public final class AnchoredEstimator implements Estimator {
  private static final long serialVersionUID = 1L;

  @Override
  public boolean stratifiesPilot() {
    return true;
  }

  @Override
  public int pilotSize(ModelShape shape, long estimatedRows) {
    return AnchoredSizes.pilot(shape, estimatedRows);
  }

  @Override
  public Step<FitResult> firstRound(Pilot pilot) {
    return AnchoredStep.from(
        Estimate.cautious(pilot.problem, pilot.fit.alone(), pilot.problem.rows), pilot, 1, 0);
  }
}
