package io.subglm.report.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Values for named levels, over bars for their sizes. Many levels take several panels. */
public final class LevelPlot {
  private static final int PANEL_LEVELS = 24;

  private final String title;
  private final String unit;
  private final List<String> labels;
  private final boolean logarithmic;
  private final List<Series> series = new ArrayList<>();
  private double[] sizes = new double[0];
  private double[] lows = new double[0];
  private double[] highs = new double[0];
  private String intervalColour = Svg.INK;
  private double[] references = new double[0];

  public LevelPlot(String title, String unit, List<String> labels, boolean logarithmic) {
    this.title = title;
    this.unit = unit;
    this.labels = labels;
    this.logarithmic = logarithmic;
  }

  public LevelPlot bars(double[] levelSizes) {
    sizes = levelSizes;
    return this;
  }

  public LevelPlot intervals(double[] from, double[] to, String colour) {
    lows = from;
    highs = to;
    intervalColour = colour;
    return this;
  }

  /** Dashed lines across every panel. */
  public LevelPlot reference(double... values) {
    references = values.clone();
    return this;
  }

  /** Points, which a line may join. A series without a name is not in the key. */
  public LevelPlot series(String name, double[] values, String colour, boolean joined) {
    series.add(new Series(name, values, colour, joined));
    return this;
  }

  /** The SVG elements. They share their scales. */
  public List<String> panels() {
    double[] values =
        DoubleStream.concat(
                Arrays.stream(references),
                series.stream().flatMapToDouble(one -> Arrays.stream(one.values)))
            .toArray();
    Axis up = Axis.around(unit, logarithmic, values, lows, highs);
    int count = (labels.size() + PANEL_LEVELS - 1) / PANEL_LEVELS;
    List<String> panels = new ArrayList<>();
    for (int p = 0; p < count; p++) {
      String part = count == 1 ? "" : " (" + (p + 1) + " of " + count + ")";
      panels.add(
          panel(title + part, up, p * labels.size() / count, (p + 1) * labels.size() / count));
    }
    return panels;
  }

  private String panel(String heading, Axis up, int from, int to) {
    Plot plot = new Plot(heading, labels.subList(from, to), up);
    double[] places = IntStream.range(0, to - from).asDoubleStream().toArray();
    double largest = Arrays.stream(sizes).max().orElse(0);
    for (int k = from; k < Math.min(to, sizes.length); k++) {
      plot.backdrop(k - from - 0.4, k - from + 0.4, sizes[k] / largest);
    }
    for (double reference : references) {
      plot.level(reference);
    }
    for (int k = from; k < Math.min(to, lows.length); k++) {
      plot.interval(places[k - from], lows[k], highs[k], intervalColour);
    }
    for (Series one : series) {
      double[] values = Arrays.copyOfRange(one.values, from, to);
      if (one.joined) {
        plot.line(places, values, one.colour, false);
      }
      plot.points(places, values, one.colour, one.joined ? 2 : 3);
      if (!one.name.isEmpty()) {
        plot.key(one.name, one.colour);
      }
    }
    return plot.toString();
  }

  private static final class Series {
    final String name;
    final double[] values;
    final String colour;
    final boolean joined;

    Series(String name, double[] values, String colour, boolean joined) {
      this.name = name;
      this.values = values;
      this.colour = colour;
      this.joined = joined;
    }
  }
}
