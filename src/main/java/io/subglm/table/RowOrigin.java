package io.subglm.table;

/** The file that a batch of rows came from. */
public interface RowOrigin {
  /** The path relative to the input, unique within a table. It keys the random draws. */
  String relativeName();

  /**
   * Names the file and a place in it for a message, as in "a/b.csv, line 12". It may read the file
   * again, so it is called for few rows.
   */
  String describe(long position);

  /** Whether positions count the bytes of a text. Otherwise they count rows. */
  default boolean countsBytes() {
    return false;
  }
}
