package io.subglm.io;

import org.jspecify.annotations.Nullable;

/** Values of one Parquet or ORC column as they are stored; a {@link CellType} gives the meaning. */
final class Cells {
  /** Integers, or the bits of floating-point numbers. */
  final long[] longs;

  /** A byte string is {@code data[i][from[i], to[i])}. */
  final byte[][] data;

  final int[] from;
  final int[] to;

  /** Valid only where {@link #hasNulls}. */
  final boolean[] nulls;

  boolean hasNulls;

  /** Where this is set, {@link #longs} are indexes into it. */
  @Nullable Cells dictionary;

  Cells(int capacity, boolean byteStrings) {
    longs = new long[capacity];
    nulls = new boolean[capacity];
    data = new byte[byteStrings ? capacity : 0][];
    from = new int[data.length];
    to = new int[data.length];
  }

  boolean holdsBytes() {
    return data.length > 0;
  }

  boolean isNull(int index) {
    return hasNulls && nulls[index];
  }
}
