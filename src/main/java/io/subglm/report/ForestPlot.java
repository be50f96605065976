package io.subglm.report;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Svg;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Each estimate with its 95% interval, and inside that the interval of subsampling alone. A large
 * table's intervals can be too short to see, so a second panel shows each of them magnified.
 */
final class ForestPlot {
  private static final int WIDTH = 980;
  private static final int LEFT = 250;
  private static final int RIGHT = 600;
  private static final int FIGURES = 620;
  private static final int LENS = 865;
  private static final int LENS_REACH = 50;
  private static final int TOP = 48;
  private static final int LINE = 20;
  private static final int LONGEST_NAME = 34;

  /** A long plot comes in panels of this many rows, each with an axis of its own. */
  private static final int PANEL_ROWS = 30;

  /** Past this, as for a column in tiny units, a ratio says less than the coefficient does. */
  private static final double LARGEST_LOG_RATIO = 30;

  private final List<Coefficient> shown = new ArrayList<>();
  private final double critical;
  private final boolean ratios;
  private final String title;

  ForestPlot(Model model) {
    critical = model.criticalValue(0.95);
    double largest = 0;
    for (Coefficient coefficient : model.coefficients()) {
      if (Double.isFinite(coefficient.estimate()) && !coefficient.name().equals("(Intercept)")) {
        shown.add(coefficient);
        largest = Math.max(largest, Math.abs(coefficient.estimate()));
      }
    }
    boolean odds = model.link().equals("logit");
    ratios = (odds || model.link().equals("log")) && largest < LARGEST_LOG_RATIO;
    String ratio = odds ? "Odds" : model.family().matches("(quasi)?binomial") ? "Risk" : "Rate";
    title = ratios ? ratio + " ratio" : "Coefficient";
  }

  /** One vast interval must not squeeze all the others, so it may run off the edge. */
  private Axis axisOf(List<Coefficient> rows) {
    double least = 0;
    double most = 0;
    double narrowest = Double.POSITIVE_INFINITY;
    for (Coefficient coefficient : rows) {
      least = Math.min(least, coefficient.estimate());
      most = Math.max(most, coefficient.estimate());
      narrowest = Math.min(narrowest, critical * coefficient.standardError());
    }
    double slack = Math.max((most - least) / 2, Double.isFinite(narrowest) ? 2 * narrowest : 0);
    double low = least;
    double high = most;
    for (Coefficient coefficient : rows) {
      double margin = critical * coefficient.standardError();
      if (margin > 0) {
        low = Math.min(low, Math.max(least - slack, coefficient.estimate() - margin));
        high = Math.max(high, Math.min(most + slack, coefficient.estimate() + margin));
      }
    }
    double[] ends = {scaled(low), scaled(high)};
    return ratios ? Axis.logarithmic(title, ends) : Axis.linear(title, ends);
  }

  boolean isEmpty() {
    return shown.isEmpty();
  }

  /** One SVG element for each panel. */
  String draw() {
    StringBuilder panels = new StringBuilder();
    for (int from = 0; from < shown.size(); from += PANEL_ROWS) {
      panels.append(panel(shown.subList(from, Math.min(shown.size(), from + PANEL_ROWS))));
    }
    return panels.toString();
  }

  private Svg panel(List<Coefficient> rows) {
    Axis axis = axisOf(rows);
    int bottom = TOP + LINE * rows.size();
    Svg svg = new Svg(WIDTH, bottom + 10, axis.title() + " of each term");
    for (int row = 0; row < rows.size(); row += 2) {
      svg.rectangle(0, TOP + LINE * row, WIDTH, LINE, "#f6f7f9");
    }
    svg.text((LEFT + RIGHT) / 2.0, 16, "middle", axis.title());
    for (BigDecimal tick : axis.ticks()) {
      double x = left(axis, tick.doubleValue());
      svg.line(x, TOP, x, bottom, Svg.FAINT, 1).text(x, TOP - 10, "middle", Axis.label(tick));
    }
    svg.line(left(axis, scaled(0)), TOP, left(axis, scaled(0)), bottom, "#888", 1);
    svg.text(FIGURES, TOP - 10, "start", "with its 95% interval");
    svg.text(LENS, TOP - 10, "middle", "magnified").text(WIDTH - 6, TOP - 10, "end", "share");
    for (int row = 0; row < rows.size(); row++) {
      drawRow(svg, axis, rows.get(row), TOP + LINE * (row + 0.5));
    }
    return svg;
  }

  private void drawRow(Svg svg, Axis axis, Coefficient coefficient, double y) {
    double estimate = coefficient.estimate();
    double margin = critical * coefficient.standardError();
    svg.text(LEFT - 10, y, "end", shortened(coefficient.name()));
    // Enough digits to tell the ends of the interval apart.
    double relative = ratios ? margin : margin / Math.abs(estimate);
    int digits =
        relative > 0 ? (int) Math.max(3, Math.min(7, 2 - Math.floor(Math.log10(relative)))) : 3;
    String figures = Figures.significant(scaled(estimate), digits);
    if (margin > 0) {
      double share = coefficient.subsamplingError() / coefficient.standardError();
      svg.line(
          left(axis, scaled(estimate - margin)),
          y,
          left(axis, scaled(estimate + margin)),
          y,
          Svg.colour(0),
          2);
      svg.line(
          left(axis, scaled(estimate - share * margin)),
          y,
          left(axis, scaled(estimate + share * margin)),
          y,
          Svg.colour(1),
          8);
      svg.line(LENS - LENS_REACH, y, LENS + LENS_REACH, y, Svg.colour(0), 2);
      double reach = share > 0 ? Math.max(0.5, share * LENS_REACH) : 0;
      svg.line(LENS - reach, y, LENS + reach, y, Svg.colour(1), 8);
      for (int side = -1; side <= 1; side += 2) {
        double x = left(axis, scaled(estimate + side * margin));
        if (x == LEFT || x == RIGHT) {
          svg.polyline(
              new double[] {x - 5 * side, x, x - 5 * side},
              new double[] {y - 4, y, y + 4},
              Svg.colour(0),
              false);
        }
      }
      svg.text(
          WIDTH - 6,
          y,
          "end",
          share > 0 && share < 0.001
              ? "<0.1%"
              : Figures.significant(100 * share, share < 0.01 ? 1 : 2) + "%");
      figures +=
          " ("
              + Figures.significant(scaled(estimate - margin), digits)
              + ", "
              + Figures.significant(scaled(estimate + margin), digits)
              + ")";
    }
    svg.circle(left(axis, scaled(estimate)), y, 2.5, Svg.INK).text(FIGURES, y, "start", figures);
  }

  /** Names differ most at their ends, so the middle goes. The table has them whole. */
  private static String shortened(String name) {
    return name.codePointCount(0, name.length()) <= LONGEST_NAME
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME / 2 - 1))
            + "…"
            + name.substring(name.offsetByCodePoints(name.length(), -LONGEST_NAME / 2));
  }

  private double scaled(double coefficient) {
    return ratios ? Math.exp(coefficient) : coefficient;
  }

  private static double left(Axis axis, double value) {
    return LEFT + axis.share(value) * (RIGHT - LEFT);
  }
}
