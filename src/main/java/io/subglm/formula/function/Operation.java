package io.subglm.formula.function;

import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Optional;

/** R's arithmetic, comparisons and logic on columns. One-argument functions ignore the second. */
public enum Operation {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  POWER("^"),
  LOG("log"),
  LOG1P("log1p"),
  SQRT("sqrt"),
  EXP("exp"),
  ABS("abs"),
  EQUAL("=="),
  UNEQUAL("!="),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  AND("&"),
  OR("|"),
  NOT("!");

  private final String symbol;

  Operation(String symbol) {
    this.symbol = symbol;
  }

  public static Optional<Operation> of(String symbol) {
    return Arrays.stream(values()).filter(operation -> operation.symbol.equals(symbol)).findAny();
  }

  boolean isComparison() {
    return compareTo(EQUAL) >= 0 && compareTo(AT_LEAST) <= 0;
  }

  public boolean isLogical() {
    return compareTo(EQUAL) >= 0;
  }

  Expression on(Expression left, Expression right) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      double[] first = left.evaluate(batch);
      double[] second = right.evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        result[i] = apply(first[i], second[i]);
      }
      return result;
    };
  }

  double apply(double left, double right) {
    switch (this) {
      case ADD:
        return left + right;
      case SUBTRACT:
        return left - right;
      case MULTIPLY:
        return left * right;
      case DIVIDE:
        return left / right;
      case POWER:
        return Math.pow(left, right);
      case LOG:
        return Math.log(left);
      case LOG1P:
        return Math.log1p(left);
      case SQRT:
        return Math.sqrt(left);
      case EXP:
        return Math.exp(left);
      case ABS:
        return Math.abs(left);
      case EQUAL:
        return truth(left == right, left, right);
      case UNEQUAL:
        return truth(left != right, left, right);
      case LESS:
        return truth(left < right, left, right);
      case AT_MOST:
        return truth(left <= right, left, right);
      case GREATER:
        return truth(left > right, left, right);
      case AT_LEAST:
        return truth(left >= right, left, right);
      // As in R, NA & FALSE is FALSE and NA | TRUE is TRUE.
      case AND:
        return left == 0 || right == 0 ? 0 : truth(true, left, right);
      case OR:
        return Math.abs(left) > 0 || Math.abs(right) > 0 ? 1 : truth(false, left, right);
      default:
        return truth(left == 0, left, left);
    }
  }

  private static double truth(boolean holds, double left, double right) {
    return Double.isNaN(left) || Double.isNaN(right) ? Double.NaN : holds ? 1 : 0;
  }
}
