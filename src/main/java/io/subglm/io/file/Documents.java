package io.subglm.io.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.model.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks values out of the JSON in which other programs describe their files. */
public final class Documents {
  private Documents() {}

  public static Object json(String text) throws IOException {
    return Json.read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  /** Null where the text is no JSON. */
  public static @Nullable Object jsonOrNull(String text) {
    try {
      return json(text);
    } catch (IOException notJson) {
      return null;
    }
  }

  /** The value at the end of a path of keys; null where it is absent or null. */
  public static @Nullable Object at(@Nullable Object document, String... path) {
    for (String key : path) {
      document = document instanceof Map ? ((Map<?, ?>) document).get(key) : null;
    }
    // Json reads a null as NaN.
    return document instanceof Double && ((Double) document).isNaN() ? null : document;
  }

  /** "" where it is absent. */
  public static String text(@Nullable Object document, String... path) {
    Object value = at(document, path);
    return value == null ? "" : value.toString();
  }

  /** Empty where it is absent. */
  public static List<?> items(@Nullable Object document, String... path) {
    Object value = at(document, path);
    return value instanceof List ? (List<?>) value : List.of();
  }
}
