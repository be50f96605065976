package io.subglm.report.layout;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Locale;

/** Numbers as a reader wants them. */
public final class Figures {
  private Figures() {}

  /** Rounded to significant digits, and in scientific notation only when very large or small. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    } else if (value == 0) {
      return "0";
    }
    double size = Math.abs(value);
    if (size < 1e-4 || size >= 1e12) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    return String.format(
        Locale.ROOT,
        "%." + Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size))) + "f",
        value);
  }

  /** The shortest text that reads back as the same number; empty for NaN. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e18
        ? Long.toString((long) value)
        : NumberOutput.toString(value, true);
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  public static String pValue(double p) {
    return p < 2e-16 ? "<2e-16" : significant(p, 3);
  }
}
