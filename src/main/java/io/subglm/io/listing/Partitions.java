package io.subglm.io.listing;

import io.subglm.io.file.PercentEscapes;
import java.util.LinkedHashMap;
import java.util.Map;

/** Hive's {@code key=value} folders, which act as columns. */
public final class Partitions {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  private Partitions() {}

  /** The file's keys and values from the outermost folder in; a null is "". */
  public static Map<String, String> of(String folders) {
    Map<String, String> values = new LinkedHashMap<>();
    if (folders.indexOf('=') > 0) {
      for (String folder : folders.split("/", -1)) {
        int sign = folder.indexOf('=');
        if (sign > 0) {
          String value = folder.substring(sign + 1);
          values.put(
              PercentEscapes.decode(folder.substring(0, sign)),
              value.equals(NULL) ? "" : PercentEscapes.decode(value));
        }
      }
    }
    return values;
  }
}
