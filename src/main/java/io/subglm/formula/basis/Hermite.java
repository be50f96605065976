package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * Cubics between knots, given by their values and slopes there, and straight lines beyond the first
 * and the last. Piece p follows knot p − 1, and is in powers of the distance from its {@link #left}
 * knot.
 */
public final class Hermite implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A cubic has this many powers, and as many numbers at the ends of its piece. */
  static final int ORDER = 4;

  final double[] knots;

  /** There are at least two knots, and they rise. */
  public Hermite(double[] knots) {
    this.knots = knots;
  }

  int left(int piece) {
    return Math.max(piece - 1, 0);
  }

  int right(int piece) {
    return Math.min(piece, knots.length - 1);
  }

  /**
   * What multiplies the left value, the left slope, the right value and the right slope, by power.
   */
  double[][] weights(int piece) {
    double h = knots[right(piece)] - knots[left(piece)];
    return h == 0
        ? new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}, new double[ORDER], new double[ORDER]}
        : new double[][] {
          {1, 0, -3 / h / h, 2 / h / h / h},
          {0, 1, -2 / h, 1 / h / h},
          {0, 0, 3 / h / h, -2 / h / h / h},
          {0, 0, -1 / h, 1 / h / h}
        };
  }

  /** The functions that have these values and slopes, by function and knot. */
  public Basis basis(double[][] values, double[][] slopes) {
    double[][][] pieces = new double[knots.length + 1][values.length][];
    for (int p = 0; p < pieces.length; p++) {
      List<double[]> weights = List.of(weights(p));
      for (int j = 0; j < values.length; j++) {
        // Less the left value, so that a short piece's higher powers keep their digits.
        double rise = values[j][right(p)] - values[j][left(p)];
        pieces[p][j] =
            Vectors.combination(
                new double[] {0, slopes[j][left(p)], rise, slopes[j][right(p)]}, weights);
        pieces[p][j][0] = values[j][left(p)];
      }
    }
    return new PiecewisePolynomials(knots, pieces);
  }

  /**
   * The slopes of the natural spline through these values. Its second derivative is continuous and
   * ends at zero, which gives a tridiagonal system.
   */
  double[] naturalSlopes(double[] values) {
    int count = knots.length;
    double[] diagonal = new double[count];
    double[] slopes = new double[count];
    for (int i = 1; i < count; i++) {
      double beside = 1 / (knots[i] - knots[i - 1]);
      double right = 3 * (values[i] - values[i - 1]) * beside * beside;
      diagonal[i - 1] += 2 * beside;
      slopes[i - 1] += right;
      diagonal[i] = 2 * beside - beside / diagonal[i - 1] * beside;
      slopes[i] = right - beside / diagonal[i - 1] * slopes[i - 1];
    }
    for (int i = count - 1; i >= 0; i--) {
      slopes[i] -= i == count - 1 ? 0 : slopes[i + 1] / (knots[i + 1] - knots[i]);
      slopes[i] /= diagonal[i];
    }
    return slopes;
  }
}
