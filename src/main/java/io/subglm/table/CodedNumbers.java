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

  /** Whether the entries are only a range, and not values that a writer has met. */
  public final boolean isGrid;

  /** With the dictionary of a file. */
  public CodedNumbers(double[] dictionary, int[] entries) {
    this(dictionary, entries, false);
  }

  private CodedNumbers(double[] dictionary, int[] entries, boolean isGrid) {
    this.dictionary = dictionary;
    this.entries = entries;
    this.isGrid = isGrid;
  }

  static CodedNumbers onGrid(double[] dictionary, int[] entries) {
    return new CodedNumbers(dictionary, entries, true);
  }

  /** The same rows, with a function of each entry. */
  public CodedNumbers mappedTo(double[] table) {
    return new CodedNumbers(table, entries, isGrid);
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
