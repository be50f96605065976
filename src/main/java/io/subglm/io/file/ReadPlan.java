package io.subglm.io.file;

import io.subglm.table.Column;
import io.subglm.table.RowFilter;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a task needs to know besides its pieces: the same for every file of a table. */
public final class ReadPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  public final TextOptions options;

  /** The columns as they were asked for. */
  public final List<Column> columns;

  /** By column: its name in the table, and its decimal mark. */
  public final List<String> names;

  public final List<DecimalMark> marks;

  /** The separator of the file that settled the marks. */
  public final byte separator;

  public final boolean multiline;

  /** Null where every row is wanted. */
  public final @Nullable RowFilter filter;

  public ReadPlan(
      TextOptions options,
      List<Column> columns,
      List<String> names,
      List<DecimalMark> marks,
      byte separator,
      boolean multiline,
      @Nullable RowFilter filter) {
    this.filter = filter;
    this.options = options;
    this.columns = new ArrayList<>(columns);
    this.names = names;
    this.marks = marks;
    this.separator = separator;
    this.multiline = multiline;
  }
}
