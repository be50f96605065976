package io.subglm.formula.library;

import io.subglm.formula.basis.Polynomials;
import io.subglm.formula.basis.Splines;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Moments;
import io.subglm.formula.learn.Quantiles;
import io.subglm.formula.syntax.Limits;
import io.subglm.formula.syntax.RNumbers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Splines, polynomials and scale(). Each learns what its arguments leave open. */
final class Bases {
  private static final String BOUNDARY = "Boundary.knots";

  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("ns", call -> spline(call, true))
              .needs("x", Takes.NUMBERS)
              .takes("df", Takes.ONE_NUMBER)
              .takes("knots", Takes.NUMBER_VECTOR)
              .takes("intercept", Takes.FLAG)
              .takes(BOUNDARY, Takes.NUMBER_VECTOR),
          new Definition("bs", call -> spline(call, false))
              .needs("x", Takes.NUMBERS)
              .takes("df", Takes.ONE_NUMBER)
              .takes("knots", Takes.NUMBER_VECTOR)
              .takes("degree", Takes.ONE_NUMBER)
              .takes("intercept", Takes.FLAG)
              .takes(BOUNDARY, Takes.NUMBER_VECTOR),
          new Definition("poly", Bases::poly)
              .needs("x", Takes.NUMBERS)
              .takes("degree", Takes.ONE_NUMBER)
              .thenByName()
              .takes("coefs", Takes.LIST)
              .takes("raw", Takes.FLAG),
          new Definition("scale", Bases::scale)
              .needs("x", Takes.NUMBERS)
              .takes("center", Takes.ONE_NUMBER)
              .takes("scale", Takes.ONE_NUMBER));

  private Bases() {}

  private static Value spline(Call call, boolean natural) {
    boolean intercept = call.flag("intercept", false);
    int degree = call.whole("degree", Splines.CUBIC, 1, Limits.SPLINE_DEGREE);
    int withoutKnots = (natural ? 1 : degree) + (intercept ? 1 : 0);
    // As in R, knots win over df, and a df that is too small gives no interior knot.
    int df = Math.max(withoutKnots, call.whole("df", 1, 1, Limits.SPLINE_COLUMNS));
    int toLearn = call.has("knots") ? 0 : df - withoutKnots;
    double[] knots = call.finite("knots");
    int columns = withoutKnots + toLearn + knots.length;
    if (columns > Limits.SPLINE_COLUMNS) {
      throw call.error("knots", "a spline has at most " + Limits.SPLINE_COLUMNS + " columns");
    }
    call.claimColumns(columns);
    double[] boundary = call.finite(BOUNDARY);
    Arrays.sort(boundary);
    if (call.has(BOUNDARY) && (boundary.length != 2 || boundary[0] == boundary[1])) {
      throw call.error(
          BOUNDARY,
          "the boundary knots, by default the range of "
              + call.syntax("x")
              + ", must be two different numbers");
    } else if (toLearn > 0 || !call.has(BOUNDARY)) {
      return learnKnots(call, toLearn, boundary);
    }
    checkKnots(call, knots, boundary, natural);
    Splines splines = new Splines(knots, boundary[0], boundary[1], degree);
    return Value.basis(
        natural ? splines.natural(intercept) : splines.bSplines(intercept), call.get("x"));
  }

  /** Interior knots lie at evenly spaced quantiles of the values within the boundary knots. */
  private static Value learnKnots(Call call, int count, double[] boundary) {
    double[] probabilities =
        Arrays.copyOfRange(ConstantVectors.evenlySpaced(0, 1, count + 2), 1, count + 1);
    return call.learn(
        "x",
        call.has(BOUNDARY)
            ? new Quantiles(probabilities, boundary[0], boundary[1])
            : new Quantiles(probabilities),
        found -> {
          Map<String, double[]> arguments = new HashMap<>();
          arguments.put(BOUNDARY, call.has(BOUNDARY) ? boundary : Arrays.copyOf(found, 2));
          if (count > 0) {
            arguments.put("knots", Arrays.copyOfRange(found, 2, found.length));
          }
          return arguments;
        });
  }

  private static void checkKnots(Call call, double[] knots, double[] boundary, boolean natural) {
    for (double knot : knots) {
      if (knot < boundary[0] || knot > boundary[1]) {
        throw call.error(
            "knots",
            String.format(
                "the knot %s lies outside the boundary knots %s and %s; drop it, or give %s",
                RNumbers.literal(knot),
                RNumbers.literal(boundary[0]),
                RNumbers.literal(boundary[1]),
                BOUNDARY));
      } else if (natural && knot == boundary[1]) {
        throw call.error(
            "knots",
            "a knot falls on the upper boundary knot, "
                + RNumbers.literal(knot)
                + "; give a smaller df, or other knots");
      }
    }
  }

  private static Value poly(Call call) {
    int degree = call.whole("degree", 1, 1, Limits.POLYNOMIAL_DEGREE);
    call.claimColumns(degree);
    if (call.flag("raw", false)) {
      return Value.basis(Polynomials.powers(degree), call.get("x"));
    } else if (!call.has("coefs")) {
      return call.learn("x", new Moments(degree), moments -> recurrence(call, degree, moments));
    }
    double[] alpha = coefs(call, "alpha", degree, Double.NEGATIVE_INFINITY);
    double[] norm2 = coefs(call, "norm2", degree + 2, 0);
    return Value.basis(Polynomials.orthonormal(degree, alpha, norm2), call.get("x"));
  }

  private static Map<String, double[]> recurrence(Call call, int degree, double[] moments) {
    if (moments[2 * degree] == 0) {
      throw call.error(
          "the degree must be less than the number of different values of " + call.syntax("x"));
    }
    double[] alpha = new double[degree];
    double[] norm2 = new double[degree + 2];
    Arrays.setAll(alpha, k -> moments[2 * k + 1]);
    Arrays.setAll(norm2, k -> k == 0 ? 1 : moments[2 * k - 2]);
    return Map.of("coefs$alpha", alpha, "coefs$norm2", norm2);
  }

  private static double[] coefs(Call call, String name, int length, double above) {
    Value item = call.get("coefs").items().get(name);
    if (item == null
        || item.length() < length
        || !Arrays.stream(item.elements())
            .allMatch(number -> Double.isFinite(number) && number > above)) {
      throw call.error("coefs", "'coefs' needs " + length + " valid numbers in '" + name + "'");
    }
    return item.elements();
  }

  private static Value scale(Call call) {
    double center = given(call, "center", 0);
    double scale = given(call, "scale", 1);
    if (Double.isNaN(center) || Double.isNaN(scale)) {
      return call.learn("x", new Moments(1), moments -> standardisation(center, scale, moments));
    } else if (scale == 0) {
      throw call.error("the scale of " + call.syntax("x") + " is zero");
    }
    Value x = call.get("x");
    return Arithmetic.map(x, number -> (number - center) / scale, number -> 1 / scale)
        .expanding(Polynomials.standardised(center, scale), x);
  }

  /** The number that is given, {@code neutral} for FALSE, and NaN where it is to be learnt. */
  private static double given(Call call, String parameter, double neutral) {
    if (call.has(parameter) && call.get(parameter).type != Type.LOGICAL) {
      return call.finite(parameter)[0];
    }
    return call.flag(parameter, true) ? Double.NaN : neutral;
  }

  /** R's scale is the root of Σ (x − center)² / (n − 1), whatever the center. */
  private static Map<String, double[]> standardisation(
      double givenCenter, double givenScale, double[] moments) {
    double count = moments[0];
    double mean = moments[1];
    double center = Double.isNaN(givenCenter) ? mean : givenCenter;
    double squares = moments[2] + count * (mean - center) * (mean - center);
    double scale =
        Double.isNaN(givenScale) ? Math.sqrt(squares / Math.max(1, count - 1)) : givenScale;
    return Map.of("center", new double[] {center}, "scale", new double[] {scale});
  }
}
