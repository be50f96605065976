package io.subglm.formula.function;

import io.subglm.formula.learn.Findings;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;

/** What a call must know of all rows before it can be computed for one. */
public interface Question {
  /** The text of the call or expression that the answer is kept under. */
  String key();

  /** The expression that is asked about. */
  Syntax subject();

  /** Adds a batch's rows to the findings. */
  void gather(RowBatch batch, Findings findings);

  /** Adds what {@link #gather} has held back. */
  default void flush(Findings findings) {}

  /** What is known after a scan: the same as before, where one more is needed. */
  Learnt conclude(Findings findings, Learnt before);
}
