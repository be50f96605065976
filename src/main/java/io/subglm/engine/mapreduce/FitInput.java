package io.subglm.engine.mapreduce;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.PriorWeights;
import io.subglm.design.frame.Subset;
import io.subglm.error.InputException;
import io.subglm.fit.FitPlan;
import io.subglm.fit.many.ManyPlan;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.KeyedOptions;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.io.Table;
import io.subglm.io.snapshot.Snapshot;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.PartitionFilter;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** A model matched with the head of its table, as the driver sees them before any job runs. */
public final class FitInput {
  /** The options that name a column which deals the rows out, and is no part of a formula's dot. */
  private static final List<Option> KEYS = List.of(Option.FOLD_COLUMN, Option.BY);

  public final ModelFrame frame;
  private final FitOptions options;
  final RowBatch head;
  private final long estimatedRows;

  public FitInput(Configuration conf, FitOptions options, Table table) throws IOException {
    Settings settings = options.settings;
    List<String> keys = new ArrayList<>();
    for (Option key : KEYS) {
      if (settings.has(key)) {
        settings = settings.with(key, resolveKey(table, settings, key));
        keys.add(settings.required(key));
      }
    }
    this.options = keys.isEmpty() ? options : new FitOptions(settings);
    Formula formula = Formula.of(settings);
    formula.names().stream().filter(table::has).map(table::resolve).forEach(keys::remove);
    frame =
        ModelFrame.forFit(
            formula,
            schemaOf(table, keys),
            options.glm,
            settings.text(Option.WEIGHTS, ""),
            settings.text(Option.SUBSET, ""),
            KeyedOptions.waysOf(settings));
    if (!frame.absorbed().isEmpty()) {
      options.checkForAbsorbing();
    }
    estimatedRows = table.estimatedRows();
    head = new RowBatch(frame.columns());
    try (RowSource rows = table.rows(conf, frame.columns())) {
      if (!rows.next(head)) {
        throw new InputException("the input has a header but no rows: " + settings.inputName());
      }
    }
  }

  /** Lists the input and looks at its head, for the models of one or more settings. */
  public static Table openTable(Configuration conf, Settings settings, List<Settings> models)
      throws IOException {
    return openTable(conf, settings, models, Map.of());
  }

  private static Table openTable(
      Configuration conf, Settings settings, List<Settings> models, Map<String, Snapshot> fixed)
      throws IOException {
    Set<String> names = new LinkedHashSet<>();
    PartitionFilter partitions = PartitionFilter.NONE;
    boolean needsAll = false;
    boolean hasDot = false;
    for (Settings model : models) {
      Formula formula = Formula.of(model);
      hasDot |= formula.hasDot();
      String subset = model.text(Option.SUBSET, "");
      names.addAll(Subset.columnNames(formula, subset));
      KeyedOptions.waysOf(model).forEach(way -> names.addAll(way.names()));
      String weights = model.has(Option.WEIGHTS) ? model.required(Option.WEIGHTS) : "";
      names.addAll(PriorWeights.columnNames(weights));
      KEYS.stream().filter(model::has).map(model::required).forEach(names::add);
      // The models share their subset, so their filters differ only where a basis needs all rows.
      partitions = Subset.partitionFilter(formula, subset, weights);
      needsAll |= partitions.equals(PartitionFilter.NONE);
    }
    return Table.open(conf, settings, names, needsAll ? PartitionFilter.NONE : partitions, fixed)
        .forDot(hasDot);
  }

  public static Table openTable(Configuration conf, Settings settings) throws IOException {
    return openTable(conf, settings, Map.of());
  }

  /** The same at the snapshots with which a fit began. */
  static Table openTable(Configuration conf, Settings settings, Map<String, Snapshot> fixed)
      throws IOException {
    return openTable(
        conf,
        settings,
        settings.has(Option.MODELS)
            ? List.copyOf(ModelList.modelsOf(settings).values())
            : List.of(settings),
        fixed);
  }

  private static String resolveKey(Table table, Settings settings, Option key) {
    String name = settings.required(key);
    if (!table.has(name) && settings.list(key).size() > 1) {
      throw settings.invalid(key, "one column in a fit");
    }
    return table.resolve(name);
  }

  /** The first step of whatever the settings ask for: one model, or those of --models or --by. */
  static Step<?> firstStep(Configuration conf, FitOptions options, Table table) throws IOException {
    Settings settings = options.settings;
    if (!ModelList.areMany(settings)) {
      return new FitInput(conf, options, table).firstStep();
    }
    Map<String, Settings> models =
        settings.has(Option.MODELS) ? ModelList.modelsOf(settings) : Map.of("", settings);
    Map<String, ManyPlan> plans = new LinkedHashMap<>();
    for (Map.Entry<String, Settings> model : models.entrySet()) {
      try {
        FitInput input = new FitInput(conf, new FitOptions(model.getValue()), table);
        plans.put(model.getKey(), new ManyPlan(input.options, input.frame, input.head));
      } catch (InputException e) {
        throw settings.has(Option.MODELS) ? ModelList.about(model.getKey(), e) : e;
      }
    }
    if (!settings.has(Option.BY)) {
      return ManyPlan.ofModels(plans, table.estimatedRows());
    }
    String by = resolveKey(table, settings, Option.BY);
    return ManyPlan.byGroups(plans, new Column(by, table.typeOf(by, true)));
  }

  public Step<FitResult> firstStep() {
    return FitPlan.firstStep(options, frame, head, estimatedRows);
  }

  static Schema schemaOf(Table table) {
    return schemaOf(table, List.of());
  }

  private static Schema schemaOf(Table table, List<String> outsideDot) {
    return new Schema() {
      @Override
      public List<String> columnNames() {
        List<String> names = new ArrayList<>(table.columnNames());
        names.removeAll(outsideDot);
        return names;
      }

      @Override
      public String resolve(String name) {
        return table.resolve(name);
      }

      @Override
      public ColumnType typeOf(String name, boolean usedAsText) {
        return table.typeOf(name, usedAsText);
      }
    };
  }
}
