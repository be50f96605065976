package io.subglm.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary for a column that comes without one. Ages, counts and exposures are small multiples
 * of a power of ten, so the multiples are the entries, and a row finds its own without a search.
 */
final class DecimalGrid {
  /** Whole numbers up to 32,767, or an exposure of three years with four decimals. */
  static final int MOST_STEPS = 1 << 15;

  /** A function of the dictionary runs for each step, which this many rows must have paid for. */
  private static final int ROWS_PER_STEP = 2;

  /** Adding it leaves the nearest whole number in a double's lowest bits. */
  private static final double ROUNDER = 0x1p52;

  private final int[] entries = new int[RowBatch.CAPACITY];

  /** k / scale for a power of two of steps k, and then NaN. */
  private double[] dictionary = {0, Double.NaN};

  private double scale = 1;
  private long rows;

  /** Each failure in a row doubles the rows that pass before the next try. */
  private long pause;

  private long nextTry;

  /** Null unless each of the values is missing, or is an entry to its last bit. */
  @Nullable CodedNumbers code(double[] values, int size) {
    rows += size;
    if (rows < nextTry) {
      return null;
    } else if (place(values, size) || (widen(values, size) && place(values, size))) {
      pause = 0;
      return CodedNumbers.onGrid(dictionary, entries);
    }
    pause = 2 * pause + size;
    nextTry = rows + pause;
    return null;
  }

  private boolean place(double[] values, int size) {
    double[] table = dictionary;
    int mask = table.length - 2;
    long differences = 0;
    for (int i = 0; i < size; i++) {
      int step = (int) Double.doubleToRawLongBits(values[i] * scale + ROUNDER) & mask;
      differences |= difference(table[step], values[i]);
      entries[i] = step;
    }
    return differences == 0 || placeMissing(values, size);
  }

  private boolean placeMissing(double[] values, int size) {
    for (int i = 0; i < size; i++) {
      if (Double.isNaN(values[i])) {
        entries[i] = dictionary.length - 1;
      } else if (difference(dictionary[entries[i]], values[i]) != 0) {
        return false;
      }
    }
    return true;
  }

  /** It tells −0 from 0, as a reciprocal would. */
  private static long difference(double left, double right) {
    return Double.doubleToRawLongBits(left) ^ Double.doubleToRawLongBits(right);
  }

  /** Turns to the least grid that has these values and the present one, if any is small enough. */
  private boolean widen(double[] values, int size) {
    double largest = dictionary[dictionary.length - 2];
    double finer = scale;
    for (int i = 0; i < size; i++) {
      double value = Double.isNaN(values[i]) ? 0 : values[i];
      while (difference(Math.abs(Math.rint(value * finer)) / finer, value) != 0) {
        finer *= 10;
        if (finer > MOST_STEPS) {
          return false;
        }
      }
      largest = Math.max(largest, value);
    }
    if (!(largest * finer < MOST_STEPS - 0.5)) {
      return false;
    }
    int steps = 2 * Integer.highestOneBit((int) Math.rint(largest * finer) | 1);
    if (rows < (long) ROWS_PER_STEP * steps) {
      return false;
    }
    scale = finer;
    dictionary = new double[steps + 1];
    Arrays.setAll(dictionary, step -> step < steps ? step / scale : Double.NaN);
    return true;
  }
}
