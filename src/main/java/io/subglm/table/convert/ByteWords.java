package io.subglm.table.convert;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Searches eight bytes at a time. A word holds its first byte lowest, and a search marks a byte by
 * setting its top bit. Arrays need {@link #PADDING} readable bytes after the data.
 */
public final class ByteWords {
  public static final int PADDING = 64;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;
  private static final long LINE_FEEDS = ONES * '\n';
  private static final long RETURNS = ONES * '\r';
  private static final long QUOTES = ONES * '"';

  private ByteWords() {}

  public static long word(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  /** A copy with the padding that the searches need. */
  public static byte[] padded(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length + PADDING);
  }

  public static boolean isLineEnd(int character) {
    return character == '\n' || character == '\r';
  }

  public static long repeat(byte character) {
    return ONES * (character & 0xFF);
  }

  /** The first LF or CR from {@code at} on. There must be one. */
  public static int lineEnd(byte[] bytes, int at) {
    while (true) {
      // One test finds every byte up to CR; tabs and the like are then told apart.
      long first = word(bytes, at);
      long second = word(bytes, at + 8);
      long low = ((first - ONES * 14) & ~first) | ((second - ONES * 14) & ~second);
      if ((low & TOPS) != 0) {
        long early = lineEnds(first);
        long late = lineEnds(second);
        if ((early | late) != 0) {
          int offset = firstMarked(early);
          return at + offset + (firstMarked(late) & -(offset >>> 3));
        }
      }
      at += 16;
    }
  }

  /** The first separator or line end from {@code at} on. */
  public static int fieldEnd(byte[] bytes, int at, long separators) {
    while (true) {
      long word = word(bytes, at);
      long marks = equal(word, separators) | lineEnds(word);
      if (marks != 0) {
        return at + firstMarked(marks);
      }
      at += 8;
    }
  }

  /** The first quote or line end from {@code at} on. */
  public static int quoteOrLineEnd(byte[] bytes, int at) {
    return fieldEnd(bytes, at, QUOTES);
  }

  /** The index of the first marked byte, or 8. */
  static int firstMarked(long marks) {
    return Long.numberOfTrailingZeros(marks) >>> 3;
  }

  private static long lineEnds(long word) {
    return equal(word, LINE_FEEDS) | equal(word, RETURNS);
  }

  /** Only the first mark is reliable: a borrow may mark bytes after it. */
  private static long equal(long word, long pattern) {
    long difference = word ^ pattern;
    return (difference - ONES) & ~difference & TOPS;
  }
}
