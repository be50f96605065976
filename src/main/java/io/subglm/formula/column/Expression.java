package io.subglm.formula.column;

import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Computes a number for every row of a batch. NaN is missing, and logical values are 0 and 1. */
public interface Expression {
  /** The values, in an array that is valid until the next call and must not be changed. */
  double[] evaluate(RowBatch batch);

  /** The same values as entries of a dictionary, where they depend on one column that has one. */
  default @Nullable CodedNumbers coded(RowBatch batch) {
    return null;
  }

  static Expression constant(double value) {
    return new ConstantColumn(value);
  }

  /** The numbers of the batch's column that has this index. */
  static Expression column(int index) {
    return new Expression() {
      @Override
      public double[] evaluate(RowBatch batch) {
        return batch.numbers[index];
      }

      @Override
      public @Nullable CodedNumbers coded(RowBatch batch) {
        return batch.coded(index);
      }
    };
  }

  /** The function depends on nothing but its argument. */
  default Expression map(DoubleUnaryOperator function) {
    return new Mapped(this, function);
  }

  /** The function of this expression's value and the other's. */
  default Expression zip(Expression other, DoubleBinaryOperator function) {
    if (other instanceof ConstantColumn) {
      double right = ((ConstantColumn) other).value;
      return map(left -> function.applyAsDouble(left, right));
    } else if (this instanceof ConstantColumn) {
      double left = ((ConstantColumn) this).value;
      return other.map(right -> function.applyAsDouble(left, right));
    }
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
