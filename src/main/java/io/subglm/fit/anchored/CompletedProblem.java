package io.subglm.fit.anchored;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.LateColumns;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Predictors;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.OneSidedLevels;
import io.subglm.linalg.Embedding;
import io.subglm.sampling.Sample;
import io.subglm.sampling.pilot.WeightedFrame;
import java.util.Optional;

/**
 * The problem of a pilot of chunks, completed by a scan of all rows: the true N, the true centring
 * of the smooths, and a column for each level that came late. Only the late rows are not zero
 * there, and the scan has kept all of them, so its sums and its sample still hold.
 */
final class CompletedProblem {
  final Problem problem;

  /** Of the design's columns, and of β. */
  private final Embedding columns;

  final Embedding parameters;

  /** Each stands for itself. */
  final Sample lateRows;

  final OneSidedLevels oneSided;

  private CompletedProblem(
      Problem early,
      Design design,
      Embedding columns,
      Preconditioner preconditioner,
      MissedByPilot seen,
      long rows) {
    this.columns = columns;

    problem = new Problem(early.options, design, preconditioner, rows, early.typicalMean);
    parameters =
        new Predictors(early.options.glm)
            .within(new Predictors(problem.options.glm), columns, early.design.size());
    WeightedFrame late = seen.late.rows(design);
    lateRows = late.toSample(preconditioner);
    oneSided = new OneSidedLevels(design, early.options.glm);
    oneSided.combine(seen.oneSided);
    late.batches().forEach(oneSided::accept);
  }

  /**
   * Nothing where the late rows are too many, or their levels or the smooths' bases change the
   * early columns.
   */
  static Optional<CompletedProblem> of(Problem early, MissedByPilot seen, long rows) {
    if (!seen.late.isWhole() || seen.late.levels.eliminating().isPresent()) {
      return Optional.empty();
    }
    Design design = new Design(seen.late.levels.settledFrame(), seen.late.levels(), rows);
    double[] rises = LateColumns.rises(early.design, design).orElse(null);
    Embedding columns = rises == null ? null : LateColumns.of(early.design, design).orElse(null);
    return rises == null || columns == null
        ? Optional.empty()
        : Conditioner.extended(early.preconditioner, design, columns, rises)
            .map(working -> new CompletedProblem(early, design, columns, working, seen, rows));
  }

  /** An early sample in the new columns, with this share of the late rows. */
  Sample of(Sample early, double share) {
    return lateRows.size() == 0 ? early : early.in(columns).plus(lateRows.scaled(share));
  }
}
