package io.subglm.io.snapshot;

import java.io.IOException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;

/** Rows that a table has taken out of a file without rewriting it. */
public interface Deletion extends Serializable {
  /** The files that record them. */
  List<String> paths();

  /** Tells these rows from those of any other deletion in the same file. */
  default String identity() {
    return String.join(" ", new TreeSet<>(paths()));
  }

  /** Their number where the metadata gives it, and otherwise a guess. */
  long estimatedRows();

  /** Marks their positions, at least those in the piece that is about to be read. */
  void mark(BitSet deleted, DeletionReader reader) throws IOException;
}
