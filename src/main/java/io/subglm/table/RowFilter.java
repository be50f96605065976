package io.subglm.table;

import java.io.Serializable;
import java.util.function.LongPredicate;

/** Tells a reader which rows are worth converting. It counts the others, or delivers them too. */
public interface RowFilter extends Serializable {
  /** The test for the positions of one file. */
  LongPredicate positionsOf(RowOrigin origin);
}
