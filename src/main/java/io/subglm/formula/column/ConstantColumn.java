package io.subglm.formula.column;

import io.subglm.table.RowBatch;
import java.util.Arrays;

/** The same number for every row. */
final class ConstantColumn implements Expression {
  final double value;
  private final double[] values = new double[RowBatch.CAPACITY];

  ConstantColumn(double value) {
    this.value = value;
    Arrays.fill(values, value);
  }

  @Override
  public double[] evaluate(RowBatch batch) {
    return values;
  }
}
