package io.subglm.report.effect;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Smooth;
import io.subglm.design.frame.Variable;
import io.subglm.formula.basis.Basis;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  private final Design design;
  private final ModelFrame frame;

  /** All that it stands for. */
  final List<Integer> variables = new ArrayList<>();

  /** By variable, as functions of the column. A copy that a task has been sent starts without. */
  private transient @Nullable Map<Integer, DoubleUnaryOperator> compiled;

  Dimension(Design design, int variable, int column) {
    this.variable = variable;
    this.column = column;
    this.design = design;
    frame = design.frame();

    Variable first = frame.variables().get(variable);
    levels = first.isFactor() && column == NO_COLUMN ? design.levelsOf(variable) : List.of();
    name =
        column == NO_COLUMN
            ? nameOfHeld(first.expression(), first)
            : frame.columns().get(column).name();
  }

  private String nameOfHeld(Syntax node, Variable of) {
    if (of.smooth().isPresent()) {
      return node.toString();
    } else if (of.basis().isEmpty()) {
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

  /** The frame's columns that it is computed from. */
  public IntStream sources() {
    return Arrays.stream(frame.columnsOf(frame.variables().get(variable)));
  }

  /** Of a number: the levels there of the factors that are functions of it, such as age > 40. */
  public List<Double> stepsAt(double value) {
    return variables.stream()
        .filter(v -> frame.variables().get(v).isFactor())
        .map(v -> held(v, value))
        .collect(Collectors.toList());
  }

  /** Of a number: whether the model has a prediction there. */
  public boolean admits(double value) {
    return variables.stream().allMatch(v -> Double.isFinite(held(v, value)));
  }

  /**
   * The number that the frame holds for one of the variables, where the dimension has a value. That
   * of a factor is its level's index.
   */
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
    Value value = frame.variables().get(v).compile(frame.compiler());
    Expression held =
        frame.variables().get(v).isFactor()
            ? TextOperations.read(
                value.texts(), label -> placeOf(label, design.levelsOf(v)), Double.NaN)
            : value.held();
    RowBatch row = new RowBatch(frame.columns().subList(0, column + 1), j -> j == column);
    row.end(1, 0);
    return x -> {
      row.numbers[column][0] = x;
      return held.evaluate(row)[0];
    };
  }

  private static double placeOf(String label, List<String> among) {
    return among.contains(label) ? among.indexOf(label) : Double.NaN;
  }

  /** A variable's levels or functions there, as {@link Design#partsOf} numbers them. */
  double[] parts(int v, double value) {
    double x = held(v, value);
    if (frame.variables().get(v).isFactor()) {
      double[] indicators = new double[design.levelsOf(v).size()];
      indicators[(int) x] = 1;
      return indicators;
    }
    return frame.variables().get(v).basis().map(basis -> expand(basis, x)).orElse(new double[] {x});
  }

  boolean isSmooth(int v) {
    return frame.variables().get(v).smooth().isPresent();
  }

  /** The smooth that a variable is, if that has two numbers. */
  Optional<Smooth> surfaceOf(int v) {
    return frame.variables().get(v).smooth().filter(Smooth::isSurface);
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
