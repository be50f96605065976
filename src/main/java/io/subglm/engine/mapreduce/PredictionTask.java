package io.subglm.engine.mapreduce;

import io.subglm.design.frame.Subset;
import io.subglm.error.InputException;
import io.subglm.evaluate.ColumnChanges;
import io.subglm.evaluate.ColumnList;
import io.subglm.evaluate.RowChoice;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.Table;
import io.subglm.io.columnar.CellType;
import io.subglm.io.parquet.KeptColumn;
import io.subglm.io.parquet.PredictionParquet;
import io.subglm.model.Model;
import io.subglm.predict.PredictionFormat;
import io.subglm.predict.Scoring;
import io.subglm.report.PredictionCsv;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What each task of {@code predict} does: the rows that it scores, and what it writes of them. */
final class PredictionTask implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final String ALL_COLUMNS = "*";

  /** The values of --output-format. */
  enum OutputFormat {
    CSV,
    PARQUET
  }

  final Scoring scoring;
  final PredictionFormat format;

  /** Whether a line of CSV has nothing beside the prediction. */
  final boolean hasOneColumn;

  final ColumnChanges changes;
  private final ColumnList columns = new ColumnList();
  private final @Nullable RowChoice subset;

  PredictionTask(Scoring scoring, Settings settings, Table table) {
    this.scoring = scoring;
    changes = new ColumnChanges(settings, scoring.columns(), FitInput.schemaOf(table), columns);
    String condition = settings.text(Option.SUBSET, "");
    subset =
        condition.isEmpty()
            ? null
            : new RowChoice(condition, Learnt.NOTHING, FitInput.schemaOf(table), columns);
    List<String> kept = keptNames(settings, table);
    List<String> names = new ArrayList<>(kept);
    names.addAll(scoring.outputs());
    boolean csv = settings.choice(Option.OUTPUT_FORMAT, OutputFormat.CSV) == OutputFormat.CSV;
    hasOneColumn = csv && names.size() == 1;
    format =
        csv
            ? new PredictionCsv(
                names,
                scoring.labels(),
                kept.stream().mapToInt(name -> columns.placeOf(name, ColumnType.RAW)).toArray())
            : new PredictionParquet(
                kept.stream().map(name -> typed(name, table)).collect(Collectors.toList()),
                scoring.outputs(),
                scoring.labels());
  }

  /** The columns that the options name, which help to find a header. */
  static Set<String> columnsNamed(Settings settings, Model model) {
    Set<String> names =
        Subset.columnNames(Formula.of(model.settings()), settings.text(Option.SUBSET, ""));
    names.addAll(ColumnChanges.columnNames(settings));
    names.addAll(settings.list(Option.KEEP));
    names.remove(ALL_COLUMNS);
    return names;
  }

  private List<String> keptNames(Settings settings, Table table) {
    Set<String> kept = new LinkedHashSet<>();
    for (String name : settings.list(Option.KEEP)) {
      kept.addAll(
          name.equals(ALL_COLUMNS) && !table.has(name)
              ? table.allColumnNames()
              : List.of(table.resolve(name)));
    }
    for (String name : kept) {
      // It refuses a nested column before any job runs.
      table.declaredType(name);
      if (scoring.outputs().contains(name)) {
        throw new InputException(
            Option.KEEP.flag()
                + " cannot copy '"
                + name
                + "', since the output has a column of that name");
      }
    }
    return new ArrayList<>(kept);
  }

  /** A column of plain text has the type that a factor of it would have in a fit. */
  private KeptColumn typed(String name, Table table) {
    Optional<CellType> declared = table.declaredType(name);
    ColumnType shown = declared.isPresent() ? ColumnType.TEXT : table.typeOf(name, true);
    if (shown == ColumnType.TEXT) {
      return new KeptColumn(
          name,
          columns.placeOf(name, ColumnType.RAW),
          declared.orElse(CellType.of(CellType.Kind.STRING)));
    }
    return new KeptColumn(
        name,
        columns.placeOf(name, shown),
        CellType.of(shown == ColumnType.LOGICAL ? CellType.Kind.BOOLEAN : CellType.Kind.DOUBLE));
  }

  /** What to read: the columns of the model and its changes, of the subset, and the kept ones. */
  List<Column> columns() {
    return columns.columns();
  }

  /** For one task: gives the rows of a batch that are to be scored. */
  UnaryOperator<RowBatch> newFilter(RowTally tally) {
    return subset == null ? UnaryOperator.identity() : subset.newFilter(tally);
  }
}
