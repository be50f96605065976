package io.subglm.report;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Reads back the lines of a CSV file of our own. A line break in quotes stays in its line, as it
 * was written.
 */
final class CsvLines {
  private final Reader in;
  private final char[] buffer = new char[1 << 13];
  private int next;
  private int end;

  CsvLines(Reader in) {
    this.in = in;
  }

  /** The next line that is not empty, or null at the end. */
  @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    boolean quoted = false;
    while (next < end || refill()) {
      char c = buffer[next++];
      quoted ^= c == '"';
      if (quoted || (c != '\n' && c != '\r')) {
        line.append(c);
      } else if (line.length() > 0) {
        break;
      }
    }
    return line.length() == 0 ? null : line.toString();
  }

  private boolean refill() throws IOException {
    next = 0;
    end = in.read(buffer);
    return end > 0;
  }
}
