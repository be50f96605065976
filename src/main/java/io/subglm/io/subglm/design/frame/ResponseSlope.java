package io.subglm.io.subglm.design.frame;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Operation;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The derivative of a response such as {@code log(y + 1)} by a column that it is computed from. */
public final class ResponseSlope {
  private final Compiler compiler;
  private final RowBatch batch;
  private final int column;

  private ResponseSlope(Compiler compiler, RowBatch batch, int column) {
    this.compiler = compiler;
    this.batch = batch;
    this.column = column;
  }

  /** The names of the columns in the response, in order of appearance. */
  public static List<String> columnsOf(ModelFrame frame) {
    return Arrays.stream(frame.columnsOf(frame.variables().get(frame.response())))
        .mapToObj(j -> frame.columns().get(j).name())
        .collect(Collectors.toList());
  }

  /** One slope for each row. The response is a number, and {@code name} is among its columns. */
  public static double[] of(ModelFrame frame, RowBatch batch, String name) {
    Variable response = frame.variables().get(frame.response());
    int column = frame.columnsOf(response)[columnsOf(frame).indexOf(name)];
    return new ResponseSlope(frame.compiler(), batch, column).slopes(response.value());
  }

  private double[] slopes(Syntax wrapped) {
    Syntax node = Compiler.unwrapped(wrapped);
    double[] slopes = new double[batch.size()];
    if (node.kind == Kind.NAME && compiler.columnOf(node) == column) {
      Arrays.fill(slopes, 1);
    } else if (!node.arguments.isEmpty() && !operationOf(node).isLogical()) {
      double[] left = compiler.compile(node.first()).evaluate(batch);
      double[] right = compiler.compile(node.last()).evaluate(batch);
      double[] leftSlopes = slopes(node.first());
      double[] rightSlopes = node.arguments.size() == 1 ? leftSlopes : slopes(node.last());
      Arrays.setAll(
          slopes,
          i ->
              node.arguments.size() == 1
                  ? ofFunction(operationOf(node), left[i]) * leftSlopes[i]
                  : ofOperator(
                      operationOf(node), left[i], leftSlopes[i], right[i], rightSlopes[i]));
    }
    return slopes;
  }

  private static Operation operationOf(Syntax node) {
    return Operation.of(node.text).orElseThrow();
  }

  private static double ofFunction(Operation function, double x) {
    switch (function) {
      case ADD:
        return 1;
      case SUBTRACT:
        return -1;
      case LOG:
        return 1 / x;
      case LOG1P:
        return 1 / (1 + x);
      case SQRT:
        return 0.5 / Math.sqrt(x);
      case EXP:
        return Math.exp(x);
      case ABS:
        return Math.signum(x);
      default:
        return Double.NaN;
    }
  }

  private static double ofOperator(
      Operation operator, double left, double leftSlope, double right, double rightSlope) {
    switch (operator) {
      case ADD:
        return leftSlope + rightSlope;
      case SUBTRACT:
        return leftSlope - rightSlope;
      case MULTIPLY:
        return leftSlope * right + left * rightSlope;
      case DIVIDE:
        return (leftSlope - left / right * rightSlope) / right;
      case POWER:
        return right * Math.pow(left, right - 1) * leftSlope
            + (rightSlope == 0 ? 0 : Math.pow(left, right) * Math.log(left) * rightSlope);
      default:
        return Double.NaN;
    }
  }
}
