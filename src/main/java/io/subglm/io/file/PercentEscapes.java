package io.subglm.io.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;

/** The %2F of Hive's folder names and of URIs. */
public final class PercentEscapes {
  private PercentEscapes() {}

  /** A plus sign stays as it is, and so does a text that was not escaped. */
  public static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEscaped) {
      return text;
    }
  }
}
