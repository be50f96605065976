package io.subglm.fit.round;

import io.subglm.fit.problem.FitOptions;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.pilot.Strata;
import io.subglm.step.Step;
import java.io.Serializable;

/** A way to go from a pilot to a result: {@code paper}, {@code weighted} or {@code anchored}. */
public interface Estimator extends Serializable {
  Strata pilotStrata();

  /** r0, where the user has left it open. */
  int pilotSize(ModelShape shape, long estimatedRows, Chunks chunks);

  /** The part of the table that the pilot reads. */
  default Chunks pilotChunks(FitOptions options, long estimatedRows) {
    return Chunks.ALL;
  }

  /** The step that follows the pilot. */
  Step<FitResult> firstRound(Pilot pilot);
}
