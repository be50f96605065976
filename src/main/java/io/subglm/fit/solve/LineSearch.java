package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Optional;

/**
 * A step that is halved until it does not raise the penalised deviance. It is a value that waits
 * for the sums at its {@link #trial}, so those may come from a sketch or from a read of the table.
 */
public final class LineSearch implements Serializable {
  private static final long serialVersionUID = 1L;

  /** After this many halvings a step is lost in the 53 bits of β. */
  private static final int MAX_HALVINGS = 50;

  /** The relative rounding of a sum of deviances: 2⁻⁵³ √n, for up to 10⁸ rows. */
  private static final double SUM_ROUNDING = 1e-12;

  public final double[] base;
  public final double[] step;
  private final double limit;
  private final int halvings;

  private LineSearch(double[] base, double[] step, double limit, int halvings) {
    this.base = base;
    this.step = step;
    this.limit = limit;
    this.halvings = halvings;
  }

  /** From a point that has these sums and this penalty. */
  public static LineSearch from(double[] base, double[] step, Sums sums, double penalty) {
    double value = sums.deviance + penalty;
    // The deviance cannot show a gain that is smaller than its own rounding.
    double rounding =
        SUM_ROUNDING * (Math.abs(value) + Math.sqrt(Math.abs(value * sums.predictorSquares)));
    return new LineSearch(base, step, value + rounding + sums.rounding(), 0);
  }

  /** One that ends at the first trial where every row has a valid mean. */
  public static LineSearch anyValid(double[] base, double[] step) {
    return new LineSearch(base, step, Double.MAX_VALUE, 0);
  }

  /** One that only tries a point. */
  public static LineSearch at(double[] point) {
    return anyValid(point, new double[point.length]);
  }

  public double[] trial() {
    return Vectors.plus(base, 1, step);
  }

  /** Whether the trial will do, given its deviance and its penalty. */
  public boolean accepts(double deviance, double penalty) {
    return deviance + penalty <= limit;
  }

  public boolean isWhole() {
    return halvings == 0;
  }

  /** Nothing where no shorter step is left to try. */
  public Optional<LineSearch> halved() {
    return halvings == MAX_HALVINGS
        ? Optional.empty()
        : Optional.of(new LineSearch(base, Vectors.scaled(0.5, step), limit, halvings + 1));
  }
}
