package io.subglm.table;

import org.jspecify.annotations.Nullable;

/** A batch's numbers as entries of a dictionary, so that a function runs once for each entry. */
public final class CodedNumbers {
  /**
   * It never changes, so what is derived from it is cached by identity. It may have unused entries.
   */
  public final double[] dictionary;

  /** By row. The array is the batch's, and is refilled with it. */
  public final int[] entries;

  public CodedNumbers(double[] dictionary, int[] entries) {
    this.dictionary = dictionary;
    this.entries = entries;
  }

  /** Writes each row's element of a table that goes by entry, such as the dictionary. */
  public void gather(double[] table, int rows, double[] result) {
    for (int i = 0; i < rows; i++) {
      result[i] = table[entries[i]];
    }
  }

  /** Whether the other, which may be absent, has the very same dictionary. */
  public boolean sharesDictionary(@Nullable CodedNumbers other) {
    return other != null && other.dictionary == dictionary;
  }
}
