package io.subglm.formula.basis;

/**
 * A function that is a polynomial between breaks. Each piece is in Newton's form, c_0 + (x − a_0)
 * (c_1 + (x − a_1) (...)), which keeps the precision that plain powers of x would lose.
 */
public final class Curve {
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
}
