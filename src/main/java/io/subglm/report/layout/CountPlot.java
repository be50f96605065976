package io.subglm.report.layout;

import io.subglm.family.CountFrequencies;
import java.util.Arrays;

/** The observed and the expected share of each count. */
public final class CountPlot {
  public static final String CAPTION =
      "The share of rows with each count, on a logarithmic axis. Too few expected zeros suggest a zero part, and too thin a tail the negative binomial.";

  /** A count that is rarer than this in the rows and in the model would only stretch the axis. */
  private static final double RARE = 1e-6;

  private CountPlot() {}

  public static String of(String title, CountFrequencies counts) {
    double[] observed = counts.observed();
    double[] expected = counts.expected();
    int size = observed.length;
    while (size > 2 && Math.max(observed[size - 1], expected[size - 1]) < RARE) {
      size--;
    }
    return new LevelPlot(
            title, "share of the rows", CountFrequencies.labels().subList(0, size), true)
        .series("expected", shown(expected, size), Svg.colour(0), true)
        .series("observed", shown(observed, size), Svg.INK, false)
        .panels()
        .get(0);
  }

  private static double[] shown(double[] shares, int size) {
    return Arrays.stream(shares, 0, size)
        .map(share -> share >= RARE ? share : Double.NaN)
        .toArray();
  }
}
