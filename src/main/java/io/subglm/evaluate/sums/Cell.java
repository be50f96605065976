package io.subglm.evaluate.sums;

import io.subglm.formula.syntax.RNumbers;
import java.io.Serializable;
import java.util.Collection;

/** The sums over a group of rows. */
public final class Cell implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Whole, except where a group was cut in proportion. */
  public double rows;

  public double exposure;

  /** Σ w y. */
  public double actual;

  /** Σ w μ. */
  public double expected;

  /** The sum of whatever else the rows carry: {@link ScoredRows#extra}. */
  public double extra;

  /** The range of the number that the rows are grouped by, if they are. */
  public double least = Double.POSITIVE_INFINITY;

  public double most = Double.NEGATIVE_INFINITY;

  public void add(ScoredRows scored, int row) {
    rows++;
    exposure += scored.exposure[row];
    actual += scored.actual[row];
    expected += scored.expected[row];
    extra += scored.extra[row];
  }

  public Cell add(Cell other) {
    return add(other, 1);
  }

  /** Adds a share of the other's sums. */
  public Cell add(Cell other, double share) {
    rows += share * other.rows;
    exposure += share * other.exposure;
    actual += share * other.actual;
    expected += share * other.expected;
    extra += share * other.extra;
    least = Math.min(least, other.least);
    most = Math.max(most, other.most);
    return this;
  }

  public static Cell totalOf(Collection<Cell> cells) {
    Cell total = new Cell();
    cells.forEach(total::add);
    return total;
  }

  /** The range as "3" or "[3, 7.5]", with as many digits as tell it from its neighbours'. */
  public String range(int digits) {
    String from = RNumbers.general(least, digits);
    return least == most
        ? RNumbers.level(least)
        : "[" + from + ", " + RNumbers.general(most, digits) + "]";
  }
}
