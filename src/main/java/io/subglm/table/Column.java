package io.subglm.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A column that a reader is asked for. One name may be asked for twice, once as RAW. */
public final class Column implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final ColumnType type;

  public Column(String name, ColumnType type) {
    this.name = name;
    this.type = type;
  }

  /** The place of a column in a list, or −1. */
  public static int placeIn(List<Column> columns, Column wanted) {
    return IntStream.range(0, columns.size())
        .filter(j -> columns.get(j).name.equals(wanted.name) && columns.get(j).type == wanted.type)
        .findFirst()
        .orElse(-1);
  }

  /** The first list's columns, and then those of the second that it lacks. */
  public static List<Column> union(List<Column> first, List<Column> second) {
    List<Column> all = new ArrayList<>(first);
    for (Column column : second) {
      if (placeIn(all, column) < 0) {
        all.add(column);
      }
    }
    return all;
  }

  public String name() {
    return name;
  }

  public ColumnType type() {
    return type;
  }
}
