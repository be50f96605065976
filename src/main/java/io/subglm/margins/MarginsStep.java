package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.GroupColumn;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.evaluate.ColumnChanges;
import io.subglm.evaluate.ColumnList;
import io.subglm.evaluate.RowChoice;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Schema;
import io.subglm.model.Model;
import io.subglm.predict.Parameters;
import io.subglm.predict.PredictionPlan;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one scan of {@code margins}. */
public final class MarginsStep implements Step<MarginSums>, Scan {
  private static final long serialVersionUID = 1L;

  final List<MarginTerm> terms;

  /** By column, why it has no effect. */
  final Map<String, String> omitted;

  /** Whether --terms names the terms, so that none may be left out. */
  private final boolean named;

  /** It says which rows have a prediction, and accounts for the others. */
  final PredictionPlan plan;

  final Design design;

  /** With the weights, and with the response where the table has that. */
  final Design weighted;

  final Parameters parameters;

  /** Each has effects of its own. Empty where the model has a mean. */
  final List<String> classes;

  final ColumnChanges changes;
  final @Nullable RowChoice subset;
  final @Nullable GroupColumn by;
  private final ColumnList columns = new ColumnList();

  public MarginsStep(Model model, Settings settings, Schema schema) {
    design = model.design(false, false);
    List<String> names = termNames(settings);
    named = !names.isEmpty();
    Terms found = new Terms(model, design, names);
    terms = found.chosen;
    omitted = found.omitted;
    checkOmitted(omitted);
    plan = PredictionPlan.ofLinearPredictor(model, settings);
    parameters = new Parameters(model, design, false);
    classes = model.glm().family().hasClasses() ? design.classes() : List.of();
    weighted = weightedDesign(model, name -> ColumnChanges.supplies(settings, schema, name));
    changes = new ColumnChanges(settings, weighted.frame().columns(), schema, columns);
    by = settings.has(Option.BY) ? groupColumn(settings, schema) : null;
    String condition = settings.text(Option.SUBSET, "");
    subset = condition.isEmpty() ? null : new RowChoice(condition, Learnt.NOTHING, schema, columns);
  }

  /** The list of --terms, in which a comma between brackets belongs to its call. */
  private static List<String> termNames(Settings settings) {
    List<String> names = new ArrayList<>();
    String open = "";
    for (String item : settings.list(Option.TERMS)) {
      open += (open.isEmpty() ? "" : ", ") + item;
      if (open.replace("(", "").length() >= open.replace(")", "").length()) {
        names.add(open);
        open = "";
      }
    }
    if (!open.isEmpty()) {
      names.add(open);
    }
    return names;
  }

  /** Refuses to leave out a term that was asked for by name. */
  void checkOmitted(Map<String, String> reasons) {
    if (named && !reasons.isEmpty()) {
      Map.Entry<String, String> first = reasons.entrySet().iterator().next();
      throw new InputException(Margins.withoutEffect(first.getKey(), first.getValue()));
    }
  }

  /** The trials of cbind() are weights, so that response cannot be done without. */
  private static Design weightedDesign(Model model, Predicate<String> present) {
    Optional<String> absent = model.absentWeightColumn(present);
    if (absent.isPresent()) {
      throw new InputException(
          String.format(
              "the means are weighted as the fit was, and the input has no column '%s'; --set can give it one value for all rows",
              absent.get()));
    }
    Design whole = model.design(true, true);
    return whole.frame().trials() != ModelFrame.ABSENT
            || whole.frame().columns().stream().map(Column::name).allMatch(present)
        ? whole
        : model.design(false, true);
  }

  private GroupColumn groupColumn(Settings settings, Schema schema) {
    String name = settings.required(Option.BY);
    if (!schema.has(name) && settings.list(Option.BY).size() > 1) {
      throw settings.invalid(Option.BY, "one column for margins");
    }
    int place = columns.placeOf(name, schema, true);
    return new GroupColumn(columns.columns().get(place));
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public Gatherer<Outcome<MarginSums>> conclusion() {
    return Gatherer.merging(MarginSums.class, Outcome::done);
  }

  @Override
  public String name() {
    return "margins";
  }

  @Override
  public List<Column> columns() {
    return columns.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new MarginsCollector(this);
  }
}
