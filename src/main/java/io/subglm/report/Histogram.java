package io.subglm.report;

import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.Arrays;

/** A weighted histogram. A thin upper tail, as of claim amounts, is gathered in one last bar. */
final class Histogram {
  private static final int BARS = 30;

  /** The share of the rows that the last bar may gather. */
  private static final double TAIL = 0.005;

  /** The left edge of the first bar. */
  final double start;

  final double width;
  final double[] heights;

  /** Of the heights under Poisson sampling: the sum of (1 − p) / p². */
  final double[] variances;

  private final boolean whole;
  private final double most;
  private final boolean gathers;

  /** Of the first {@code size} values, each of which stands for its count of rows. */
  Histogram(double[] values, double[] counts, int size) {
    double least = Double.POSITIVE_INFINITY;
    double largest = Double.NEGATIVE_INFINITY;
    double total = 0;
    boolean integers = true;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, values[i]);
      largest = Math.max(largest, values[i]);
      total += counts[i];
      integers &= values[i] == Math.rint(values[i]);
    }
    most = largest;
    whole = integers;
    double end = most;
    for (int halving = 0; halving < 20 && !(whole && end - least <= BARS); halving++) {
      double middle = least / 2 + end / 2;
      double above = 0;
      for (int i = 0; i < size; i++) {
        above += values[i] > middle ? counts[i] : 0;
      }
      if (above > TAIL * total) {
        break;
      }
      end = middle;
    }
    double span = end > least ? end / BARS - least / BARS : Math.max(1, Math.abs(end)) / BARS;
    width =
        whole && span <= 1
            ? 1
            : Axis.roundStep(Math.max(span, 1e-12 * Math.abs(end))).doubleValue();
    // Whole numbers stand in the middle of bars that are one wide.
    start = whole && width == 1 ? least - 0.5 : Math.floor(least / width) * width;
    int last = barOf(end);
    gathers = barOf(most) > last;
    heights = new double[last + (gathers ? 2 : 1)];
    variances = new double[heights.length];
    for (int i = 0; i < size; i++) {
      int bar = Math.min(heights.length - 1, barOf(values[i]));
      heights[bar] += counts[i];
      variances[bar] += Math.max(0, counts[i] * (counts[i] - 1));
    }
  }

  private int barOf(double value) {
    return (int) (value / width - start / width);
  }

  /** A sentence on the last bar, if it is unlike the others. */
  String note() {
    return gathers
        ? " The orange bar has all from "
            + Figures.significant(start + width * (heights.length - 1), 3)
            + " up; the sample's largest is "
            + Figures.significant(most, 3)
            + "."
        : "";
  }

  String draw() {
    double[] ends = {start, start + width * heights.length};
    double[] tops = new double[heights.length];
    Arrays.setAll(tops, bar -> heights[bar] + 2 * Math.sqrt(variances[bar]));
    Plot plot =
        new Plot(
            "The response",
            whole ? Axis.ofWholeNumbers("response", ends) : Axis.linear("response", ends),
            Axis.linear("rows", tops, new double[] {0}));
    for (int bar = 0; bar < heights.length; bar++) {
      if (heights[bar] > 0) {
        plot.bar(
            start + bar * width,
            start + (bar + 1) * width,
            heights[bar],
            Svg.colour(gathers && bar == heights.length - 1 ? 1 : 0));
        plot.interval(
            start + (bar + 0.5) * width,
            Math.max(0, 2 * heights[bar] - tops[bar]),
            tops[bar],
            Svg.INK);
      }
    }
    return plot.toString();
  }
}
