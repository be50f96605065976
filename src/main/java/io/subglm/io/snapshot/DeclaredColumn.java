package io.subglm.io.snapshot;

import io.subglm.error.InputException;
import io.subglm.io.columnar.CellParser;
import io.subglm.io.columnar.CellType;
import io.subglm.table.Texts;
import io.subglm.table.convert.ColumnProfile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A column of a table's schema, and what the files may call it. */
public final class DeclaredColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  public final String name;
  public final CellType type;

  /** Its field id, or its place from 1 where the files are matched by place. */
  final int id;

  final List<String> storedNames;

  /** The text of its value in a file from before it was added. */
  public final @Nullable String initialValue;

  public DeclaredColumn(
      String name,
      CellType type,
      int id,
      Collection<String> storedNames,
      @Nullable String initialValue) {
    this.name = name;
    this.type = type;
    this.id = id;
    this.storedNames = new ArrayList<>(storedNames);
    this.initialValue = initialValue;
  }

  /** The text that a cell would have for a partition's value, as a table has written it. */
  public String partitionValue(String written, String table) {
    try {
      return CellParser.canonical(type, written);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          table + " has a partition " + name + "=" + Texts.show(written) + ", which is no " + type,
          e);
    }
  }

  /** All that decides which values a file gives it. */
  public String identity() {
    return id + " " + new TreeSet<>(storedNames) + " " + type + " " + initialValue;
  }

  public ColumnProfile profile() {
    return type.kind == CellType.Kind.UNUSABLE
        ? ColumnProfile.unusable(objection())
        : type.profile();
  }

  /** Why a column of an UNUSABLE type cannot be read. */
  public String objection() {
    return "column " + Texts.show(name) + " of the table " + type.objection;
  }
}
