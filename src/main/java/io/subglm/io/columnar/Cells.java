package io.subglm.io.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** Values of one Parquet or ORC column as they are stored; a {@link CellType} gives the meaning. */
public final class Cells {
  /** Integers, or the bits of floating-point numbers. */
  public final long[] longs;

  /** Where a timestamp is stored in two parts, the nanoseconds beyond its whole seconds. */
  public final int[] nanos;

  /** A byte string is {@code data[i][from[i], to[i])}. */
  public final byte[][] data;

  public final int[] from;
  public final int[] to;

  /** Valid only where {@link #hasNulls}. */
  public final boolean[] nulls;

  public boolean hasNulls;

  /** Where this is set, {@link #longs} are indexes into it. */
  public @Nullable Cells dictionary;

  public Cells(int capacity, boolean byteStrings) {
    longs = new long[capacity];
    nanos = new int[capacity];
    nulls = new boolean[capacity];
    data = new byte[byteStrings ? capacity : 0][];
    from = new int[data.length];
    to = new int[data.length];
  }

  public boolean holdsBytes() {
    return data.length > 0;
  }

  public boolean isNull(int index) {
    return hasNulls && nulls[index];
  }

  /** A byte string as text; "" for a null. */
  public String string(int index) {
    if (isNull(index)) {
      return "";
    }
    return dictionary != null
        ? dictionary.string((int) longs[index])
        : new String(data[index], from[index], to[index] - from[index], UTF_8);
  }
}
