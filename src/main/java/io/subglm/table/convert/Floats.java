package io.subglm.table.convert;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Widens a float to the number that it prints as, so that 0.2 is the 0.2 of a DOUBLE or of text.
 */
public final class Floats {
  /** 10^22 is the largest power of ten that a double holds exactly. */
  private static final double[] TENS = new double[23];

  static {
    TENS[0] = 1;
    for (int k = 1; k < TENS.length; k++) {
      TENS[k] = 10 * TENS[k - 1];
    }
  }

  private Floats() {}

  /** The double nearest to the shortest decimal that rounds to the float. */
  public static double widen(float value) {
    if (value == 0 || !Float.isFinite(value)) {
      return value;
    }
    // The most places at which decimals are no closer than floats, so that only one can round to
    // this float: floor(-log10(ulp)), with log10(2) = 78913 / 2^18. Two more always suffice.
    int places = ((23 - Math.getExponent(value)) * 78_913) >> 18;
    for (; Math.abs(places) < TENS.length; places++) {
      double decimal =
          places >= 0
              ? Math.rint(value * TENS[places]) / TENS[places]
              : Math.rint(value / TENS[-places]) * TENS[-places];
      if ((float) decimal == value) {
        return decimal;
      }
    }
    BigDecimal exact = new BigDecimal(value);
    for (int digits = 1; ; digits++) {
      double decimal = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN)).doubleValue();
      if ((float) decimal == value) {
        return decimal;
      }
    }
  }
}
