package io.subglm.margins;

import io.subglm.design.frame.ModelFrame;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.BitSet;
import java.util.Set;

/** How the expressions of a saved model depend on its columns. */
final class Dependence {
  /**
   * The functions without jumps, whose slopes the compiler knows. For any other it gives the slope
   * zero, which would hide the column's effect.
   */
  private static final Set<String> CONTINUOUS =
      Set.of(
          "(",
          "I",
          "+",
          "-",
          "*",
          "/",
          "^",
          "log",
          "log1p",
          "log2",
          "log10",
          "exp",
          "expm1",
          "sqrt",
          "abs",
          "sin",
          "cos",
          "pmin",
          "pmax",
          "ifelse",
          "as.numeric",
          "ns",
          "bs",
          "poly",
          "scale");

  private static final Set<String> KEEPING_LEVELS = Set.of("factor", "as.factor", "relevel", "I");

  private final ModelFrame frame;

  Dependence(ModelFrame frame) {
    this.frame = frame;
  }

  /** The columns that an expression moves with. What was learnt, such as mean(x), stays fixed. */
  BitSet columnsOf(Syntax node) {
    BitSet columns = new BitSet();
    if (node.kind == Kind.NAME) {
      columns.set(frame.columnsOf(node)[0]);
    } else if (!frame.compiler().isConstant(node)) {
      node.arguments.forEach(argument -> columns.or(columnsOf(argument)));
    }
    return columns;
  }

  /** Whether it is a number that has no jump as the column moves. A condition is no number. */
  boolean isContinuous(Syntax node, int column) {
    if (!columnsOf(node).get(column)) {
      return true;
    }
    Type type = frame.compiler().compile(node).type;
    return (type == Type.NUMBER || type == Type.BASIS)
        && (node.kind == Kind.NAME || CONTINUOUS.contains(node.text))
        && !(node.isCall("ifelse") && columnsOf(argumentsOf(node).syntax("test")).get(column))
        && node.arguments.stream().allMatch(argument -> isContinuous(argument, column));
  }

  /** Whether a factor's levels are the values of one column. */
  boolean keepsValues(Syntax node) {
    return node.kind == Kind.NAME
        || (node.kind == Kind.CALL
            && KEEPING_LEVELS.contains(node.text)
            && !argumentsOf(node).has("labels")
            && keepsValues(argumentsOf(node).syntax("x")));
  }

  private Call argumentsOf(Syntax node) {
    return frame.compiler().argumentsOf(node);
  }
}
