package io.subglm.fit.round;

import io.subglm.fit.problem.Problem;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;

/** What a round's scan counts over all rows, drawn or not. An estimator may add sums of its own. */
public class ScanTotals implements Mergeable<ScanTotals>, Counted {
  private static final long serialVersionUID = 1L;

  public final RowTally tally;
  long drawn;

  public ScanTotals(Problem problem) {
    tally = new RowTally(problem.options.maxBadRows);
  }

  @Override
  public void combine(ScanTotals other) {
    tally.combine(other.tally);
    drawn += other.drawn;
  }

  /** The totals of a scan that drew the same rows from a table with the given counts. */
  public final ScanTotals forTable(Problem problem, RowTally table) {
    ScanTotals totals = new ScanTotals(problem);
    totals.tally.combine(table);
    totals.drawn = drawn;
    return totals;
  }

  @Override
  public final long rowsRead() {
    return tally.read();
  }

  @Override
  public final long rowsUsed() {
    return tally.used();
  }

  @Override
  public final long rowsSampled() {
    return drawn;
  }
}
