package io.subglm.formula.function;

import io.subglm.table.RowBatch;

/** Computes a number for every row of a batch. NaN is missing, and logical values are 0 and 1. */
public interface Expression {
  /** The values, in an array that is valid until the next call and must not be changed. */
  double[] evaluate(RowBatch batch);
}
