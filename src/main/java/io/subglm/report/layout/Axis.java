package io.subglm.report.layout;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of values on a linear or logarithmic scale, with round ticks. */
public final class Axis {
  private static final int WANTED_TICKS = 6;
  private static final double PADDING = 0.04;

  /** The pixels by which a label may pass the end of its axis. */
  private static final int OVERHANG = 20;

  private final String title;
  private final boolean logarithmic;
  private final double low;
  private final double high;
  private boolean whole;

  private Axis(String title, boolean logarithmic, double[]... values) {
    this.title = title;
    this.logarithmic = logarithmic;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double[] series : values) {
      for (double value : series) {
        if (shows(value)) {
          least = Math.min(least, scaled(value));
          most = Math.max(most, scaled(value));
        }
      }
    }
    if (least > most) {
      least = 0;
      most = 1;
    }
    double size = Math.max(Math.abs(least), Math.abs(most));
    double margin =
        most - least > 1e-12 * size ? PADDING * most - PADDING * least : size > 0 ? size / 10 : 1;
    low = least - margin;
    high = most + margin;
  }

  /** An axis that spans all the finite values. */
  public static Axis linear(String title, double[]... values) {
    return new Axis(title, false, values);
  }

  /** An axis that spans all the finite, positive values. */
  public static Axis logarithmic(String title, double[]... values) {
    return new Axis(title, true, values);
  }

  /**
   * An axis for values with intervals. One vast interval must not squeeze all the others, so it may
   * run off the edge.
   */
  public static Axis around(
      String title, boolean logarithmic, double[] values, double[] lows, double[] highs) {
    Axis inner = new Axis(title, logarithmic, values);
    double narrowest =
        IntStream.range(0, lows.length)
            .mapToDouble(k -> inner.scaled(highs[k]) - inner.scaled(lows[k]))
            .filter(width -> width > 0 && Double.isFinite(width))
            .min()
            .orElse(0);
    double slack = Math.max((inner.high - inner.low) / 2, narrowest);
    double[] ends =
        DoubleStream.concat(Arrays.stream(lows), Arrays.stream(highs))
            .map(
                end -> Math.max(inner.low - slack, Math.min(inner.high + slack, inner.scaled(end))))
            .map(end -> logarithmic ? Math.pow(10, end) : end)
            .toArray();
    return new Axis(title, logarithmic, values, ends);
  }

  /** An axis without ticks for levels at 0, 1 and so on. */
  static Axis ofLevels(int count) {
    return linear("", new double[] {-0.4, count - 0.6});
  }

  /** The ticks whose labels stay clear of each other on an axis of this many pixels across. */
  public List<BigDecimal> ticksAcross(double pixels) {
    List<BigDecimal> kept = new ArrayList<>();
    double free = Double.NEGATIVE_INFINITY;
    for (BigDecimal tick : ticks()) {
      double half = TextWidth.of(label(tick)) / 2 + 2;
      double place = pixels * share(tick.doubleValue());
      if (place - half >= free && place - half >= -OVERHANG && place + half <= pixels + OVERHANG) {
        kept.add(tick);
        free = place + half;
      }
    }
    return kept;
  }

  /** A linear axis whose ticks are whole numbers. */
  public static Axis ofWholeNumbers(String title, double[] values) {
    Axis axis = linear(title, values);
    axis.whole = true;
    return axis;
  }

  public String title() {
    return title;
  }

  /** Whether the value has a place on a scale of this kind. */
  public boolean shows(double value) {
    return Double.isFinite(scaled(value));
  }

  /** From 0 at the low end to 1 at the high end. A value beyond an end stays there. */
  public double share(double value) {
    return Math.max(0, Math.min(1, (scaled(value) - low) / (high - low)));
  }

  /** The lowest and highest value. */
  public double[] ends() {
    return logarithmic
        ? new double[] {Math.pow(10, low), Math.pow(10, high)}
        : new double[] {low, high};
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  public List<BigDecimal> ticks() {
    List<BigDecimal> ticks = new ArrayList<>();
    if (logarithmic && high - low >= 1) {
      int[] digits = high - low > 2.5 ? new int[] {1} : new int[] {1, 2, 5};
      int stride = (int) Math.ceil((high - low) / WANTED_TICKS);
      for (int power = Math.floorDiv((int) Math.floor(low), stride) * stride;
          power <= high;
          power += stride) {
        for (int digit : digits) {
          double place = power + Math.log10(digit);
          if (place >= low && place <= high) {
            ticks.add(BigDecimal.valueOf(digit, -power));
          }
        }
      }
      return ticks;
    }
    double[] ends = ends();
    if (Double.isFinite(ends[1] - ends[0]) && ends[1] > ends[0]) {
      BigDecimal step = roundStep(Math.max(whole ? 1 : 0, (ends[1] - ends[0]) / WANTED_TICKS));
      for (long k = (long) Math.ceil(ends[0] / step.doubleValue());
          k * step.doubleValue() <= ends[1];
          k++) {
        ticks.add(step.multiply(BigDecimal.valueOf(k)));
      }
    }
    return ticks;
  }

  /** The 1, 2 or 5 times a power of ten that is nearest to a positive value. */
  public static BigDecimal roundStep(double value) {
    int power = (int) Math.floor(Math.log10(value));
    double lead = value / Math.pow(10, power);
    return BigDecimal.valueOf(lead < 1.5 ? 1 : lead < 3.2 ? 2 : lead < 7 ? 5 : 10, -power);
  }

  public static String label(BigDecimal tick) {
    BigDecimal bare = tick.stripTrailingZeros();
    String plain = bare.toPlainString();
    return plain.length() <= 7 || bare.precision() > 3
        ? plain
        : bare.unscaledValue() + "e" + -bare.scale();
  }
}
