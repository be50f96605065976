package io.subglm.formula.syntax;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers written as R writes them in coefficient names. */
public final class RNumbers {
  private RNumbers() {}

  /** Fifteen significant digits, in fixed notation unless scientific is shorter. */
  public static String literal(double value) {
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(15)).stripTrailingZeros();
    String digits = rounded.unscaledValue().abs().toString();
    int exponent = digits.length() - 1 - rounded.scale();
    String scientific =
        (value < 0 ? "-" : "")
            + digits.charAt(0)
            + (digits.length() > 1 ? "." + digits.substring(1) : "")
            + (exponent < 0 ? "e-" : "e+")
            + (Math.abs(exponent) < 10 ? "0" : "")
            + Math.abs(exponent);
    String fixed = rounded.toPlainString();
    return fixed.length() <= scientific.length() ? fixed : scientific;
  }

  /** A level of factor(): whole numbers stay whole, as in a column that R read as integers. */
  public static String level(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e18
        ? Long.toString((long) value)
        : literal(value);
  }
}
