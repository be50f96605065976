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
 * The anchored method for many groups of a table, some of them small. Their chunks hold too few
 * rows to anchor a round, and pilots of all rows would have to be large. So a small pilot of chunks
 * is followed by a {@link WarmUp} on all rows, after which the least sample will do. It decides
 * only the cost of a fit.
 */
public final class GroupsEstimator implements Estimator {
  private static final long serialVersionUID = 1L;

  /** A quarter of the table. With less, a small group's chunks often lack a reference level. */
  private static final int CHUNK_MULTIPLE = 6;

  private final long tableRows;

  public GroupsEstimator(long tableRows) {
    this.tableRows = tableRows;
  }

  /** Whether a table of these groups gains by it. */
  public static boolean suits(FitOptions options, LongSummaryStatistics groupRows) {
    Estimator usual = new AnchoredEstimator();
    // A linear model's first round is exact, however rough the pilot.
    return !options.glm.isLinear()
        && usual.pilotChunks(options, groupRows.getMin()).isAll()
        && !usual.pilotChunks(options, groupRows.getSum()).isAll();
  }

  @Override
  public Strata pilotStrata() {
    return Strata.CELLS_AND_EVENTS;
  }

  @Override
  public int pilotSize(ModelShape shape, long estimatedRows, Chunks chunks) {
    return PilotSizes.beforeFullWarmUp(shape);
  }

  /** The same for all groups, so that they share a scan. */
  @Override
  public Chunks pilotChunks(FitOptions options, long estimatedRows) {
    return Chunks.forPilot(options.seed, tableRows).denser(CHUNK_MULTIPLE);
  }

  /** A group so small that its pilot has read all rows needs no warm-up. */
  @Override
  public Step<FitResult> firstRound(Pilot pilot) {
    return pilot.chunks.isAll()
        ? AnchoredStep.afterPilot(pilot)
        : WarmUp.onAllRows(AnchoredStep.estimateOf(pilot), pilot);
  }
}
