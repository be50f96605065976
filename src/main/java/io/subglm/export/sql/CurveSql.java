package io.subglm.export.sql;

import io.subglm.formula.basis.Curve;
import io.subglm.formula.basis.Surface;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Splines and polynomials, as a choice of pieces. */
final class CurveSql {
  private final SqlDialect dialect;

  CurveSql(SqlDialect dialect) {
    this.dialect = dialect;
  }

  String curve(Curve curve, String x) {
    return pieces(curve.breaks, x, piece -> piece(curve, piece, x));
  }

  /**
   * A sum of a surface's functions: on each piece of x a polynomial, whose coefficients are curves
   * in z.
   */
  String surface(Surface surface, double[] weights, String x, String z) {
    double[] breaks = surface.breaks();
    return pieces(
        breaks,
        x,
        piece -> {
          List<Curve> coefficients = surface.combination(weights, piece);
          double node = breaks[Math.max(piece - 1, 0)];
          return pieces(
              coefficients.get(0).breaks,
              z,
              inner ->
                  horner(
                      coefficients.size() - 1,
                      power -> piece(coefficients.get(power), inner, z),
                      power -> node,
                      x));
        });
  }

  /** A missing x passes every test, and the last piece, which always has x in it, is then NULL. */
  private String pieces(double[] breaks, String x, IntFunction<String> piece) {
    Cases pieces = new Cases();
    for (int p = 0; p < breaks.length; p++) {
      pieces.when(x + " < " + dialect.literal(breaks[p]), piece.apply(p));
    }
    return Translator.bounded("a basis", pieces.otherwise(piece.apply(breaks.length)));
  }

  private String piece(Curve curve, int piece, String x) {
    double[] coefficients = curve.coefficients[piece];
    int degree = coefficients.length - 1;
    while (degree > 1 && coefficients[degree] == 0) {
      degree--;
    }
    return horner(degree, k -> dialect.literal(coefficients[k]), k -> curve.nodes[piece][k], x);
  }

  private String horner(
      int degree, IntFunction<String> coefficient, IntToDoubleFunction node, String x) {
    String polynomial = coefficient.apply(degree);
    for (int k = degree - 1; k >= 0; k--) {
      String distance = "(" + x + " - " + dialect.literal(node.applyAsDouble(k)) + ")";
      polynomial = "(" + coefficient.apply(k) + " + " + distance + " * " + polynomial + ")";
    }
    return polynomial;
  }
}
