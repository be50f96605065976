package io.subglm.model;

import io.subglm.design.encode.Design;
import io.subglm.settings.Words;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fields of model.json from which the fit's design is made again. */
final class SavedFrame {
  private SavedFrame() {}

  static void addTo(Map<String, Object> document, Design design) {
    document.put("levels", design.levels());
    Map<String, String> columns = new LinkedHashMap<>();
    design.frame().columns().forEach(column -> columns.put(column.name(), Words.of(column.type())));
    document.put("columns", columns);
    document.put("table_columns", design.frame().tableColumns());
  }
}
