package io.subglm.formula.learn;

import io.subglm.table.CodedNumbers;
import org.jspecify.annotations.Nullable;

/** Counts rows by their entry of a dictionary, so that a statistic meets each value once. */
public final class EntryCounts {
  private @Nullable CodedNumbers counted;
  private long[] counts = new long[0];

  /** Whether these rows are the first with their dictionary. A {@link #flush} is then due. */
  public boolean isNew(CodedNumbers coded) {
    return !coded.sharesDictionary(counted);
  }

  /** Counts the rows of a batch that {@code rows} lists, or else its first {@code size}. */
  public void add(CodedNumbers coded, int @Nullable [] rows, int size) {
    if (counted == null) {
      counted = coded;
      counts = new long[coded.dictionary.length];
    }
    for (int i = 0; i < size; i++) {
      counts[coded.entries[rows == null ? i : rows[i]]]++;
    }
  }

  /** Hands the finite values over, and forgets them. */
  public void flush(Statistic statistic) {
    if (counted != null) {
      double[] values = new double[counts.length];
      int size = 0;
      for (int entry = 0; entry < counts.length; entry++) {
        if (counts[entry] > 0 && Double.isFinite(counted.dictionary[entry])) {
          values[size] = counted.dictionary[entry];
          counts[size++] = counts[entry];
        }
      }
      statistic.accept(values, counts, size);
      counted = null;
    }
  }
}
