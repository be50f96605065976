package io.subglm.table.text;

import io.subglm.error.InputException;
import io.subglm.table.RowOrigin;
import io.subglm.table.convert.ByteWords;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A window on a stream that ends with a whole line, so that a search for a line end needs no other
 * bound. It serves one stream after another.
 */
public final class LineBuffer {
  /** The longest row, in bytes. It keeps an unclosed quote from filling the heap. */
  public static final int LONGEST_ROW = 16 << 20;

  byte[] bytes;

  /** The index after the last line end. */
  int limit;

  private int filled;
  private long firstPosition;
  private InputStream stream = InputStream.nullInputStream();
  private boolean ended = true;

  public LineBuffer(int capacity) {
    bytes = new byte[capacity + ByteWords.PADDING];
  }

  void start(InputStream lines, long position) {
    stream = lines;
    firstPosition = position;
    limit = 0;
    filled = 0;
    ended = false;
  }

  long positionOf(int index) {
    return firstPosition + index;
  }

  /** Moves the bytes from {@code keep} on to index 0 and adds lines. False if there are no more. */
  boolean refill(int keep, RowOrigin origin) throws IOException {
    System.arraycopy(bytes, keep, bytes, 0, filled - keep);
    firstPosition += keep;
    filled -= keep;
    limit -= keep;
    while (!ended) {
      if (filled == bytes.length - ByteWords.PADDING) {
        if (filled >= LONGEST_ROW) {
          throw rowTooLong(origin.describe(firstPosition));
        }
        bytes = Arrays.copyOf(bytes, Math.min(2 * filled, LONGEST_ROW) + ByteWords.PADDING);
      }
      int searched = filled;
      int room = bytes.length - ByteWords.PADDING - filled;
      int count = stream.readNBytes(bytes, filled, room);
      filled += count;
      ended = count < room;
      if (ended && filled > limit && !ByteWords.isLineEnd(bytes[filled - 1])) {
        bytes[filled++] = '\n';
      }
      for (int end = filled; end > searched; end--) {
        if (ByteWords.isLineEnd(bytes[end - 1])) {
          limit = end;
          return true;
        }
      }
    }
    return false;
  }

  public static InputException rowTooLong(String place) {
    return new InputException(
        place
            + ": a row is longer than the limit of 16 MB; a quote may be unclosed, or the file may"
            + " not be a table");
  }
}
