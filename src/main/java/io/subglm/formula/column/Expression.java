package io.subglm.formula.column;

import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Computes a number for every row of a batch. NaN is missing, and logical values are 0 and 1. */
public interface Expression {
  /** The values, in an array that is valid until the next call and must not be changed. */
  double[] evaluate(RowBatch batch);

  static Expression constant(double value) {
    double[] values = new double[RowBatch.CAPACITY];
    Arrays.fill(values, value);
    return batch -> values;
  }

  default Expression map(DoubleUnaryOperator function) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      double[] values = evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        result[i] = function.applyAsDouble(values[i]);
      }
      return result;
    };
  }

  /** The function of this expression's value and the other's. */
  default Expression zip(Expression other, DoubleBinaryOperator function) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      double[] left = evaluate(batch);
      double[] right = other.evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        result[i] = function.applyAsDouble(left[i], right[i]);
      }
      return result;
    };
  }

  /** {@code yes} where this expression is true, {@code no} where it is false, and else missing. */
  default Expression choose(Expression yes, Expression no) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      double[] tests = evaluate(batch);
      double[] ifTrue = yes.evaluate(batch);
      double[] ifFalse = no.evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        double chosen = tests[i] == 0 ? ifFalse[i] : ifTrue[i];
        result[i] = Double.isNaN(tests[i]) ? Double.NaN : chosen;
      }
      return result;
    };
  }
}
