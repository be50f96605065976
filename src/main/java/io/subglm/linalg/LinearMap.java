package io.subglm.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A sparse matrix A, held by column, that takes vectors from one space to another. Immutable. */
public final class LinearMap implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int rows;

  /** By column: the rows that are not zero, and their values. */
  private final int[][] places;

  private final double[][] values;

  /** {@code column} gives each of the {@code columns} as a vector of {@code rows} numbers. */
  public LinearMap(int rows, int columns, IntFunction<double[]> column) {
    this.rows = rows;
    places = new int[columns][];
    values = new double[columns][];
    for (int k = 0; k < columns; k++) {
      double[] dense = column.apply(k);
      places[k] = IntStream.range(0, rows).filter(j -> dense[j] != 0).toArray();
      values[k] = Arrays.stream(places[k]).mapToDouble(j -> dense[j]).toArray();
    }
  }

  /** The matrix of a linear function from a space of this dimension to itself. */
  public static LinearMap of(int order, UnaryOperator<double[]> function) {
    return new LinearMap(
        order,
        order,
        k -> {
          double[] unit = new double[order];
          unit[k] = 1;
          return function.apply(unit);
        });
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return places.length;
  }

  public double[] column(int k) {
    double[] dense = new double[rows];
    addColumn(dense, k, 1);
    return dense;
  }

  private void addColumn(double[] sum, int k, double factor) {
    for (int e = 0; e < places[k].length; e++) {
      sum[places[k][e]] += factor * values[k][e];
    }
  }

  /** A v. */
  public double[] times(double[] vector) {
    double[] product = new double[rows];
    for (int k = 0; k < places.length; k++) {
      if (vector[k] != 0) {
        addColumn(product, k, vector[k]);
      }
    }
    return product;
  }

  /** A' v. */
  public double[] transposeTimes(double[] vector) {
    double[] product = new double[places.length];
    for (int k = 0; k < places.length; k++) {
      for (int e = 0; e < places[k].length; e++) {
        product[k] += values[k][e] * vector[places[k][e]];
      }
    }
    return product;
  }

  /** The matrix of the elements' sizes. */
  public LinearMap absolute() {
    return new LinearMap(
        rows, places.length, k -> Arrays.stream(column(k)).map(Math::abs).toArray());
  }

  /** A S A'. */
  public Symmetric around(Symmetric inner) {
    Symmetric result = new Symmetric(rows);
    for (int j = 0; j < places.length; j++) {
      for (int k = 0; k < places.length; k++) {
        double element = inner.get(j, k);
        for (int a = 0; element != 0 && a < places[j].length; a++) {
          double[] row = result.lowerRow(places[j][a]);
          for (int b = 0; b < places[k].length && places[k][b] <= places[j][a]; b++) {
            row[places[k][b]] += values[j][a] * element * values[k][b];
          }
        }
      }
    }
    return result;
  }
}
