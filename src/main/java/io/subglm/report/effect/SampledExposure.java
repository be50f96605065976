package io.subglm.report.effect;

import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.LevelKeys;
import io.subglm.family.Link;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.learn.LongMap;
import io.subglm.sampling.SampleBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where the exposure lies along a main effect, as the sample estimates it. A row's exposure is its
 * weight, times exp(offset) under the log link.
 */
final class SampledExposure {
  /** Enough for the shape of twenty bars. */
  private static final int MOST_ROWS = 5000;

  /** The elements of the design matrix that are kept. */
  private static final int MOST_ELEMENTS = 1_000_000;

  /** By column of the design: its sum over the exposure. */
  private final double[] sums;

  private final double total;

  /** Rows of the design, drawn systematically in proportion to the exposure that they stand for. */
  private final List<double[]> rows = new ArrayList<>();

  private final List<Integer> draws = new ArrayList<>();

  SampledExposure(FitResult result, Link link) {
    int size = result.problem.design.size();
    Preconditioner preconditioner = result.problem.preconditioner.ofColumns();
    total =
        result.last.rowsForPlots.stream()
            .mapToDouble(
                batch ->
                    IntStream.range(0, batch.size())
                        .mapToDouble(i -> exposureOf(batch, i, link))
                        .sum())
            .sum();
    double step = total / Math.max(1, Math.min(MOST_ROWS, MOST_ELEMENTS / Math.max(1, size)));
    double[] conditioned = new double[size];
    double passed = step / 2;
    for (SampleBatch batch : result.last.rowsForPlots) {
      for (int i = 0; i < batch.size(); i++) {
        double exposure = exposureOf(batch, i, link);
        SampledRanges.addRow(batch.rows, i, exposure, conditioned);
        passed += exposure;
        int times = (int) (passed / step);
        if (times > 0) {
          passed -= times * step;
          double[] row = new double[size];
          SampledRanges.addRow(batch.rows, i, 1, row);
          rows.add(preconditioner.toDesignRow(row));
          draws.add(times);
        }
      }
    }
    sums = preconditioner.toDesignRow(conditioned);
  }

  private static double exposureOf(SampleBatch batch, int i, Link link) {
    return batch.inverseProbabilities[i]
        * batch.rows.weight[i]
        * (link == Link.LOG ? Math.exp(batch.rows.offset[i]) : 1);
  }

  /** For the main effect of a factor, or of a column of 0 and 1, in any unit. */
  double[] ofLevels(Effect effect, List<double[]> points) {
    if (rows.isEmpty()) {
      return new double[0];
    }
    double[] exposures = new double[points.size()];
    List<Integer> references = new ArrayList<>();
    for (int k = 0; k < exposures.length; k++) {
      Map<Integer, Double> row = effect.rowAt(points.get(k));
      if (row.isEmpty()) {
        references.add(k);
      } else if (row.size() == 1 && row.containsValue(1.0)) {
        exposures[k] = sums[row.keySet().iterator().next()];
      } else {
        return nearest(effect, points);
      }
    }
    if (references.size() > 1) {
      return new double[0];
    }
    references.forEach(k -> exposures[k] = total - Arrays.stream(exposures).sum());
    return Arrays.stream(exposures).map(exposure -> Math.max(0, exposure)).toArray();
  }

  /**
   * The sample no longer has the table's values, so a row goes to the point whose design row is
   * nearest.
   */
  double[] nearest(Effect effect, List<double[]> points) {
    int[] columns = effect.columns().stream().mapToInt(j -> j).toArray();
    double[][] places =
        points.stream()
            .map(effect::rowAt)
            .map(row -> Arrays.stream(columns).mapToDouble(j -> row.getOrDefault(j, 0.0)).toArray())
            .toArray(double[][]::new);
    double[] exposures = new double[places.length];
    // Most numbers have far fewer values than there are rows.
    LongMap found = new LongMap();
    double[] values = new double[columns.length];
    for (int i = 0; i < rows.size(); i++) {
      long key = 0;
      for (int j = 0; j < columns.length; j++) {
        values[j] = rows.get(i)[columns[j]];
        key = LevelKeys.mix(key + Double.doubleToLongBits(values[j]));
      }
      if (found.get(key) == 0) {
        found.add(key, 1L + nearestTo(values, places));
      }
      exposures[(int) found.get(key) - 1] += draws.get(i);
    }
    return exposures;
  }

  private static int nearestTo(double[] values, double[][] places) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < places.length; k++) {
      double distance = 0;
      for (int j = 0; j < values.length && distance < least; j++) {
        double gap = values[j] - places[k][j];
        distance += gap * gap;
      }
      if (distance < least) {
        least = distance;
        best = k;
      }
    }
    return best;
  }
}
