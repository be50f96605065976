package io.subglm.evaluate;

import io.subglm.formula.syntax.Schema;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The columns that several readers of one scan need, each of them once. */
public final class ColumnList implements Serializable {
  private static final long serialVersionUID = 1L;

  final List<Column> all = new ArrayList<>();

  public ColumnList() {}

  /** A list that begins with these columns, in their places. */
  public ColumnList(List<Column> first) {
    all.addAll(first);
  }

  public List<Column> columns() {
    return Collections.unmodifiableList(all);
  }

  /** The places of a model's columns, which keep the types that they had in its fit. */
  public int[] placesOf(List<Column> wanted, Schema schema) {
    return wanted.stream()
        .mapToInt(column -> placeOf(schema.resolve(column.name()), column.type()))
        .toArray();
  }

  /** The place of a column, which is added if it is new. */
  public int placeOf(String name, ColumnType type) {
    for (int j = 0; j < all.size(); j++) {
      if (all.get(j).name().equals(name) && all.get(j).type() == type) {
        return j;
      }
    }
    all.add(new Column(name, type));
    return all.size() - 1;
  }

  /** The same with the type that an earlier reader gave it, or else the table's. */
  public int placeOf(String name, Schema schema, boolean usedAsText) {
    String resolved = schema.resolve(name);
    return IntStream.range(0, all.size())
        .filter(j -> all.get(j).name().equals(resolved))
        .findFirst()
        .orElseGet(() -> placeOf(resolved, schema.typeOf(resolved, usedAsText)));
  }
}
