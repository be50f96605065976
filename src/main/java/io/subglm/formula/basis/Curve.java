package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.io.Serializable;

/**
 * A function that is a polynomial between breaks. Each piece is in Newton's form, c_0 + (x − a_0)
 * (c_1 + (x − a_1) (...)), which keeps the precision that plain powers of x would lose.
 */
public final class Curve implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Ascending. Piece p holds from break p − 1 to just before break p. */
  public final double[] breaks;

  /** The a, by piece. */
  public final double[][] nodes;

  /** The c, by piece. */
  public final double[][] coefficients;

  Curve(double[] breaks, double[][] nodes, double[][] coefficients) {
    this.breaks = breaks;
    this.nodes = nodes;
    this.coefficients = coefficients;
  }

  int pieceOf(double x) {
    return breaks.length == 0 ? 0 : Intervals.atMost(breaks, x);
  }

  /** The polynomial of a piece at x. */
  double at(int piece, double x) {
    double[] c = coefficients[piece];
    double value = c[c.length - 1];
    for (int k = c.length - 2; k >= 0; k--) {
      value = c[k] + (x - nodes[piece][k]) * value;
    }
    return value;
  }

  /**
   * On the same nodes. With N_k = (x − a_0) ... (x − a_{k−1}), N'_{k+1} = N_k + (x − a_k) N'_k, and
   * (x − a_k) N_j = N_{j+1} + (a_j − a_k) N_j.
   */
  Curve derivative() {
    double[][] sums = new double[coefficients.length][];
    for (int p = 0; p < sums.length; p++) {
      int count = coefficients[p].length;
      sums[p] = new double[count];
      double[] ofProduct = new double[count];
      for (int k = 0; k + 1 < count; k++) {
        double[] next = new double[count];
        next[k] = 1;
        for (int j = 0; j < k; j++) {
          next[j] += (nodes[p][j] - nodes[p][k]) * ofProduct[j];
          next[j + 1] += ofProduct[j];
        }
        ofProduct = next;
        Vectors.addTo(sums[p], coefficients[p][k + 1], ofProduct, count);
      }
    }
    return new Curve(breaks, nodes, sums);
  }
}
