package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import java.util.List;

/** What a formula needs to know of a table. */
public interface Schema {
  /** The columns that a dot stands for, with the response still among them. */
  List<String> columnNames();

  /** Whether one of those has this name, in any letter case. */
  default boolean has(String name) {
    return !ColumnNames.fits(columnNames(), name).isEmpty();
  }

  /** The table's spelling of a name; an {@link InputException} if there is no such column. */
  String resolve(String name);

  /** NUMBER, LOGICAL or TEXT. {@code usedAsText} says that the formula would accept text. */
  ColumnType typeOf(String name, boolean usedAsText);
}
