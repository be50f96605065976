package io.subglm.fit.solve;

import io.subglm.design.encode.DesignBatch;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import java.util.Arrays;

/** The weighted mean and variance of each of the design's own columns, over some rows. */
public final class ColumnMoments implements Mergeable<ColumnMoments> {
  private static final long serialVersionUID = 1L;

  private final double[] sums;
  private final double[] squares;
  private double weight;

  public ColumnMoments(int order) {
    sums = new double[order];
    squares = new double[order];
  }

  /** Adds row i to {@code byFold[folds[i]]}. Dense columns are taken about their {@code means}. */
  public static void accept(DesignBatch rows, double[] means, int[] folds, ColumnMoments[] byFold) {
    for (int i = 0; i < rows.size; i++) {
      ColumnMoments moments = byFold[folds[i]];
      moments.weight += rows.weight[i];
      for (int k = 0; k < rows.dense.length; k++) {
        int column = rows.denseColumns[k];
        moments.accept(column, rows.dense[k][i] - means[column], rows.weight[i]);
      }
      for (int s = 0; s < rows.sparseValues.length; s++) {
        moments.accept(rows.sparseColumns[s][i], rows.sparseValues[s][i], rows.weight[i]);
      }
    }
  }

  private void accept(int column, double value, double rowWeight) {
    sums[column] += rowWeight * value;
    squares[column] += rowWeight * value * value;
  }

  @Override
  public void combine(ColumnMoments other) {
    Vectors.addTo(sums, 1, other.sums, sums.length);
    Vectors.addTo(squares, 1, other.squares, sums.length);
    weight += other.weight;
  }

  public double weight() {
    return weight;
  }

  public ColumnScales scales() {
    double[] variances = new double[sums.length];
    Arrays.setAll(
        variances,
        j -> variance(j) > ColumnScales.CONSTANT * squares[j] / weight ? variance(j) : 0);
    return new ColumnScales(weight, variances);
  }

  /** With the divisor Σw. */
  double variance(int column) {
    double mean = sums[column] / weight;
    return squares[column] / weight - mean * mean;
  }
}
