package io.subglm.io.file;

import io.subglm.table.Column;
import io.subglm.table.RowFilter;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a task needs to know besides its pieces: the same for every file of a table. */
public final class ReadPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  public final TextOptions options;

  /** The columns as they were asked for. */
  public final List<Column> columns = new ArrayList<>();

  /** By column: its name in the table, and its decimal mark. */
  public final List<String> names = new ArrayList<>();

  public final List<DecimalMark> marks = new ArrayList<>();

  /** The separator of the file that settled the marks. */
  public final byte separator;

  /** Whether the table's head showed line breaks inside quotes, and quotes after a backslash. */
  public final boolean multiline;

  public final boolean backslash;

  /** Null where every row is wanted. */
  public final @Nullable RowFilter filter;

  /** The names of the columns whose numbers are levels. */
  private final Set<String> levelColumns = new HashSet<>();

  public ReadPlan(
      TextOptions options,
      byte separator,
      boolean multiline,
      boolean backslash,
      @Nullable RowFilter filter) {
    this.options = options;
    this.separator = separator;
    this.multiline = multiline;
    this.backslash = backslash;
    this.filter = filter;
  }

  public void add(Column column, String name, DecimalMark mark, boolean holdsLevels) {
    columns.add(column);
    names.add(name);
    marks.add(mark);
    if (holdsLevels) {
      levelColumns.add(name);
    }
  }

  /** A new filler for each column. */
  public List<ColumnFiller> fillers() {
    List<ColumnFiller> fillers = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      fillers.add(new ColumnFiller(j, new Column(names.get(j), columns.get(j).type()), options));
      if (levelColumns.contains(names.get(j))) {
        fillers.get(j).holdLevels();
      }
    }
    return fillers;
  }
}
