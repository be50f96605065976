package io.subglm.model;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Schema;
import io.subglm.settings.Words;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import java.util.List;
import java.util.Map;

/** The table as the fit saw it, so that a formula means the same for any later table. */
final class SavedSchema implements Schema {
  private final List<String> names;
  private final Map<String, ColumnType> types;

  SavedSchema(Fields model) {
    names = model.list("table_columns", String.class);
    Fields read = model.object("columns");
    types =
        read.each(name -> Words.parse(ColumnType.class, read.text(name), "the type of " + name));
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  @Override
  public String resolve(String name) {
    return names.get(ColumnNames.indexOf(names, name, "'table_columns'"));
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
