package io.subglm.formula.syntax;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers written as R writes them in coefficient names. */
public final class RNumbers {
  /** The significant digits of R's as.character and deparse. */
  private static final int DIGITS = 15;

  /** These tell every double from every other. */
  private static final int EXACT_DIGITS = 17;

  private RNumbers() {}

  /** Fifteen significant digits, in fixed notation unless scientific is shorter. */
  public static String literal(double value) {
    return shorter(value, DIGITS);
  }

  /** The same with more digits where fifteen would be read as another number. */
  public static String exact(double value) {
    String text = literal(value);
    return parse(text) == value ? text : shorter(value, EXACT_DIGITS);
  }

  /** A level of factor(): whole numbers stay whole, as in a column that R read as integers. */
  public static String level(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e18
        ? Long.toString((long) value)
        : literal(value);
  }

  /** C's %g, which cut() uses for its labels. */
  public static String general(double value, int digits) {
    if (Double.isInfinite(value)) {
      return literal(value);
    }
    BigDecimal rounded = round(value, digits);
    int exponent = exponentOf(rounded);
    return exponent < -4 || exponent >= digits ? scientific(rounded) : rounded.toPlainString();
  }

  /** The number that this class wrote as the text. */
  public static double parse(String text) {
    return Double.parseDouble(text.replace("Inf", "Infinity"));
  }

  private static String shorter(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value).replace("Infinity", "Inf");
    }
    BigDecimal rounded = round(value, digits);
    String scientific = scientific(rounded);
    String fixed = rounded.toPlainString();
    return fixed.length() <= scientific.length() ? fixed : scientific;
  }

  private static BigDecimal round(double value, int digits) {
    return new BigDecimal(value)
        .round(new MathContext(digits, RoundingMode.HALF_EVEN))
        .stripTrailingZeros();
  }

  private static int exponentOf(BigDecimal number) {
    return number.precision() - 1 - number.scale();
  }

  private static String scientific(BigDecimal number) {
    int exponent = exponentOf(number);
    return number.movePointLeft(exponent).stripTrailingZeros().toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }
}
