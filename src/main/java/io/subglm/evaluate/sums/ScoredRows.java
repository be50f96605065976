package io.subglm.evaluate.sums;

import io.subglm.table.RowBatch;

/** What the rows of one batch add to a {@link Cell}. */
public final class ScoredRows {
  /** Where each row stands in the batch that was read. */
  public final int[] source = new int[RowBatch.CAPACITY];

  public final double[] exposure = new double[RowBatch.CAPACITY];
  public final double[] actual = new double[RowBatch.CAPACITY];
  public final double[] expected = new double[RowBatch.CAPACITY];

  /** One more number to sum, such as the variance of actual, or a second model's expected. */
  public final double[] extra = new double[RowBatch.CAPACITY];

  /** Room for the numbers that the rows are next grouped by. */
  public final double[] numbers = new double[RowBatch.CAPACITY];

  public int size;
}
