package io.subglm.fit.absorb;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.ColumnMoments;

/** What one round sums over all rows, whatever their levels. */
final class RowTotals extends ScanTotals {
  private static final long serialVersionUID = 1L;

  final Sums sums;

  final Movement movement;

  /** Only under a penalty. */
  final ColumnMoments moments;

  RowTotals(Problem problem) {
    super(problem);
    sums = new Sums(problem.order());
    moments = new ColumnMoments(problem.order());
    movement = new Movement(problem.design.size());
  }

  @Override
  public void combine(ScanTotals other) {
    super.combine(other);
    sums.combine(((RowTotals) other).sums);
    movement.combine(((RowTotals) other).movement);
    moments.combine(((RowTotals) other).moments);
  }
}
