package io.subglm.model;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Schema;
import io.subglm.settings.Words;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The table as the fit saw it, so that a formula means the same for any later table. */
final class SavedSchema implements Schema {
  private final List<String> names;
  private final Map<String, ColumnType> types;

  /** With the column of --by, which a dot leaves out and the weights may use. */
  private final List<String> known;

  SavedSchema(Fields model) {
    names = model.list("table_columns", String.class);
    Fields read = model.object("columns");
    types =
        read.each(name -> Words.parse(ColumnType.class, read.text(name), "the type of " + name));
    known = new ArrayList<>(names);
    types.keySet().stream().filter(name -> !names.contains(name)).forEach(known::add);
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  @Override
  public String resolve(String name) {
    return known.get(ColumnNames.indexOf(known, name, "'table_columns'"));
  }

  @Override
  public ColumnType typeOf(String name, boolean usedAsText) {
    ColumnType type = types.get(name);
    if (type == null || type == ColumnType.RAW) {
      throw new InputException("the type of " + name + " is missing");
    }
    return type;
  }
}
