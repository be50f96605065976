package io.subglm.describe;

import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.table.RowBatch;
import java.io.Serializable;

/**
 * What a scan gathers of one column. In its cells every row has the exposure 1, {@code extra} is
 * the weight of the rows that have a response, and {@code actual} their Σ w y.
 */
abstract class ColumnSums implements Serializable {
  private static final long serialVersionUID = 1L;

  final Cell missing = new Cell();
  final DistinctCount distinct = new DistinctCount();

  /** {@code place} is that of the column in the batch. */
  abstract void accept(RowBatch batch, int place, ScoredRows rows);

  /** The other is of the same column. */
  void combine(ColumnSums other) {
    missing.add(other.missing);
    distinct.combine(other.distinct);
  }

  /** Fills in what is known of a column that has a value in this many rows, which is not zero. */
  abstract void describe(ColumnDescription column, long present);
}
