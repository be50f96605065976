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
  private static final int LEAST_LEFT = 72;
  private static final int RIGHT = WIDTH - 20;
  private static final int TOP = 30;
  private static final int BOTTOM = HEIGHT - 46;

  /** The pixels that a level's name may take. */
  private static final int LONGEST_LABEL = 150;

  private static final int KEY_LINE = 18;

  private final Svg svg;
  private final double leftEdge;
  private double keyEnd = WIDTH;
  private double keyLine;
  private final Axis across;
  private final Axis up;
  private int legendLines;

  public Plot(String title, Axis across, Axis up) {
    this(title, across, up, BOTTOM);
    for (BigDecimal tick : across.ticksAcross(RIGHT - leftEdge)) {
      double x = left(tick.doubleValue());
      svg.line(x, TOP, x, BOTTOM - 1, Svg.FAINT, 1)
          .text(x, BOTTOM + 15, "middle", Axis.label(tick));
    }
    svg.extend(HEIGHT - BOTTOM);
    centre(HEIGHT - 12, across.title());
  }

  /** A plot of a few levels, which stand at 0, 1 and so on. Long names read upwards. */
  Plot(String title, List<String> levels, Axis up) {
    this(title, Axis.ofLevels(levels.size()), up, BOTTOM);
    double widest =
        Math.min(LONGEST_LABEL, levels.stream().mapToDouble(TextWidth::of).max().orElse(0));
    boolean upright = widest + 4 > (RIGHT - leftEdge) * 0.9 / levels.size();
    for (int k = 0; k < levels.size(); k++) {
      String label = TextWidth.fit(levels.get(k), LONGEST_LABEL);
      if (upright) {
        svg.verticalText(left(k), BOTTOM + 8, "end", label);
      } else {
        svg.text(left(k), BOTTOM + 15, "middle", label);
      }
    }
    svg.extend(upright ? widest + 12 : 28);
  }

  private Plot(String title, Axis across, Axis up, int height) {
    this.across = across;
    this.up = up;
    leftEdge =
        Math.max(
            LEAST_LEFT,
            28 + up.ticks().stream().map(Axis::label).mapToDouble(TextWidth::of).max().orElse(0));
    svg = new Svg(WIDTH, height, title);
    centre(12, title);
    for (BigDecimal tick : up.ticks()) {
      double y = top(tick.doubleValue());
      svg.line(leftEdge, y, RIGHT, y, Svg.FAINT, 1).text(leftEdge - 6, y, "end", Axis.label(tick));
    }
    svg.line(leftEdge, BOTTOM, RIGHT, BOTTOM, Svg.INK, 1)
        .line(leftEdge, TOP, leftEdge, BOTTOM, Svg.INK, 1);
    svg.verticalText(10, (TOP + BOTTOM) / 2.0, "middle", TextWidth.fit(up.title(), BOTTOM - TOP));
  }

  private void centre(double y, String words) {
    svg.text((leftEdge + RIGHT) / 2, y, "middle", TextWidth.fit(words, RIGHT - leftEdge + 30));
  }

  /** A grey bar on the lower edge, on a scale of its own from 0 to 1. */
  public Plot backdrop(double from, double to, double share) {
    double height = share * (BOTTOM - TOP) / 3;
    svg.rectangle(left(from), BOTTOM - height, left(to) - left(from), height, "#00000022");
    return this;
  }

  /**
   * Fills the rectangle between two values of each axis, with a little overlap that hides the
   * seams.
   */
  Plot tile(double[] xs, double[] ys, String colour) {
    svg.rectangle(
        left(xs[0]),
        top(ys[1]),
        left(xs[1]) - left(xs[0]) + 0.4,
        top(ys[0]) - top(ys[1]) + 0.4,
        colour);
    return this;
  }

  /** An upright line, which stops at the plot's edges. */
  public Plot interval(double x, double from, double to, String colour) {
    return upright(x, from, to, colour, 1.2);
  }

  /** The same for a part of such a line. */
  public Plot thickInterval(double x, double from, double to, String colour) {
    return upright(x, from, to, colour, 4);
  }

  private Plot upright(double x, double from, double to, String colour, double width) {
    if (from < to) {
      svg.line(left(x), top(from), left(x), top(to), colour, width);
    }
    return this;
  }

  /** Shades the space between two curves, where both are known. */
  public Plot band(double[] xs, double[] lows, double[] highs, String colour) {
    int[] known = IntStream.range(0, xs.length).filter(i -> lows[i] <= highs[i]).toArray();
    double[] lefts = new double[2 * known.length];
    double[] tops = new double[lefts.length];
    for (int k = 0; k < known.length; k++) {
      int back = lefts.length - 1 - k;
      lefts[k] = left(xs[known[k]]);
      lefts[back] = lefts[k];
      tops[k] = top(lows[known[k]]);
      tops[back] = top(highs[known[k]]);
    }
    svg.polygon(lefts, tops, colour + "30");
    return this;
  }

  /** Adds an entry to a key below the plot, which grows to hold it. */
  public Plot key(String label, String colour) {
    String shown = TextWidth.fit(label, RIGHT - leftEdge - 20);
    double width = 20 + TextWidth.of(shown);
    if (keyEnd + width > RIGHT) {
      keyLine = svg.extend(KEY_LINE);
      keyEnd = leftEdge;
    }
    svg.line(keyEnd, keyLine, keyEnd + 14, keyLine, colour, 3)
        .text(keyEnd + 20, keyLine, "start", shown);
    keyEnd += width + 12;
    return this;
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
    return leftEdge + across.share(x) * (RIGHT - leftEdge);
  }

  private double top(double y) {
    return BOTTOM - up.share(y) * (BOTTOM - TOP);
  }
}
