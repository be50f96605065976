package io.subglm.formula.column;

import io.subglm.table.RowBatch;

/** Computes a text for every row of a batch. {@link TextOperations} makes and combines them. */
public interface TextExpression {
  /** The texts, which are valid until the next call and must not be changed. */
  CodedTexts evaluate(RowBatch batch);
}
