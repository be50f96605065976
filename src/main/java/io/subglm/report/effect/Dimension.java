package io.subglm.report.effect;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.basis.Basis;
import io.subglm.formula.column.Expression;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What an effect varies with: a factor, a column of the table with all the terms that are functions
 * of it, or else a number of the model frame, such as the hour(date) of ns(hour(date), 4).
 */
public final class Dimension implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The {@link #column} of a dimension that is one variable of the frame. */
  public static final int NO_COLUMN = -1;

  public final String name;

  /** Empty for a number. A value of a factor is the index of its level. */
  public final List<String> levels;

  /** Among the frame's columns. */
  public final int column;

  /** The first that it stands for. */
  public final int variable;

  private final ModelFrame frame;

  /** By variable, as functions of the column. A copy that a task has been sent starts without. */
  private transient @Nullable Map<Integer, DoubleUnaryOperator> compiled;

  Dimension(Design design, int variable, int column) {
    this.variable = variable;
    this.column = column;
    frame = design.frame();

    Variable first = frame.variables().get(variable);
    levels = first.isFactor() ? design.levelsOf(variable) : List.of();
    name =
        column == NO_COLUMN
            ? nameOfHeld(first.expression(), first)
            : frame.columns().get(column).name();
  }

  private String nameOfHeld(Syntax node, Variable of) {
    if (of.basis().isEmpty()) {
      return of.name();
    } else if (node.kind == Syntax.Kind.PARENTHESES || node.isCall("I")) {
      return nameOfHeld(node.first(), of);
    }
    return node.text.matches("ns|bs|poly|scale")
        ? frame.compiler().argumentsOf(node).syntax("x").toString()
        : of.name();
  }

  public boolean isFactor() {
    return !levels.isEmpty();
  }

  /** The number that the frame holds for one of the variables, where the dimension has a value. */
  double held(int v, double value) {
    if (column == NO_COLUMN) {
      return value;
    }
    if (compiled == null) {
      compiled = new HashMap<>();
    }
    return compiled.computeIfAbsent(v, this::compile).applyAsDouble(value);
  }

  private DoubleUnaryOperator compile(int v) {
    Expression held = frame.compiler().compile(frame.variables().get(v).expression()).held();
    RowBatch row = new RowBatch(frame.columns().subList(0, column + 1));
    row.end(1, 0);
    return x -> {
      row.numbers[column][0] = x;
      return held.evaluate(row)[0];
    };
  }

  /** A variable's levels or functions there, as {@link Design#partsOf} numbers them. */
  double[] parts(int v, double value) {
    if (isFactor()) {
      double[] indicators = new double[levels.size()];
      indicators[(int) value] = 1;
      return indicators;
    }
    double x = held(v, value);
    return frame.variables().get(v).basis().map(basis -> expand(basis, x)).orElse(new double[] {x});
  }

  private static double[] expand(Basis basis, double x) {
    double[][] values = new double[basis.slots()][1];
    int[][] columns = new int[basis.slots()][1];
    basis.expand(new double[] {x}, 1, values, columns);
    double[] functions = new double[basis.columns()];
    for (int s = 0; s < values.length; s++) {
      functions[columns[s][0]] = values[s][0];
    }
    return functions;
  }
}
