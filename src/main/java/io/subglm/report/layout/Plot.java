package io.subglm.report.layout;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An SVG plot with two axes and a grid. Points that an axis cannot show are left out.
 *
 * <pre>{@code
 * new Plot("Error", Axis.linear("rows", rows), Axis.logarithmic("MSE", mse))
 *     .line(rows, mse, Svg.colour(0), false).legend("uniform", Svg.colour(0)).toString()
 * }</pre>
 */
public final class Plot {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 340;
  private static final int LEFT = 72;
  private static final int RIGHT = WIDTH - 20;
  private static final int TOP = 30;
  private static final int BOTTOM = HEIGHT - 46;

  private final Svg svg;
  private final Axis across;
  private final Axis up;
  private int legendLines;

  public Plot(String title, Axis across, Axis up) {
    this.across = across;
    this.up = up;
    svg = new Svg(WIDTH, HEIGHT, title).text((LEFT + RIGHT) / 2.0, 14, "middle", title);
    for (BigDecimal tick : across.ticks()) {
      double x = left(tick.doubleValue());
      svg.line(x, TOP, x, BOTTOM, Svg.FAINT, 1).text(x, BOTTOM + 12, "middle", Axis.label(tick));
    }
    for (BigDecimal tick : up.ticks()) {
      double y = top(tick.doubleValue());
      svg.line(LEFT, y, RIGHT, y, Svg.FAINT, 1).text(LEFT - 6, y, "end", Axis.label(tick));
    }
    svg.line(LEFT, BOTTOM, RIGHT, BOTTOM, Svg.INK, 1).line(LEFT, TOP, LEFT, BOTTOM, Svg.INK, 1);
    svg.text((LEFT + RIGHT) / 2.0, HEIGHT - 12, "middle", across.title());
    svg.verticalText(10, (TOP + BOTTOM) / 2.0, up.title());
  }

  /** Several plots as one SVG file, two to a row. */
  public static String sheet(String title, List<Plot> plots) {
    int rows = (plots.size() + 1) / 2;
    Svg sheet = new Svg(Math.min(2, plots.size()) * WIDTH, rows * HEIGHT, title);
    for (int k = 0; k < plots.size(); k++) {
      int row = k / 2;
      sheet.nest(k % 2 * WIDTH, row * HEIGHT, plots.get(k).svg);
    }
    return sheet.toString();
  }

  /** Joins the points in their order. */
  public Plot line(double[] xs, double[] ys, String colour, boolean dashed) {
    int[] shown = shown(xs, ys);
    double[] lefts = new double[shown.length];
    double[] tops = new double[shown.length];
    for (int k = 0; k < shown.length; k++) {
      lefts[k] = left(xs[shown[k]]);
      tops[k] = top(ys[shown[k]]);
    }
    svg.polyline(lefts, tops, colour, dashed);
    return this;
  }

  public Plot points(double[] xs, double[] ys, String colour, double radius) {
    for (int i : shown(xs, ys)) {
      svg.circle(left(xs[i]), top(ys[i]), radius, colour);
    }
    return this;
  }

  /** A dashed line across the plot. */
  public Plot level(double y) {
    return line(across.ends(), new double[] {y, y}, Svg.INK, true);
  }

  /** A bar that stands on zero. */
  public Plot bar(double from, double to, double height, String colour) {
    svg.rectangle(
        left(from),
        top(height),
        Math.max(1, left(to) - left(from) - 1),
        top(0) - top(height),
        colour);
    return this;
  }

  /** Adds a line to the legend, at the top right. */
  public Plot legend(String label, String colour) {
    int y = TOP + 12 + 16 * legendLines++;
    svg.line(RIGHT - 24, y, RIGHT - 6, y, colour, 3).text(RIGHT - 30, y, "end", label);
    return this;
  }

  /** The finished SVG element, which is also a whole file. */
  @Override
  public String toString() {
    return svg.toString();
  }

  private int[] shown(double[] xs, double[] ys) {
    return IntStream.range(0, xs.length)
        .filter(i -> across.shows(xs[i]) && up.shows(ys[i]))
        .toArray();
  }

  private double left(double x) {
    return LEFT + across.share(x) * (RIGHT - LEFT);
  }

  private double top(double y) {
    return BOTTOM - up.share(y) * (BOTTOM - TOP);
  }
}
