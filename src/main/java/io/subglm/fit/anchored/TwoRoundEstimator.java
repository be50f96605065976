package io.subglm.fit.anchored;

import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.ModelShape;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.pilot.Strata;
import io.subglm.step.Step;
import java.util.LongSummaryStatistics;

/**
 * The anchored method for many groups of a table, some of them small. One round would need a pilot
 * of all rows, and would still miss the tolerance in a few of the groups. So this plans for two,
 * with small samples, after a small pilot of chunks: the first round's error is the second's
 * anchor, and is squared there. It decides only the cost of a fit.
 */
public final class TwoRoundEstimator implements Estimator {
  private static final long serialVersionUID = 1L;

  /** A quarter of the table. With less, a small group's chunks often lack a reference level. */
  private static final int CHUNK_MULTIPLE = 6;

  /** The rounds that it plans, and one for a group whose pilot has misled it. */
  private static final int LEAST_ROUNDS = 3;

  private final long tableRows;

  public TwoRoundEstimator(long tableRows) {
    this.tableRows = tableRows;
  }

  /** Whether a table of these groups gains by it. */
  public static boolean suits(FitOptions options, LongSummaryStatistics groupRows) {
    Estimator usual = new AnchoredEstimator();
    return options.maxRounds >= LEAST_ROUNDS
        // Its first round is exact, however rough the pilot.
        && !options.glm.isLinear()
        && usual.pilotChunks(options, groupRows.getMin()).isAll()
        && !usual.pilotChunks(options, groupRows.getSum()).isAll();
  }

  @Override
  public Strata pilotStrata() {
    return Strata.CELLS_AND_EVENTS;
  }

  @Override
  public int pilotSize(ModelShape shape, long estimatedRows, Chunks chunks) {
    return AnchoredSizes.leastPilot(shape);
  }

  /** The same for all groups, so that they share a scan. */
  @Override
  public Chunks pilotChunks(FitOptions options, long estimatedRows) {
    return Chunks.forPilot(options.seed, tableRows).denser(CHUNK_MULTIPLE);
  }

  @Override
  public Step<FitResult> firstRound(Pilot pilot) {
    return AnchoredStep.withSmallSample(pilot);
  }
}
