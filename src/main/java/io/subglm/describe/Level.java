package io.subglm.describe;

import io.subglm.evaluate.sums.Cell;
import java.io.Serializable;

/** The rows of a column that have one value, or lie in one band. */
final class Level implements Serializable {
  private static final long serialVersionUID = 1L;

  final String label;
  final Cell sums;

  /** The most rows that it may have had besides those in the sums. */
  long uncounted;

  Level(String label, Cell sums, long uncounted) {
    this.label = label;
    this.sums = sums;
    this.uncounted = uncounted;
  }

  long rows() {
    return (long) sums.rows;
  }

  long mostRows() {
    return rows() + uncounted;
  }

  /** That of the rows with a response. NaN unless all rows were counted. */
  double weight() {
    return uncounted == 0 ? sums.extra : Double.NaN;
  }

  /** The weighted mean of the response. */
  double response() {
    return sums.actual / weight();
  }
}
