package io.subglm.fit.sketch;

import io.subglm.error.InputException;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.LinearMap;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a scan has found of some rows, as arrays of numbers under names that never change. It
 * outlives the scan's columns, so it can be restated in others. Immutable.
 */
public final class StoredSums implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final String SCORE = "score";
  private static final String FIRST_MOMENTS = "first-moments";
  private static final String EXCESS_SLOPE = "excess-slope";
  private static final String TOTALS = "totals";
  private static final String DISTANCES = "squared-distances";
  private static final String LEVERAGES = "leverages";
  private static final int TOTAL_COUNT = 6;

  /** A matrix is its lower triangle by rows, under the name of its {@link Part}. */
  public final Map<String, double[]> arrays;

  public StoredSums(Map<String, double[]> arrays) {
    this.arrays = arrays;
  }

  public StoredSums(Sums sums) {
    this(new TreeMap<>());
    arrays.put(SCORE, sums.score);
    arrays.put(FIRST_MOMENTS, sums.firstMoments);
    arrays.put(EXCESS_SLOPE, sums.excessSlope);
    arrays.put(
        TOTALS,
        new double[] {
          sums.deviance,
          sums.excess,
          sums.pearson,
          sums.weight,
          sums.predictorSquares,
          sums.perfectlyFittedInformation
        });
    sums.matrices.forEach((part, matrix) -> arrays.put(Words.of(part), triangleOf(matrix)));
  }

  /** The bound on the rows that were not drawn, alone. */
  public StoredSums(UndrawnRowBound undrawn) {
    this(new TreeMap<>());
    arrays.put(DISTANCES, undrawn.squaredDistances);
    arrays.put(LEVERAGES, undrawn.leverages);
  }

  /** A metric's matrix alone. */
  public StoredSums(Metric metric) {
    this(new Sums(metric.matrix.order()));
    arrays.put(Words.of(Part.CURVATURE), triangleOf(metric.matrix));
  }

  private static double[] triangleOf(Symmetric matrix) {
    double[] triangle = new double[matrix.order() * (matrix.order() + 1) / 2];
    for (int j = 0; j < matrix.order(); j++) {
      System.arraycopy(matrix.lowerRow(j), 0, triangle, j * (j + 1) / 2, j + 1);
    }
    return triangle;
  }

  private double[] array(String name, int length) {
    double[] array = arrays.get(name);
    if (array == null || array.length != length) {
      throw new InputException("the sketch's '" + name + "' does not fit the model's columns");
    }
    return array;
  }

  /**
   * The sums of the rows A x, where these are of the rows x. The MOMENTS come only if asked for.
   */
  public Sums in(LinearMap rows, int order, Set<Part> parts) {
    Sums sums = new Sums(rows.rows());
    Map.of(SCORE, sums.score, FIRST_MOMENTS, sums.firstMoments, EXCESS_SLOPE, sums.excessSlope)
        .forEach(
            (name, target) ->
                Vectors.addTo(target, 1, rows.times(array(name, order)), target.length));
    double[] totals = array(TOTALS, TOTAL_COUNT);
    sums.deviance = totals[0];
    sums.excess = totals[1];
    sums.pearson = totals[2];
    sums.weight = totals[3];
    sums.predictorSquares = totals[4];
    sums.perfectlyFittedInformation = totals[5];
    for (Part part : Part.values()) {
      if (arrays.containsKey(Words.of(part)) && (part != Part.MOMENTS || parts.contains(part))) {
        sums.matrices.put(part, rows.around(matrix(part, order)));
      }
    }
    return sums;
  }

  /** Whether these matrices were summed, if any row was. The information may be the curvature. */
  public boolean has(Set<Part> parts) {
    return !arrays.containsKey(Words.of(Part.CURVATURE))
        || parts.stream()
            .allMatch(part -> part == Part.INFORMATION || arrays.containsKey(Words.of(part)));
  }

  /** One of the matrices in its own columns, which is zero if nothing was summed into it. */
  public Symmetric matrix(Part part, int order) {
    Symmetric matrix = new Symmetric(order);
    if (arrays.containsKey(Words.of(part))) {
      double[] triangle = array(Words.of(part), order * (order + 1) / 2);
      for (int j = 0; j < order; j++) {
        System.arraycopy(triangle, j * (j + 1) / 2, matrix.lowerRow(j), 0, j + 1);
      }
    }
    return matrix;
  }

  /** The bound, for a metric that is the scan's divided by {@code shrinkage}. */
  public UndrawnRowBound bound(double shrinkage) {
    UndrawnRowBound bound = new UndrawnRowBound();
    Map.of(DISTANCES, bound.squaredDistances, LEVERAGES, bound.leverages)
        .forEach(
            (name, target) ->
                Vectors.addTo(target, shrinkage, array(name, target.length), target.length));
    return bound;
  }
}
