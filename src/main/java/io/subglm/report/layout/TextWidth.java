package io.subglm.report.layout;

/** How wide a drawing's text may come out. The reader's font is unknown, so this errs wide. */
public final class TextWidth {
  private TextWidth() {}

  /** In pixels, at the size of 12 and in a font as wide as DejaVu Sans. */
  public static double of(String text) {
    return text.codePoints().mapToDouble(TextWidth::ofCharacter).sum();
  }

  private static double ofCharacter(int character) {
    if (" .,:;()[]-/!'|fijlrtI".indexOf(character) >= 0) {
      return 5;
    } else if (character > 0xffff) {
      return 16;
    } else if (character > 0xff || "mwMW%@".indexOf(character) >= 0) {
      return 13;
    }
    return Character.isLowerCase(character) || Character.isDigit(character) ? 7.7 : 10.1;
  }

  /** The text, or as much as fits. Names differ most at their ends, so the middle goes. */
  public static String fit(String text, double width) {
    if (of(text) <= width) {
      return text;
    }
    int start = 0;
    int end = text.length();
    double left = width - of("…");
    for (boolean atEnd = true; ; atEnd = !atEnd) {
      int next = atEnd ? text.codePointBefore(end) : text.codePointAt(start);
      left -= ofCharacter(next);
      if (left < 0) {
        return text.substring(0, start) + "…" + text.substring(end);
      } else if (atEnd) {
        end -= Character.charCount(next);
      } else {
        start += Character.charCount(next);
      }
    }
  }
}
