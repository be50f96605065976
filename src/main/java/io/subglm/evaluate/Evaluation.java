package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.evaluate.drift.BaselineColumn;
import io.subglm.evaluate.drift.Limit;
import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.Ranking;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.model.Result;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The result of {@code evaluate}. docs/evaluate.md describes its files. */
public final class Evaluation {
  /** Written last, so it marks a finished evaluation. */
  public static final String JSON = "evaluation.json";

  /** The customary reading of the index. */
  public static final String STABILITY_SCALE =
      "A stability index below 0.1 is commonly read as no change, and one above 0.25 as a large one.";

  private static final int DOUBLE_LIFT_GROUPS = 10;

  public final List<Verdict> verdicts = new ArrayList<>();
  public final List<String> warnings;

  /** A sentence for each figure that is beyond --max-bias or --max-stability. */
  public final List<String> limitsExceeded = new ArrayList<>();

  /** Empty unless the first two models predict the same thing. */
  final List<Cell> doubleLift;

  final boolean byRatio;

  /** The columns whose levels have an order. */
  final Set<String> ordered = new HashSet<>();

  /** {@code cautions} are what is known against the input and the options. */
  public Evaluation(
      List<String> names,
      List<Result> models,
      EvaluationStep step,
      EvaluationSums sums,
      List<String> cautions) {
    warnings = new ArrayList<>(cautions);
    warnings.addAll(sums.ofSubset.unreadDates());
    byRatio = step.byRatio;
    List<String> by = step.byNames();
    for (int m = 0; m < models.size(); m++) {
      Verdict verdict =
          new Verdict(
              names.get(m),
              models.get(m),
              step.models.get(m),
              sums.models.get(m),
              by,
              step.stabilities.get(m));
      if (verdict.total.rows == 0) {
        verdict.warnings.addAll(0, sums.ofSubset.unreadDates());
        throw new InputException(
            "no row of the "
                + Figures.count(verdict.rowsRead)
                + " that were read is in the subset and has both a response and a prediction of "
                + verdict.name
                + ". "
                + String.join(" ", verdict.warnings));
      }
      verdicts.add(verdict);
      verdict.warnings.forEach(
          warning -> warnings.add(models.size() > 1 ? verdict.name + ": " + warning : warning));
    }
    IntStream.range(0, by.size())
        .filter(k -> sums.models.get(0).oneWays.get(k).isOrdered())
        // A line through two values, such as 0 and 1, would suggest others between them.
        .filter(
            k ->
                requireNonNull(verdicts.get(0).oneWays.get(by.get(k))).values().stream()
                        .filter(cell -> cell.least <= cell.most)
                        .count()
                    > 2)
        .forEach(k -> ordered.add(by.get(k)));
    boolean sameTarget = step.models.stream().map(Evaluated::target).distinct().count() == 1;
    doubleLift =
        sameTarget && verdicts.get(0).classes == null
            ? new Ranking(sums.byDisagreement).groups(DOUBLE_LIFT_GROUPS)
            : List.of();
    if (!sameTarget) {
      warnings.add(
          "The models differ in their responses or weights, so their figures do not compare, and there is no double lift.");
    } else if (models.stream()
            .filter(Model.class::isInstance)
            .map(model -> devianceOf((Model) model))
            .distinct()
            .count()
        > 1) {
      warnings.add(
          "The models differ in their variance functions or zero parts, so their deviances do not compare.");
    }
    if (sums.rowsDiffer) {
      warnings.add(
          "The models score different rows, so their totals do not compare; --subset can give them the same.");
    }
  }

  /** What a deviance depends on, besides the rows and their means. */
  private static String devianceOf(Model model) {
    if (model.glm().isJoint()) {
      return "the likelihood itself";
    }
    return model.family().replace("quasi", "")
        + model.settings().text(Option.VAR_POWER, "")
        + model.likelihood().theta
        + model.likelihood().power;
  }

  /** Fills {@link #limitsExceeded}. */
  public void check(Limit bias, Limit stability) {
    for (Verdict verdict : verdicts) {
      bias.check("The bias of " + verdict.name, verdict.bias()).ifPresent(limitsExceeded::add);
      verdict.stabilities.forEach(
          (column, shares) ->
              stability
                  .check(
                      "The stability index of "
                          + column
                          + (verdicts.size() > 1 ? " for " + verdict.name : ""),
                      shares.index())
                  .ifPresent(limitsExceeded::add));
    }
  }

  /** The header, and each model's stability index for each column of the baseline. */
  public List<List<String>> stabilities() {
    List<List<String>> cells = new ArrayList<>();
    cells.add(new ArrayList<>(List.of("Column")));
    verdicts.forEach(
        verdict ->
            cells.get(0).add(verdicts.size() == 1 ? "Stability" : "Stability for " + verdict.name));
    Set<String> columns = new LinkedHashSet<>();
    verdicts.forEach(verdict -> columns.addAll(verdict.stabilities.keySet()));
    for (String column : columns) {
      List<String> row = new ArrayList<>(List.of(column));
      for (Verdict verdict : verdicts) {
        BaselineColumn.Stability shares = verdict.stabilities.get(column);
        row.add(shares == null ? "" : Figures.significant(shares.index(), 3));
      }
      cells.add(row);
    }
    return cells;
  }

  public boolean modelsConverged() {
    return verdicts.stream().allMatch(verdict -> verdict.model.converged());
  }

  /** What the totals do not show. */
  public List<String> notes() {
    return verdicts.stream()
        .filter(Verdict::isInSample)
        .map(
            verdict ->
                verdict.name
                    + " was fitted to these rows, so its figures are likely to be worse on new ones.")
        .collect(Collectors.toList());
  }

  /** The header, and a row for each model. */
  public List<List<String>> totals() {
    if (verdicts.get(0).classes != null) {
      return Distributions.totals(verdicts);
    }
    boolean withAuc = verdicts.stream().anyMatch(verdict -> !verdict.calibration.isEmpty());
    List<List<String>> cells = new ArrayList<>();
    cells.add(
        List.of(
            "Model", "Rows", "Exposure", "Actual", "Expected", "A/E", "Deviance", "Gini", "AUC"));
    for (Verdict verdict : verdicts) {
      Cell total = verdict.total;
      cells.add(
          List.of(
              verdict.name,
              Figures.count((long) total.rows),
              Figures.significant(total.exposure, 6),
              Figures.significant(total.actual, 6),
              Figures.significant(total.expected, 6),
              ratio(total),
              Figures.significant(verdict.deviance, 7),
              Figures.significant(verdict.gini, 3),
              Figures.significant(verdict.auc, 3)));
    }
    cells.replaceAll(row -> row.subList(0, row.size() - (withAuc ? 0 : 1)));
    return cells;
  }

  /** The header, and each model's misfit for each column, the first model's worst first. */
  public List<List<String>> misfits() {
    Verdict first = verdicts.get(0);
    List<List<String>> cells = new ArrayList<>();
    cells.add(new ArrayList<>(List.of("By", "Levels")));
    verdicts.forEach(
        verdict -> cells.get(0).add(verdicts.size() == 1 ? "Misfit" : "Misfit of " + verdict.name));
    List<String> columns = new ArrayList<>(first.oneWays.keySet());
    columns.sort(Comparator.comparingDouble(first::misfit).reversed());
    for (String column : columns) {
      List<String> row =
          new ArrayList<>(
              List.of(column, Figures.count(requireNonNull(first.oneWays.get(column)).size())));
      verdicts.forEach(verdict -> row.add(Figures.significant(verdict.misfit(column), 3)));
      cells.add(row);
    }
    return cells;
  }

  /** By title: each model's confusion table, or its observed and expected shares of the counts. */
  public Map<String, List<List<String>>> distributions() {
    return Distributions.tables(verdicts);
  }

  static String ratio(Cell cell) {
    return Figures.significant(cell.actual / cell.expected, 4);
  }

  /** Writes evaluation.json and leaves the stream open. */
  public void writeJson(OutputStream out) throws IOException {
    Json.write(EvaluationJson.of(this), out);
  }

  public String page() {
    return new EvaluationPage(this).toString();
  }
}
