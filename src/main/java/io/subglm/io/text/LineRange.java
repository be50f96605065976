package io.subglm.io.text;

import io.subglm.io.file.BulkStream;
import io.subglm.io.file.OpenFile;
import io.subglm.table.convert.ByteWords;
import java.io.IOException;
import java.io.InputStream;

/**
 * The lines of a stream that start in a range of it. Ranges that tile a file therefore share out
 * its lines, each exactly once.
 */
final class LineRange extends BulkStream {
  /**
   * The bytes that are read at a time in search of a line's end. A chunk has four times as many.
   */
  private static final int LONG_LINE = 1024;

  private final InputStream source;
  private final long end;
  private long position;
  private boolean done;

  /** The source stands at {@code start}, where a line begins. */
  LineRange(InputStream source, long start, long end) {
    this.source = source;
    this.end = end;
    position = start;
    done = start >= end;
  }

  /** The offset of the first line that starts in [start, end), or else {@code end}. */
  static long firstLine(OpenFile file, long start, long end) throws IOException {
    byte[] chunk = new byte[LONG_LINE];
    for (long offset = start - 1; offset < end; offset += chunk.length) {
      int count = file.read(offset, chunk, 0, chunk.length);
      for (int i = 0; i < count; i++) {
        if (ByteWords.isLineEnd(chunk[i])) {
          return Math.min(end, offset + i + 1);
        }
      }
    }
    return end;
  }

  @Override
  protected int readSome(byte[] into, int at, int length) throws IOException {
    int count =
        done
            ? -1
            : source.read(
                into, at, (int) Math.min(length, Math.max(0, end - position) + LONG_LINE));
    if (count < 0) {
      return -1;
    }
    // The last line is the one that holds the range's last byte.
    for (long i = Math.max(0, end - 1 - position); i < count; i++) {
      if (ByteWords.isLineEnd(into[at + (int) i])) {
        done = true;
        return (int) i + 1;
      }
    }
    position += count;
    return count;
  }
}
