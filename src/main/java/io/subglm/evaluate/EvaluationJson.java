package io.subglm.evaluate;

import io.subglm.evaluate.sums.Cell;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The layout of evaluation.json. */
final class EvaluationJson {
  private EvaluationJson() {}

  static Map<String, Object> of(Evaluation evaluation) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("models", each(evaluation.verdicts, EvaluationJson::model));
    if (!evaluation.doubleLift.isEmpty()) {
      document.put("double_lift", each(evaluation.doubleLift, EvaluationJson::pair));
    }
    document.put("limits_exceeded", evaluation.limitsExceeded);
    document.put("warnings", evaluation.warnings);
    return document;
  }

  private static Map<String, Object> model(Verdict verdict) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("model", verdict.name);
    entry.put("formula", verdict.formula());
    entry.put("rows_read", verdict.rowsRead);
    entry.put("rows", (long) verdict.total.rows);
    entry.put("in_sample", verdict.isInSample());
    entry.putAll(sums(verdict.total));
    entry.put("bias", verdict.bias());
    entry.put("deviance", verdict.deviance);
    entry.put("gini", verdict.gini);
    entry.put("auc", verdict.auc);
    Distributions.addTo(entry, verdict);
    entry.put("lift", each(verdict.lift, EvaluationJson::sums));
    entry.put(
        "lorenz",
        new TreeMap<>(Map.of("exposure", verdict.lorenz[0], "actual", verdict.lorenz[1])));
    if (!verdict.calibration.isEmpty()) {
      entry.put(
          "roc",
          new TreeMap<>(
              Map.of("false_positive_rate", verdict.roc[0], "true_positive_rate", verdict.roc[1])));
      entry.put("calibration", each(verdict.calibration, EvaluationJson::sums));
    }
    Map<String, Object> tables = new LinkedHashMap<>();
    Map<String, Object> misfits = new LinkedHashMap<>();
    verdict.oneWays.forEach(
        (column, table) -> {
          tables.put(
              column, each(table.entrySet(), level -> level(level.getKey(), level.getValue())));
          misfits.put(column, verdict.misfit(column));
        });
    entry.put("one_way", tables);
    entry.put("misfit", misfits);
    if (!verdict.stabilities.isEmpty()) {
      Map<String, Object> indices = new LinkedHashMap<>();
      verdict.stabilities.forEach((column, shares) -> indices.put(column, shares.index()));
      entry.put("stability", indices);
    }
    return entry;
  }

  private static Map<String, Object> level(String label, Cell cell) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("level", label);
    if (cell.least <= cell.most) {
      entry.put("from", cell.least);
      entry.put("to", cell.most);
    }
    entry.put("rows", (long) cell.rows);
    entry.putAll(sums(cell));
    entry.put("std_error", Math.sqrt(cell.extra));
    return entry;
  }

  private static Map<String, Object> pair(Cell cell) {
    Map<String, Object> entry = sums(cell);
    entry.put("expected", new double[] {cell.expected, cell.extra});
    return entry;
  }

  static Map<String, Object> sums(Cell cell) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("exposure", cell.exposure);
    entry.put("actual", cell.actual);
    entry.put("expected", cell.expected);
    return entry;
  }

  private static <T> List<Object> each(Collection<T> items, Function<T, Object> layout) {
    return items.stream().map(layout).collect(Collectors.toList());
  }
}
