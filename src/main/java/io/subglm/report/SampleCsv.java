package io.subglm.report;

import io.subglm.design.frame.ModelFrame;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The layout of sample.csv: the table's columns in their order, then 1/p. The model's columns are
 * written as the fit understood them, so that R reads them alike, and the others as they were.
 */
public final class SampleCsv implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What to read: the model's columns, then the others. */
  private final List<Column> columns;

  private final List<String> names = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();

  public SampleCsv(ModelFrame frame, boolean withOtherColumns) {
    columns = new ArrayList<>(frame.columns());
    List<String> used = new ArrayList<>();
    columns.forEach(column -> used.add(column.name()));
    for (String name : frame.tableColumns()) {
      if (used.contains(name)) {
        names.add(name);
        places.add(used.indexOf(name));
      } else if (withOtherColumns) {
        names.add(name);
        places.add(columns.size());
        columns.add(new Column(name, ColumnType.RAW));
      }
    }
    String weight = "sample_weight";
    while (!ColumnNames.fits(names, weight).isEmpty()) {
      weight += "_";
    }
    names.add(weight);
  }

  public List<Column> columns() {
    return List.copyOf(columns);
  }

  public String header() {
    List<String> fields = new ArrayList<>(names);
    fields.replaceAll(Escape::csv);
    return String.join(",", fields) + "\n";
  }

  /** Adds the line of a row that was drawn from a batch that has {@link #columns}. */
  public void append(StringBuilder text, RowBatch batch, int row, double probability) {
    for (int j : places) {
      text.append(field(batch, j, row)).append(',');
    }
    text.append(Figures.exact(1 / probability)).append('\n');
  }

  private String field(RowBatch batch, int j, int row) {
    switch (columns.get(j).type()) {
      case RAW:
        return Escape.csv(batch.raw[j][row]);
      case TEXT:
        int code = batch.codes[j][row];
        return code == Labels.MISSING ? "" : Escape.csv(batch.labels[j].get(code));
      case LOGICAL:
        double value = batch.numbers[j][row];
        return Double.isNaN(value) ? "" : value == 1 ? "TRUE" : "FALSE";
      default:
        return Figures.exact(batch.numbers[j][row]);
    }
  }
}
