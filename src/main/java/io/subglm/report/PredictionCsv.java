package io.subglm.report;

import io.subglm.error.InputException;
import io.subglm.predict.Scoring;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The layout of predict's files: the kept columns as they were read, then the numbers. */
public final class PredictionCsv implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Scoring plan;
  private final List<String> kept;

  public PredictionCsv(Scoring plan, List<String> kept) {
    this.plan = plan;
    this.kept = new ArrayList<>(kept);
    for (String name : kept) {
      if (plan.outputs().contains(name)) {
        throw new InputException(
            Option.KEEP.flag()
                + " cannot copy '"
                + name
                + "', since the output has a column of that name");
      }
    }
  }

  /** What to read: the model's columns, then the kept ones. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>(plan.columns());
    kept.forEach(name -> columns.add(new Column(name, ColumnType.RAW)));
    return columns;
  }

  public boolean hasOneColumn() {
    return kept.size() + plan.outputs().size() == 1;
  }

  public String header() {
    List<String> names = new ArrayList<>(kept);
    names.addAll(plan.outputs());
    return names.stream().map(Escape::csv).collect(Collectors.joining(",", "", "\n"));
  }

  /** One line for each row of a batch that has {@link #columns}. */
  public String lines(RowBatch batch, double[][] outputs) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < batch.size(); row++) {
      for (int j = batch.raw.length - kept.size(); j < batch.raw.length; j++) {
        text.append(Escape.csv(batch.raw[j][row])).append(',');
      }
      for (int k = 0; k < outputs.length; k++) {
        text.append(k == 0 ? "" : ",").append(Figures.exact(outputs[k][row]));
      }
      // Most readers would pass over a line with nothing on it.
      text.append(Double.isNaN(outputs[0][row]) && hasOneColumn() ? "\"\"\n" : "\n");
    }
    return text.toString();
  }
}
