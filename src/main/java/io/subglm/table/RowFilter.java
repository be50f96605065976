package io.subglm.table;

import java.io.Serializable;
import java.util.function.LongPredicate;

/** Tells a reader which rows are worth converting. It counts the others, or delivers them too. */
public interface RowFilter extends Serializable {
  /** The wanted rows of one file. */
  Positions positionsOf(RowOrigin origin);

  /** Whether its stretches are a small part of the table, so that a task can take on more of it. */
  default boolean isSparse() {
    return false;
  }

  /** A set of positions, which lies within stretches. A reader need not even count other rows. */
  interface Positions extends LongPredicate {
    /** The first position from this one on that is in a stretch. */
    default long nextStretch(long position) {
      return position;
    }

    /** The position after the stretch that holds this one. */
    default long endOfStretch(long position) {
      return Long.MAX_VALUE;
    }
  }
}
