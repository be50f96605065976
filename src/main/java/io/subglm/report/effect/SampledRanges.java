package io.subglm.report.effect;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.Variable;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.basis.Basis;
import io.subglm.sampling.SampleBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where a fit's numbers lie. The sample holds rows of the design and no longer the table's columns,
 * so a range is traced back through the basis, and then through the variable's function.
 */
final class SampledRanges {
  /** The elements of the design matrix that are looked at. */
  private static final int MOST_ELEMENTS = 2_000_000;

  /** A value below this share of its column's largest may be a zero that centring has blurred. */
  private static final double ROUNDING = 1e-9;

  /** A function is probed at ±10^(k/4) up to this k, and at 0. */
  private static final int PROBES = 72;

  private static final int BISECTIONS = 80;

  /** By column of the design, estimated for all rows. */
  final double[] means;

  private final Design design;
  private final List<double[]> rows = new ArrayList<>();
  private final Map<Integer, double[]> byVariable = new HashMap<>();
  private final Map<Integer, double[]> byColumn = new HashMap<>();

  SampledRanges(FitResult result) {
    design = result.problem.design;
    Preconditioner preconditioner = result.problem.preconditioner.ofColumns();
    double[] sums = new double[design.size()];
    double count = 0;
    long stride =
        1
            + result.last.rowsForPlots.stream().mapToLong(SampleBatch::size).sum()
                * design.size()
                / MOST_ELEMENTS;
    long seen = 0;
    for (SampleBatch batch : result.last.rowsForPlots) {
      for (int i = 0; i < batch.size(); i++) {
        addRow(batch.rows, i, batch.inverseProbabilities[i], sums);
        count += batch.inverseProbabilities[i];
        if (seen++ % stride == 0) {
          double[] row = new double[sums.length];
          addRow(batch.rows, i, 1, row);
          rows.add(preconditioner.toDesignRow(row));
        }
      }
    }
    double total = count;
    means =
        preconditioner.toDesignRow(
            Arrays.stream(sums).map(sum -> total > 0 ? sum / total : 0).toArray());
    for (int v = 0; v < design.frame().predictorCount(); v++) {
      int variable = v;
      heldRange(v).ifPresent(range -> add(variable, range));
    }
  }

  static void addRow(DesignBatch batch, int row, double factor, double[] sums) {
    for (int k = 0; k < batch.dense.length; k++) {
      sums[batch.denseColumns[k]] += factor * batch.dense[k][row];
    }
    for (int s = 0; s < batch.sparseValues.length; s++) {
      sums[batch.sparseColumns[s][row]] += factor * batch.sparseValues[s][row];
    }
  }

  private void add(int v, double[] range) {
    byVariable.put(v, range);
    TermEffects.ofColumn(design, v)
        .ifPresent(
            dimension ->
                preimage(x -> dimension.held(v, x), range)
                    .ifPresent(
                        found ->
                            byColumn.merge(
                                dimension.column,
                                found,
                                (a, b) ->
                                    new double[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])})));
  }

  /** Whether the sample shows a plain number to be 0 or 1 in every row. */
  boolean isIndicator(Dimension number) {
    double[] range = byVariable.get(number.variable);
    if (range == null
        || number.variables.size() > 1
        || design.frame().variables().get(design.frame().ownerOf(number.variable)).isExpanded()
        || !(Math.abs(range[0] - number.held(number.variable, 0))
                + Math.abs(range[1] - number.held(number.variable, 1))
            <= ROUNDING)) {
      return false;
    }
    return IntStream.range(0, design.size())
        .filter(j -> design.partsOf(j).keySet().equals(Set.of(number.variable)))
        .anyMatch(
            j ->
                rows.stream()
                    .allMatch(
                        row ->
                            Math.min(Math.abs(row[j] - range[0]), Math.abs(row[j] - range[1]))
                                <= ROUNDING));
  }

  boolean knowsColumn(int column) {
    return byColumn.containsKey(column);
  }

  /** The least and the greatest value, where the sample shows them. */
  Optional<double[]> of(Dimension number) {
    return Optional.ofNullable(
        number.column == Dimension.NO_COLUMN
            ? byVariable.get(number.variable)
            : byColumn.get(number.column));
  }

  /**
   * A spline's or a smooth's boundary knots, or else the range in a term that has no other number.
   */
  private Optional<double[]> heldRange(int v) {
    List<Variable> variables = design.frame().variables();
    int owner = design.frame().ownerOf(v);
    if (variables.get(owner).smooth().isPresent()) {
      return Optional.of(variables.get(owner).smooth().get().basis().range(owner == v ? 0 : 1));
    }
    Optional<Basis> basis = variables.get(v).basis();
    double[] breaks =
        basis.map(one -> one.combination(new double[one.columns()]).breaks).orElse(new double[0]);
    if (breaks.length > 0) {
      return Optional.of(new double[] {breaks[0], breaks[breaks.length - 1]});
    } else if (variables.get(v).isFactor()) {
      return Optional.empty();
    }
    DoubleSummaryStatistics found = new DoubleSummaryStatistics();
    for (int j = 0; j < design.size(); j++) {
      Map<Integer, Integer> parts = design.partsOf(j);
      if (parts.getOrDefault(v, -1) == 0
          && parts.keySet().stream()
              .allMatch(other -> other == v || variables.get(other).isFactor())) {
        addValues(j, parts.size() == 1, found);
        if (parts.size() == 1) {
          break;
        }
      }
    }
    // The first function of a polynomial basis is a straight line.
    double[] line =
        basis
            .map(
                one ->
                    new double[] {
                      one.combination(first(one)).nodes[0][0],
                      one.combination(first(one)).coefficients[0][1]
                    })
            .orElse(new double[] {0, 1});
    double[] range =
        DoubleStream.of(found.getMin(), found.getMax())
            .map(value -> line[0] + value / line[1])
            .sorted()
            .toArray();
    return found.getMin() < found.getMax() && Double.isFinite(range[1] - range[0])
        ? Optional.of(range)
        : Optional.empty();
  }

  private static double[] first(Basis basis) {
    double[] weights = new double[basis.columns()];
    weights[0] = 1;
    return weights;
  }

  /** In a column of one level, a zero belongs to the rows of the others. */
  private void addValues(int column, boolean inEveryRow, DoubleSummaryStatistics found) {
    double least =
        inEveryRow
            ? 0
            : ROUNDING * rows.stream().mapToDouble(row -> Math.abs(row[column])).max().orElse(0);
    for (double[] row : rows) {
      if (inEveryRow || Math.abs(row[column]) > least) {
        found.accept(row[column]);
      }
    }
  }

  /** The narrowest interval over which a monotone function spans a range. */
  private static Optional<double[]> preimage(DoubleUnaryOperator function, double[] range) {
    double[] probes =
        IntStream.rangeClosed(-2 * PROBES, 2 * PROBES)
            .mapToDouble(k -> Math.signum((double) k) * Math.pow(10, (Math.abs(k) - PROBES) / 4.0))
            .filter(x -> !Double.isNaN(function.applyAsDouble(x)))
            .toArray();
    double[] values = Arrays.stream(probes).map(function).toArray();
    int last = probes.length - 1;
    double sign = last > 0 ? Math.signum(values[last] - values[0]) : 0;
    if (sign == 0
        || IntStream.range(0, last).anyMatch(k -> sign * values[k + 1] < sign * values[k])) {
      return Optional.empty();
    }
    double slack = ROUNDING * (range[1] - range[0]);
    double[] ends = Arrays.stream(range).map(end -> sign * end).sorted().toArray();
    double from = border(probes, x -> sign * function.applyAsDouble(x) > ends[0] + slack);
    double to = border(probes, x -> sign * function.applyAsDouble(x) >= ends[1] - slack);
    return from < to ? Optional.of(new double[] {from, to}) : Optional.empty();
  }

  /** Where a condition turns true; NaN if it does not among the ascending probes. */
  private static double border(double[] probes, DoublePredicate condition) {
    int first =
        IntStream.range(0, probes.length)
            .filter(k -> condition.test(probes[k]))
            .findFirst()
            .orElse(0);
    if (first == 0) {
      return Double.NaN;
    }
    double below = probes[first - 1];
    double above = probes[first];
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (below + above) / 2;
      if (condition.test(middle)) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return above;
  }
}
