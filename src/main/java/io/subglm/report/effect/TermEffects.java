package io.subglm.report.effect;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.Variable;
import io.subglm.model.Coefficient;
import io.subglm.model.Equation;
import io.subglm.model.Model;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * A model's terms, gathered by what they vary with. They add up to η less its intercept and
 * offsets.
 */
public final class TermEffects {
  /** In the order of the formula. */
  public final List<Effect> all;

  private final Model model;
  private final Equation equation;
  private final double[] beta;
  private final double[][] covariance;
  private final double critical;

  /** {@code useColumn} says which of the frame's columns may be a dimension. */
  TermEffects(Model model, Design design, Equation equation, IntPredicate useColumn) {
    this(model, design, equation, dimensionsOf(design, useColumn));
  }

  /**
   * Where a column is a dimension, all its functions vary with it, even factors such as age > 40.
   * The columns named in {@code numbers} are dimensions even where they have only such factors.
   */
  public static TermEffects withSteps(Model model, Design design, Set<String> numbers) {
    List<Dimension> byVariable = dimensionsOf(design, column -> true);
    for (int v = 0; v < byVariable.size(); v++) {
      int[] sources = byVariable.get(v).sources().toArray();
      if (byVariable.get(v).isFactor() && sources.length == 1) {
        Column source = design.frame().columns().get(sources[0]);
        if (source.type() == ColumnType.NUMBER
            && numbers.contains(source.name())
            && byVariable.stream().noneMatch(one -> one.column == sources[0])) {
          byVariable.set(v, new Dimension(design, v, sources[0]));
        }
      }
    }
    for (Dimension number : List.copyOf(byVariable)) {
      byVariable.replaceAll(
          own -> Arrays.equals(own.sources().toArray(), new int[] {number.column}) ? number : own);
    }
    return new TermEffects(model, design, Equation.of(model, design).get(0), byVariable);
  }

  private static List<Dimension> dimensionsOf(Design design, IntPredicate useColumn) {
    Map<Integer, Dimension> byColumn = new HashMap<>();
    List<Dimension> byVariable = new ArrayList<>();
    for (int v = 0; v < design.frame().predictorCount(); v++) {
      Dimension own =
          ofColumn(design, v)
              .filter(one -> useColumn.test(one.column))
              .orElse(new Dimension(design, v, Dimension.NO_COLUMN));
      byVariable.add(
          own.column == Dimension.NO_COLUMN
              ? own
              : byColumn.computeIfAbsent(own.column, column -> own));
    }

    return byVariable;
  }

  private TermEffects(Model model, Design design, Equation equation, List<Dimension> byVariable) {
    this.equation = equation;
    this.model = model;
    beta = model.beta();
    covariance = model.covariance();
    critical = model.criticalValue(0.95);
    for (int v = 0; v < byVariable.size(); v++) {
      byVariable.get(v).variables.add(v);
    }
    Map<Set<Dimension>, Effect> effects = new LinkedHashMap<>();
    for (int j : equation.columns().toArray()) {
      Map<Integer, Integer> parts = design.partsOf(j);
      Set<Dimension> dimensions =
          Effect.variablesOf(parts, byVariable).stream()
              .map(byVariable::get)
              .collect(Collectors.toCollection(LinkedHashSet::new));
      if (!dimensions.isEmpty()) {
        effects
            .computeIfAbsent(dimensions, fresh -> new Effect(List.copyOf(fresh)))
            .add(j, parts, byVariable);
      }
    }
    all = List.copyOf(effects.values());
  }

  /** For a number that is a function of one numeric column, and is missing where that is. */
  static Optional<Dimension> ofColumn(Design design, int v) {
    Variable variable = design.frame().variables().get(v);
    int[] columns = design.frame().columnsOf(variable);
    if (variable.isFactor()
        || columns.length != 1
        || design.frame().columns().get(columns[0]).type() != ColumnType.NUMBER) {
      return Optional.empty();
    }
    return Optional.of(new Dimension(design, v, columns[0]))
        .filter(dimension -> Double.isNaN(dimension.held(v, Double.NaN)));
  }

  /** x'β with the ends of its 95% interval, which are NaN where a coefficient has no error. */
  public double[] estimate(Map<Integer, Double> row) {
    int[] columns =
        row.keySet().stream()
            .filter(
                j ->
                    model.coefficients().get(equation.placeOf(j)).status()
                        != Coefficient.Status.ALIASED)
            .mapToInt(j -> j)
            .toArray();
    double[] x = Arrays.stream(columns).mapToDouble(row::get).toArray();
    Arrays.setAll(columns, j -> equation.placeOf(columns[j]));
    double value = 0;
    double variance = 0;
    for (int j = 0; j < x.length; j++) {
      value += x[j] * beta[columns[j]];
      for (int k = 0; k < x.length; k++) {
        variance += x[j] * covariance[columns[j]][columns[k]] * x[k];
      }
    }
    double margin = variance == 0 ? 0 : critical * Math.sqrt(Math.max(0, variance));
    return new double[] {value, value - margin, value + margin};
  }

  /** One row less another, without its zeros. */
  public static Map<Integer, Double> difference(
      Map<Integer, Double> row, Map<Integer, Double> reference) {
    Map<Integer, Double> difference = new TreeMap<>(row);
    reference.forEach((column, value) -> difference.merge(column, -value, Double::sum));
    difference.values().removeIf(value -> value == 0);
    return difference;
  }
}
