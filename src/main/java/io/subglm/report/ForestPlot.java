package io.subglm.report;

import io.subglm.design.encode.Design;
import io.subglm.family.Link;
import io.subglm.model.Coefficient;
import io.subglm.model.Equation;
import io.subglm.model.Model;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Svg;
import io.subglm.report.layout.TextWidth;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;

/**
 * Each estimate with its 95% interval, and inside that the interval of subsampling alone. A large
 * table's intervals can be too short to see, so a second panel shows each of them magnified.
 */
final class ForestPlot {
  private static final int WIDTH = 980;
  private static final int LEFT = 250;
  private static final int GAP = 24;
  private static final int LENS = 865;
  private static final int LENS_REACH = 50;
  private static final int TOP = 48;
  private static final int LINE = 20;
  private static final String FIGURES_TITLE = "with its 95% interval";

  /** A long plot comes in panels of this many rows, each with an axis of its own. */
  private static final int PANEL_ROWS = 30;

  /** Past this, as for a column in tiny units, a ratio says less than the coefficient does. */
  private static final double LARGEST_LOG_RATIO = 30;

  private final List<Coefficient> shown = new ArrayList<>();
  private final double critical;
  private final boolean ratios;
  private final String title;

  /** Where the axis ends, which leaves room for the longest figures. */
  private final double right;

  /** The equations share their link. */
  ForestPlot(Model model, Design design, List<Equation> equations) {
    critical = model.criticalValue(0.95);
    double largest = 0;
    for (Equation equation : equations) {
      for (int j : equation.columns().toArray()) {
        Coefficient coefficient = model.coefficients().get(equation.placeOf(j));
        if (Double.isFinite(coefficient.estimate()) && meansSomethingAlone(design, j)) {
          shown.add(coefficient);
          largest = Math.max(largest, Math.abs(coefficient.estimate()));
        }
      }
    }
    Link link = equations.get(0).link;
    boolean odds = link == Link.LOGIT;
    ratios = (odds || link == Link.LOG) && largest < LARGEST_LOG_RATIO;
    String ratio = odds ? "Odds" : model.family().matches("(quasi)?binomial") ? "Risk" : "Rate";
    title = ratios ? ratio + " ratio" : "Coefficient";
    double widest = shown.stream().map(this::figuresOf).mapToDouble(TextWidth::of).max().orElse(0);
    right = LENS - LENS_REACH - GAP - GAP / 2.0 - Math.max(widest, TextWidth.of(FIGURES_TITLE));
  }

  /** The intercept does not, nor does one function of a spline or a polynomial. */
  private static boolean meansSomethingAlone(Design design, int column) {
    Set<Integer> variables = design.partsOf(column).keySet();
    return !variables.isEmpty()
        && variables.stream()
            .map(design.frame().variables()::get)
            .allMatch(
                one ->
                    one.smooth().isEmpty()
                        && (one.basis().isEmpty() || one.expression().isCall("scale")));
  }

  /** With enough digits to tell the ends of the interval apart. */
  private String figuresOf(Coefficient coefficient) {
    double estimate = coefficient.estimate();
    double margin = critical * coefficient.standardError();
    double relative = ratios ? margin : margin / Math.abs(estimate);
    int digits =
        relative > 0 ? (int) Math.max(3, Math.min(7, 2 - Math.floor(Math.log10(relative)))) : 3;
    DoubleFunction<String> figure = value -> Figures.significant(scaled(value), digits);
    return figure.apply(estimate)
        + (margin > 0
            ? " (" + figure.apply(estimate - margin) + ", " + figure.apply(estimate + margin) + ")"
            : "");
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
    svg.text((LEFT + right) / 2, 16, "middle", axis.title());
    for (BigDecimal tick : axis.ticksAcross(right - LEFT)) {
      double x = left(axis, tick.doubleValue());
      svg.line(x, TOP, x, bottom, Svg.FAINT, 1).text(x, TOP - 10, "middle", Axis.label(tick));
    }
    svg.line(left(axis, scaled(0)), TOP, left(axis, scaled(0)), bottom, "#888", 1);
    svg.text(right + GAP, TOP - 10, "start", FIGURES_TITLE);
    svg.text(LENS, TOP - 10, "middle", "magnified").text(WIDTH - 6, TOP - 10, "end", "share");
    for (int row = 0; row < rows.size(); row++) {
      drawRow(svg, axis, rows.get(row), TOP + LINE * (row + 0.5));
    }
    return svg;
  }

  private void drawRow(Svg svg, Axis axis, Coefficient coefficient, double y) {
    double estimate = coefficient.estimate();
    double margin = critical * coefficient.standardError();
    svg.text(LEFT - 10, y, "end", TextWidth.fit(coefficient.name(), LEFT - 12));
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
        if (axis.share(scaled(estimate + side * margin)) % 1 == 0) {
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
    }
    svg.circle(left(axis, scaled(estimate)), y, 2.5, Svg.INK)
        .text(right + GAP, y, "start", figuresOf(coefficient));
  }

  private double scaled(double coefficient) {
    return ratios ? Math.exp(coefficient) : coefficient;
  }

  private double left(Axis axis, double value) {
    return LEFT + axis.share(value) * (right - LEFT);
  }
}
