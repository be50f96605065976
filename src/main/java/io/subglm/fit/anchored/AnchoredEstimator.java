package io.subglm.fit.anchored;

import io.subglm.fit.problem.Chunking;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.ModelShape;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.pilot.Strata;
import io.subglm.step.Step;

/** Rounds that each start from the last one's estimate, until the tolerance is met. */
public final class AnchoredEstimator implements Estimator {
  private static final long serialVersionUID = 1L;

  /**
   * Below four of the largest samples, the chunks hold hardly more rows than a pilot, and lack the
   * rare rows that its strata would keep. A linear model needs no good anchor, and starts sooner.
   */
  private static final long LEAST_ROWS_FOR_CHUNKS = 4L * SampleSizes.HELD_ROWS;

  @Override
  public Strata pilotStrata() {
    return Strata.CELLS_AND_EVENTS;
  }

  @Override
  public int pilotSize(ModelShape shape, long estimatedRows, Chunks chunks) {
    return PilotSizes.usual(shape, estimatedRows, chunks);
  }

  @Override
  public Chunks pilotChunks(FitOptions options, long estimatedRows) {
    long least = options.glm.isLinear() ? SampleSizes.HELD_ROWS : LEAST_ROWS_FOR_CHUNKS;
    boolean gains = estimatedRows >= least && options.cap != Cap.EXACT;
    return options.chunking == Chunking.ALWAYS || (options.chunking == Chunking.AUTO && gains)
        ? Chunks.forPilot(options.seed, estimatedRows)
        : Chunks.ALL;
  }

  @Override
  public Step<FitResult> firstRound(Pilot pilot) {
    return AnchoredStep.afterPilot(pilot);
  }
}
