package io.subglm.report;

import io.subglm.design.encode.Coefficients;
import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.TermTest;
import io.subglm.model.Model;
import io.subglm.model.SelectionFigures;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The part of a summary or a report that shows the tests of terms, or the choice of a penalty. */
final class SelectionSection {
  private static final String GREY = "#bbb";

  /** More lines than this only blacken a plot, and more names would cover it. */
  private static final int DRAWN_PATHS = 100;

  private static final int NAMED_PATHS = 5;

  private SelectionSection() {}

  static void appendTests(StringBuilder text, Model model) {
    List<TermTest> tests = model.selection().tests;
    if (!tests.isEmpty()) {
      text.append('\n').append(titleOf(tests)).append(":\n");
      SummaryTable.appendAligned(text, cells(tests));
    }
  }

  static void addTests(Page page, Model model) {
    List<TermTest> tests = model.selection().tests;
    if (!tests.isEmpty()) {
      page.heading("Tests of terms")
          .table(cells(tests))
          .note(titleOf(tests) + ". A term that is part of an interaction is not tested.");
    }
  }

  /** The labels and figures of the summary's lines on a penalty. */
  static Map<String, String> penaltyLines(Model model) {
    SelectionFigures figures = model.selection();
    Map<String, String> lines = new LinkedHashMap<>();
    if (figures.isPenalised()) {
      long zeros = model.coefficients().stream().filter(term -> term.estimate() == 0).count();
      lines.put(
          "Penalty",
          "lambda "
              + Figures.significant(figures.lambda, 6)
              + ", alpha "
              + Figures.exact(figures.alpha)
              + "; zero for "
              + zeros
              + " of "
              + model.coefficients().size()
              + " coefficients, and no standard errors");
    }
    if (!figures.path.isEmpty()) {
      PathPoint best = figures.path.get(PathPoint.best(figures.path));
      PathPoint simpler = PathPoint.withinOneError(figures.path);
      lines.put(
          "Cross-validation",
          "deviance "
              + Figures.significant(best.deviance, 6)
              + ", standard error "
              + Figures.significant(best.standardError, 3));
      lines.put(
          "Within one error",
          "lambda "
              + Figures.significant(simpler.lambda, 6)
              + ", with "
              + simpler.nonzero
              + " penalised coefficients left");
    }
    return lines;
  }

  /** {@code path} is the fit's own, which has the coefficients. */
  static void addPath(Page page, Model model, List<PathPoint> path) {
    if (path.isEmpty()) {
      return;
    }
    double[] lambdas = series(path, point -> point.lambda);
    page.heading("Choice of the penalty")
        .note(
            "The dashed lines mark the best lambda, and the largest within one standard error of it.");
    page.figure(
        validationCurve(path, lambdas),
        "The deviance of held-out rows for a unit of weight, with one standard error on each side.");
    page.figure(
        coefficientPaths(model, path, lambdas),
        "Each coefficient times its column's standard deviation. The largest are named.");
  }

  private static String validationCurve(List<PathPoint> path, double[] lambdas) {
    double[] lows = series(path, point -> point.deviance - point.standardError);
    double[] highs = series(path, point -> point.deviance + point.standardError);
    Axis up = Axis.linear("Deviance", lows, highs);
    Plot plot = new Plot("Cross-validation", Axis.logarithmic("lambda", lambdas), up);
    plot.line(lambdas, lows, GREY, false).line(lambdas, highs, GREY, false);
    plot.points(lambdas, series(path, point -> point.deviance), Svg.colour(0), 2);
    return marked(plot, path, up);
  }

  private static String coefficientPaths(Model model, List<PathPoint> path, double[] lambdas) {
    double[][] lines = new double[model.coefficients().size()][];
    int[] order = Coefficients.ofSaved(model.design(false, false), model.glm()).inReportedOrder();
    Arrays.setAll(lines, j -> series(path, point -> point.standardised[order[j]]));
    double[] last = Arrays.stream(lines).mapToDouble(line -> line[line.length - 1]).toArray();
    List<Integer> bySize =
        IntStream.range(0, lines.length)
            .filter(j -> Arrays.stream(lines[j]).anyMatch(value -> value != 0))
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(last[j])))
            .limit(DRAWN_PATHS)
            .collect(Collectors.toList());
    Axis up = Axis.linear("Standardised coefficient", lines);
    Plot plot = new Plot("Coefficient path", Axis.logarithmic("lambda", lambdas), up);
    for (int rank = bySize.size() - 1; rank >= 0; rank--) {
      plot.line(
          lambdas, lines[bySize.get(rank)], rank < NAMED_PATHS ? Svg.colour(rank) : GREY, false);
    }
    for (int rank = 0; rank < Math.min(NAMED_PATHS, bySize.size()); rank++) {
      plot.key(model.coefficients().get(bySize.get(rank)).name(), Svg.colour(rank));
    }
    return marked(plot, path, up);
  }

  private static String marked(Plot plot, List<PathPoint> path, Axis up) {
    for (PathPoint point :
        List.of(path.get(PathPoint.best(path)), PathPoint.withinOneError(path))) {
      plot.line(new double[] {point.lambda, point.lambda}, up.ends(), Svg.INK, true);
    }
    return plot.toString();
  }

  private static double[] series(List<PathPoint> path, ToDoubleFunction<PathPoint> value) {
    return path.stream().mapToDouble(value).toArray();
  }

  private static String titleOf(List<TermTest> tests) {
    return tests.get(0).wald
        ? "Wald tests of each term, since the errors do not come from the likelihood alone"
        : "Likelihood-ratio tests of leaving out each term";
  }

  private static List<List<String>> cells(List<TermTest> tests) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("", "Df", tests.get(0).wald ? "Wald" : "LRT", "p-value", ""));
    for (TermTest test : tests) {
      cells.add(
          List.of(
              SummaryTable.printable(test.term),
              Integer.toString(test.degreesOfFreedom),
              Figures.significant(test.statistic, 4),
              Figures.pValue(test.pValue),
              SummaryTable.stars(test.pValue)));
    }
    return cells;
  }
}
