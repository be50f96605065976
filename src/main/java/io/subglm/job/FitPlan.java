package io.subglm.job;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.estimate.FitOptions;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.io.Table;
import io.subglm.sampling.PilotPlan;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** What the driver settles from the options and the head of the table, before any job runs. */
public final class FitPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  public final FitOptions options;
  public final ModelFrame frame;
  public final PilotPlan pilot;

  FitPlan(FitOptions options, ModelFrame frame, PilotPlan pilot) {
    this.options = options;
    this.frame = frame;
    this.pilot = pilot;
  }

  /** Lists the input and looks at its head. */
  public static Table openTable(Configuration conf, Settings settings) throws IOException {
    Set<String> names = Formula.parse(settings.required(Option.FORMULA)).names();
    if (settings.has(Option.WEIGHTS)) {
      names.add(settings.required(Option.WEIGHTS));
    }
    return Table.open(conf, settings, names);
  }

  public static FitPlan of(Configuration conf, FitOptions options, Table table) throws IOException {
    Formula formula = Formula.parse(options.settings.required(Option.FORMULA));
    ModelFrame frame =
        ModelFrame.forFit(
            formula, schemaOf(table), options.glm, options.settings.text(Option.WEIGHTS, ""));
    RowBatch head = new RowBatch(frame.columns());
    try (RowSource rows = table.rows(conf, frame.columns())) {
      if (!rows.next(head)) {
        throw new InputException(
            "the input has a header but no rows: " + options.settings.required(Option.INPUT));
      }
      return new FitPlan(options, frame, options.pilotPlan(frame, head, table.estimatedRows()));
    }
  }

  /** The plan for a second pilot, after the first had too few usable rows among its candidates. */
  public FitPlan widened(long usableRows) {
    return new FitPlan(options, frame, pilot.widened(usableRows));
  }

  static Schema schemaOf(Table table) {
    return new Schema() {
      @Override
      public List<String> columnNames() {
        return table.columnNames();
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
