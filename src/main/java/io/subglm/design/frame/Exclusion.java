package io.subglm.design.frame;

import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.function.IntPredicate;

/** Usable rows that a fit leaves out, because only an infinite estimate would fit them. */
public interface Exclusion extends Serializable {
  /** Begins one task's work. */
  Finder finder();

  /** Finds the rows in batch after batch. */
  interface Finder {
    /** The test of a row's number in the batch, which is asked only for usable rows. */
    IntPredicate rowsOf(RowBatch batch, LevelKeys levelKeys);
  }
}
