package io.subglm.report.layout;

/** Keeps users' text as text in the files and commands that we write. */
public final class Escape {
  private Escape() {}

  /** For the content of an HTML or SVG element, or an attribute in quotes. */
  public static String markup(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ("<>&\"'".indexOf(c) >= 0) {
        escaped.append("&#").append((int) c).append(';');
      } else {
        // XML has no way to write most control characters.
        escaped.append(Character.isISOControl(c) && c != '\n' ? ' ' : c);
      }
    }
    return escaped.toString();
  }

  /** A CSV field that reads back as exactly this text. */
  public static String csv(String text) {
    boolean plain = text.equals(text.strip());
    for (int i = 0; plain && i < text.length(); i++) {
      plain = ",\"\r\n;\t".indexOf(text.charAt(i)) < 0;
    }
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /** A CSV field with an apostrophe before text that a spreadsheet would run as a formula. */
  public static String spreadsheet(String text) {
    String start = text.stripLeading();
    return csv(!start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0 ? "'" + text : text);
  }

  /** One word of a POSIX shell command. */
  public static String shell(String text) {
    return text.matches("[\\w./:,+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
