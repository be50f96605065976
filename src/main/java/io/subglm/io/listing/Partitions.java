package io.subglm.io.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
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
              unescape(folder.substring(0, sign)), value.equals(NULL) ? "" : unescape(value));
        }
      }
    }
    return values;
  }

  /** Hive writes %2F for a slash, and leaves a plus sign as it is. */
  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEscaped) {
      return text;
    }
  }
}
