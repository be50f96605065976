package io.subglm.model;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.settings.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of model.json from which the fit's design is made again. */
final class SavedFrame {
  private static final String ARGUMENTS = "learnt_arguments";
  private static final String LEVELS = "learnt_levels";
  private static final String SMOOTHS = "learnt_smooths";

  private SavedFrame() {}

  /** Also sets the format version, to the oldest whose readers understand the formula. */
  static void addTo(Map<String, Object> document, Design design) {
    ModelFrame frame = design.frame();
    document.put(
        "format_version", FirstFormat.canHold(design) ? FirstFormat.VERSION : Model.FORMAT_VERSION);
    Map<String, List<String>> levels = new LinkedHashMap<>(design.levels());
    frame.variables().stream()
        .filter(variable -> variable.random().isPresent())
        .map(Variable::name)
        .forEach(levels::remove);
    document.put("levels", levels);
    Map<String, String> columns = new LinkedHashMap<>();
    frame.columns().forEach(column -> columns.put(column.name(), Words.of(column.type())));
    document.put("columns", columns);
    document.put("table_columns", frame.tableColumns());
    if (!frame.learnt().arguments().isEmpty()) {
      document.put(ARGUMENTS, frame.learnt().arguments());
    }
    if (!frame.learnt().levels().isEmpty()) {
      document.put(LEVELS, frame.learnt().levels());
    }
    if (!frame.learnt().smooths().isEmpty()) {
      document.put(SMOOTHS, frame.learnt().smooths());
    }
  }

  static boolean hasFirstFormat(Fields model) {
    return model.count("format_version") == FirstFormat.VERSION;
  }

  static Formula formulaOf(Fields model) {
    return hasFirstFormat(model)
        ? Formula.parseFirstDialect(model.text("formula"))
        : Formula.parse(model.text("formula"));
  }

  static Learnt learntOf(Fields model) {

    Fields levels = model.objectOrEmpty(LEVELS);
    return new Learnt(
            numbersOf(model, ARGUMENTS),
            levels.each(expression -> levels.list(expression, String.class)))
        .withSmooths(numbersOf(model, SMOOTHS));
  }

  private static Map<String, Map<String, double[]>> numbersOf(Fields model, String name) {
    Fields calls = model.objectOrEmpty(name);
    return calls.each(call -> calls.object(call).each(calls.object(call)::numbers));
  }
}
