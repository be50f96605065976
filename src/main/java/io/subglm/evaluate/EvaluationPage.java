package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.evaluate.drift.BaselineColumn;
import io.subglm.evaluate.sums.Cell;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.LevelPlot;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The report.html of an evaluation. */
final class EvaluationPage {
  /** A column with more levels shows those of most exposure. The JSON has all. */
  private static final int MOST_LEVELS = 300;

  /** The same for the plot of a column's stability. */
  private static final int MOST_SHARES = 48;

  private final Evaluation evaluation;
  private final List<Verdict> verdicts;
  private final Page page;

  EvaluationPage(Evaluation evaluation) {
    this.evaluation = evaluation;
    verdicts = evaluation.verdicts;
    page =
        new Page(
            "Evaluation of "
                + verdicts.stream().map(verdict -> verdict.name).collect(Collectors.joining(", ")));
    verdicts.forEach(verdict -> page.note(verdict.name + ": " + verdict.formula()));
    page.warnings("Limits exceeded", evaluation.limitsExceeded)
        .warnings("Warnings", evaluation.warnings)
        .heading("Totals")
        .table(evaluation.totals());
    evaluation.notes().forEach(page::note);
    addStabilities();
    Distributions.addTo(page, verdicts);
    boolean classes = verdicts.get(0).classes != null;
    if (!classes) {
      addRanking();
    }
    if (!verdicts.get(0).oneWays.isEmpty()) {
      page.heading("Actual against expected")
          .note(
              (classes
                      ? "Actual counts the rows whose likeliest class is the right one, and expected sums the probabilities of those classes. "
                      : "")
                  + "Misfit is the mean squared distance of the levels from the model, in standard errors. It is about 1 where nothing is missing and the dispersion is right.")
          .table(evaluation.misfits())
          .note(
              "Grey bars are exposure. The bars through the points are two standard errors, so a good model passes through 19 in 20.");
      verdicts.get(0).oneWays.keySet().forEach(this::addOneWay);
    }
  }

  private void addRanking() {
    page.heading("Ranking");
    addCurve(
        "Lorenz curve",
        "share of exposure",
        "share of actual",
        verdict -> verdict.lorenz,
        "Rows in order of expected over exposure. The further the curve sags, the better the model ranks them.");
    addCurve(
        "ROC curve",
        "false positive rate",
        "true positive rate",
        verdict -> verdict.roc,
        "The AUC is the area under the curve.");
    addCalibration();
    verdicts.forEach(this::addLift);
    addDoubleLift();
  }

  private void addStabilities() {
    List<List<String>> table = evaluation.stabilities();
    if (table.size() > 1) {
      page.heading("Stability")
          .note("Each column's exposure against the baseline's. " + Evaluation.STABILITY_SCALE)
          .table(table);
      verdicts.get(0).stabilities.forEach(this::addShares);
    }
  }

  private void addShares(String column, BaselineColumn.Stability shares) {
    int[] shown =
        IntStream.range(0, shares.levels.size())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -shares.partOf(k)))
            .limit(MOST_SHARES)
            .mapToInt(k -> k)
            .sorted()
            .toArray();
    String caption =
        (shown.length < shares.levels.size()
                ? "The " + MOST_SHARES + " levels that add most to the index. "
                : "")
            + (verdicts.size() > 1 ? "The rows of " + verdicts.get(0).name + "." : "");
    new LevelPlot(
            column + ": index " + Figures.significant(shares.index(), 3),
            "share of exposure",
            Arrays.stream(shown).mapToObj(shares.levels::get).collect(Collectors.toList()),
            false)
        .reference(0)
        .series(
            "baseline",
            Arrays.stream(shown).mapToDouble(k -> shares.before[k]).toArray(),
            Svg.colour(0),
            evaluation.ordered.contains(column))
        .series(
            "now",
            Arrays.stream(shown).mapToDouble(k -> shares.now[k]).toArray(),
            Svg.colour(1),
            evaluation.ordered.contains(column))
        .panels()
        .forEach(panel -> page.figure(panel, caption));
  }

  private void addCurve(
      String title,
      String across,
      String up,
      Function<Verdict, double[][]> curveOf,
      String caption) {
    double[] ends = {0, 1};
    double[] heights =
        verdicts.stream()
            .flatMapToDouble(verdict -> Arrays.stream(curveOf.apply(verdict)[1]))
            .toArray();
    if (heights.length > 0) {
      Plot plot =
          new Plot(title, Axis.linear(across, ends), Axis.linear(up, ends, heights))
              .line(ends, ends, Svg.INK, true);
      for (int m = 0; m < verdicts.size(); m++) {
        double[][] curve = curveOf.apply(verdicts.get(m));
        plot.line(curve[0], curve[1], Svg.colour(m), false)
            .key(verdicts.get(m).name, Svg.colour(m));
      }
      page.figure(plot.toString(), caption);
    }
  }

  private void addCalibration() {
    List<Cell> all =
        verdicts.stream()
            .flatMap(verdict -> verdict.calibration.stream())
            .collect(Collectors.toList());
    if (!all.isEmpty()) {
      double[][] span = {rates(all, cell -> cell.expected), rates(all, cell -> cell.actual)};
      Axis across = Axis.linear("predicted probability", span);
      Plot plot =
          new Plot("Calibration", across, Axis.linear("share of successes", span))
              .line(across.ends(), across.ends(), Svg.INK, true);
      for (int m = 0; m < verdicts.size(); m++) {
        List<Cell> groups = verdicts.get(m).calibration;
        plot.points(
                rates(groups, cell -> cell.expected),
                rates(groups, cell -> cell.actual),
                Svg.colour(m),
                3)
            .key(verdicts.get(m).name, Svg.colour(m));
      }
      page.figure(
          plot.toString(),
          "Twenty groups of equal weight. Right probabilities lie on the dashed line.");
    }
  }

  private void addLift(Verdict verdict) {
    LevelPlot plot = against("Lift of " + verdict.name, numbered(verdict.lift), verdict.lift, true);
    plot.series(
        "expected",
        rates(verdict.lift, cell -> cell.expected),
        Svg.colour(verdicts.indexOf(verdict)),
        true);
    plot.panels()
        .forEach(
            panel ->
                page.figure(
                    panel,
                    "Ten groups of equal exposure, from the lowest prediction to the highest."));
  }

  private void addDoubleLift() {
    List<Cell> groups = evaluation.doubleLift;
    if (!groups.isEmpty()) {
      String caption =
          "Ten groups of equal exposure, in order of the second model's prediction "
              + (evaluation.byRatio ? "over" : "less")
              + " the first's. The better model follows the points.";
      against("Double lift", numbered(groups), groups, false)
          .series(verdicts.get(0).name, rates(groups, cell -> cell.expected), Svg.colour(0), true)
          .series(verdicts.get(1).name, rates(groups, cell -> cell.extra), Svg.colour(1), true)
          .panels()
          .forEach(panel -> page.figure(panel, caption));
    }
  }

  /** Models share a plot where they have the same rows, exposure and actual in every level. */
  private void addOneWay(String column) {
    Map<List<Object>, List<Verdict>> alike = new LinkedHashMap<>();
    for (Verdict verdict : verdicts) {
      List<Object> key = new ArrayList<>();
      tableOf(verdict, column)
          .forEach((level, cell) -> key.add(List.of(level, cell.rows, cell.exposure, cell.actual)));
      alike.computeIfAbsent(key, fresh -> new ArrayList<>()).add(verdict);
    }
    alike.values().forEach(together -> addOneWay(column, together));
  }

  private void addOneWay(String column, List<Verdict> together) {
    Map<String, Cell> table = tableOf(together.get(0), column);
    Set<String> largest =
        table.entrySet().stream()
            .sorted(Comparator.comparingDouble(level -> -level.getValue().exposure))
            .limit(MOST_LEVELS)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    List<String> levels =
        table.keySet().stream().filter(largest::contains).collect(Collectors.toList());
    Function<Verdict, List<Cell>> cellsOf =
        verdict -> levels.stream().map(tableOf(verdict, column)::get).collect(Collectors.toList());
    LevelPlot plot = against(column, levels, cellsOf.apply(together.get(0)), true);
    for (Verdict verdict : together) {
      plot.series(
          verdicts.size() == 1 ? "expected" : verdict.name,
          rates(cellsOf.apply(verdict), cell -> cell.expected),
          Svg.colour(verdicts.indexOf(verdict)),
          evaluation.ordered.contains(column));
    }
    String caption =
        levels.size() < table.size()
            ? "Of "
                + Figures.count(table.size())
                + " levels, the "
                + MOST_LEVELS
                + " with most exposure."
            : "";
    plot.panels().forEach(panel -> page.figure(panel, caption));
  }

  private static Map<String, Cell> tableOf(Verdict verdict, String column) {
    return requireNonNull(verdict.oneWays.get(column));
  }

  /** The exposure and the actual rates, to which the models' are yet to be added. */
  private static LevelPlot against(
      String title, List<String> labels, List<Cell> cells, boolean withErrors) {
    LevelPlot plot =
        new LevelPlot(title, "per unit of exposure", labels, false)
            .bars(cells.stream().mapToDouble(cell -> cell.exposure).toArray());
    if (withErrors) {
      plot.intervals(
          rates(cells, cell -> cell.actual - 2 * Math.sqrt(cell.extra)),
          rates(cells, cell -> cell.actual + 2 * Math.sqrt(cell.extra)),
          Svg.INK);
    }
    return plot.series("actual", rates(cells, cell -> cell.actual), Svg.INK, false);
  }

  private static List<String> numbered(List<Cell> groups) {
    return IntStream.rangeClosed(1, groups.size())
        .mapToObj(Integer::toString)
        .collect(Collectors.toList());
  }

  static double[] rates(List<Cell> cells, ToDoubleFunction<Cell> sum) {
    return cells.stream().mapToDouble(cell -> sum.applyAsDouble(cell) / cell.exposure).toArray();
  }

  @Override
  public String toString() {
    return page.toString();
  }
}
