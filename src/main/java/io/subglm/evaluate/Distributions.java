package io.subglm.evaluate;

import io.subglm.evaluate.sums.Cell;
import io.subglm.family.CountFrequencies;
import io.subglm.report.layout.CalibrationPlot;
import io.subglm.report.layout.CountPlot;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The parts of an evaluation that show a whole distribution: of the classes, or of the counts. */
final class Distributions {
  /** A plot has as many classes as there are colours that differ plainly. */
  private static final int CLASSES_A_PLOT = 6;

  private Distributions() {}

  /** The header, and a row for each model of classes. */
  static List<List<String>> totals(List<Verdict> verdicts) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("Model", "Rows", "Log loss", "Accuracy", "Expected accuracy", "Deviance"));
    for (Verdict verdict : verdicts) {
      Cell total = verdict.total;
      cells.add(
          List.of(
              verdict.name,
              Figures.count((long) total.rows),
              Figures.significant(verdict.logLoss(), 5),
              Figures.significant(total.actual / total.exposure, 4),
              Figures.significant(total.expected / total.exposure, 4),
              Figures.significant(verdict.deviance, 7)));
    }
    return cells;
  }

  /** By title: each model's confusion table, or its shares of the counts. */
  static Map<String, List<List<String>>> tables(List<Verdict> verdicts) {
    Map<String, List<List<String>>> tables = new LinkedHashMap<>();
    for (Verdict verdict : verdicts) {
      String of = verdicts.size() > 1 ? " for " + verdict.name : "";
      if (verdict.classes != null) {
        tables.put(
            "The rows of each class" + of + ", and which class is their likeliest",
            verdict.classes.table());
      } else if (verdict.counts.exist()) {
        tables.put("The share of each count" + of, sharesOf(verdict.counts));
      }
    }
    return tables;
  }

  private static List<List<String>> sharesOf(CountFrequencies counts) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("Count", "Observed", "Expected"));
    List<String> labels = CountFrequencies.labels();
    for (int k = 0; k < labels.size(); k++) {
      cells.add(
          List.of(
              labels.get(k),
              Figures.significant(counts.observed()[k], 4),
              Figures.significant(counts.expected()[k], 4)));
    }
    return cells;
  }

  static void addTo(Map<String, Object> entry, Verdict verdict) {
    ClassSums classes = verdict.classes;
    List<Object> items = new ArrayList<>();
    if (classes != null) {
      entry.put("log_loss", verdict.logLoss());
      entry.put("accuracy", verdict.total.actual / verdict.total.exposure);
      entry.put("confusion", List.of(classes.confusion));
      for (int c = 0; c < classes.labels.size(); c++) {
        Map<String, Object> item = new LinkedHashMap<>(Map.of("class", classes.labels.get(c)));
        item.putAll(EvaluationJson.sums(classes.totalOf(c)));
        item.put(
            "calibration",
            classes.calibrationOf(c).stream()
                .map(EvaluationJson::sums)
                .collect(Collectors.toList()));
        items.add(item);
      }
      entry.put("classes", items);
    } else if (verdict.counts.exist()) {
      List<String> labels = CountFrequencies.labels();
      for (int k = 0; k < labels.size(); k++) {
        items.add(
            new TreeMap<>(
                Map.of(
                    "count",
                    labels.get(k),
                    "observed",
                    verdict.counts.observed()[k],
                    "expected",
                    verdict.counts.expected()[k])));
      }
      entry.put("counts", items);
    }
  }

  static void addTo(Page page, List<Verdict> verdicts) {
    Map<String, List<List<String>>> tables = tables(verdicts);
    if (tables.isEmpty()) {
      return;
    }
    page.heading(verdicts.get(0).classes != null ? "Classes" : "Counts");
    for (Verdict verdict : verdicts) {
      if (verdict.classes != null) {
        addCalibration(page, verdict.name, verdict.classes);
      } else if (verdict.counts.exist()) {
        page.figure(CountPlot.of("Counts, " + verdict.name, verdict.counts), CountPlot.CAPTION);
      }
    }
    tables.forEach((title, cells) -> page.note(title + ":").table(cells));
  }

  private static void addCalibration(Page page, String name, ClassSums classes) {
    for (int from = 0; from < classes.labels.size(); from += CLASSES_A_PLOT) {
      Map<String, double[][]> curves = new LinkedHashMap<>();
      for (int c = from; c < Math.min(classes.labels.size(), from + CLASSES_A_PLOT); c++) {
        List<Cell> groups = classes.calibrationOf(c);
        curves.put(
            classes.labels.get(c),
            new double[][] {
              EvaluationPage.rates(groups, cell -> cell.expected),
              EvaluationPage.rates(groups, cell -> cell.actual)
            });
      }
      page.figure(CalibrationPlot.of("Calibration, " + name, curves), CalibrationPlot.CAPTION);
    }
  }
}
