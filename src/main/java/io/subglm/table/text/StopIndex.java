package io.subglm.table.text;

import io.subglm.table.convert.ByteWords;

/**
 * The places of the separators and control characters in a run of whole lines. Finding them first
 * lets the processor work on several fields at once; where each search starts at the end of the one
 * before, it mostly waits.
 */
final class StopIndex {
  /** Longer lines are not indexed, to bound the memory. */
  private static final int LONGEST_RUN = 1 << 20;

  private static final long LOWS = 0x7F7F7F7F7F7F7F7FL;
  private static final long CONTROL_BIAS = 0x7272727272727272L;

  /**
   * Indexes into the buffer, in order, from the one before the first line to the last line's end.
   */
  int[] stops = new int[0];

  int count;

  /** The index after the last line that is covered. */
  int end;

  /** Covers the lines from {@code from} to the one that holds {@code last}, if they fit. */
  void build(byte[] bytes, int from, int last, int limit, byte separator) {
    end = ByteWords.lineEnd(bytes, last) + 1;
    end += bytes[end - 1] == '\r' && end < limit && bytes[end] == '\n' ? 1 : 0;
    if (end - from > LONGEST_RUN) {
      end = 0;
      return;
    }
    if (stops.length < end - from + 128) {
      stops = new int[2 * (end - from) + 128];
    }
    long separators = ByteWords.repeat(separator);
    stops[0] = from - 1;
    int found = 1;
    for (int at = from; at < end; at += 64) {
      found = append(bitmap(bytes, at, separators), at, stops, found);
    }
    while (stops[found - 1] >= end) {
      found--;
    }
    count = found;
  }

  /** One bit for each of 64 bytes: whether it is the separator, or below 14 as LF and CR are. */
  private static long bitmap(byte[] bytes, int at, long separators) {
    long bits = 0;
    for (int i = 0; i < 64; i += 8) {
      long word = ByteWords.word(bytes, at + i);
      long low = word & LOWS;
      long marks = ~((((low ^ separators) + LOWS) & (low + CONTROL_BIAS)) | word | LOWS);
      // The product gathers the eight top bits in its top byte.
      bits |= (marks * 0x0002040810204081L) >>> 56 << i;
    }
    return bits;
  }

  /** Writes in eights, past the true count, since a loop of uneven length is mispredicted. */
  private static int append(long bits, int at, int[] stops, int count) {
    int total = count + Long.bitCount(bits);
    do {
      for (int i = 0; i < 8; i++) {
        stops[count + i] = at + Long.numberOfTrailingZeros(bits);
        bits &= bits - 1;
      }
      count += 8;
    } while (bits != 0);
    return total;
  }
}
