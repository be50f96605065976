package io.subglm.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** A mutable symmetric matrix that stores its lower triangle. */
public final class Symmetric implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Sixteen rows of the largest matrix take 256 KB, which stays in a second-level cache. */
  private static final int ROWS_AT_A_TIME = 16;

  private final double[][] lower;

  /** A matrix of zeros. */
  public Symmetric(int order) {
    lower = new double[order][];
    for (int j = 0; j < order; j++) {
      lower[j] = new double[j + 1];
    }
  }

  private Symmetric(double[][] lower) {
    this.lower = lower;
  }

  public static Symmetric diagonal(double[] values) {
    Symmetric matrix = new Symmetric(values.length);
    for (int j = 0; j < values.length; j++) {
      matrix.lower[j][j] = values[j];
    }
    return matrix;
  }

  /** An element of the lower triangle. */
  public interface Elements {
    double at(int row, int column);
  }

  public static Symmetric of(int order, Elements elements) {
    Symmetric matrix = new Symmetric(order);
    for (int j = 0; j < order; j++) {
      for (int k = 0; k <= j; k++) {
        matrix.lower[j][k] = elements.at(j, k);
      }
    }
    return matrix;
  }

  /** These rows and columns. */
  public Symmetric part(int[] places) {
    return of(places.length, (j, k) -> get(places[j], places[k]));
  }

  /** Scaled to a diagonal of ones. */
  public Symmetric correlations() {
    return of(order(), (j, k) -> get(j, k) / Math.sqrt(get(j, j)) / Math.sqrt(get(k, k)));
  }

  /** Adds factor * v v' to this matrix. */
  public void addOuter(double factor, double[] vector) {
    for (int j = 0; j < lower.length; j++) {
      Vectors.addTo(lower[j], factor * vector[j], vector, j + 1);
    }
  }

  public int order() {
    return lower.length;
  }

  public double get(int row, int column) {
    return row >= column ? lower[row][column] : lower[column][row];
  }

  /** The stored elements (row, 0..row), to be read or written in place. */
  public double[] lowerRow(int row) {
    return lower[row];
  }

  /** The first rows and columns, which share their elements with this matrix. */
  public Symmetric leading(int order) {
    return new Symmetric(Arrays.copyOf(lower, order));
  }

  public Symmetric copy() {
    return new Symmetric(order()).add(1, this);
  }

  /** Adds factor * other to this matrix and returns it. */
  public Symmetric add(double factor, Symmetric other) {
    for (int j = 0; j < lower.length; j++) {
      Vectors.addTo(lower[j], factor, other.lower[j], j + 1);
    }
    return this;
  }

  public Symmetric scaled(double factor) {
    return new Symmetric(order()).add(factor, this);
  }

  public double[] times(double[] vector) {
    double[] product = new double[lower.length];
    for (int j = 0; j < lower.length; j++) {
      product[j] = Vectors.dot(lower[j], vector, j + 1);
      Vectors.addTo(product, vector[j], lower[j], j);
    }
    return product;
  }

  /** v' A v. */
  public double quadratic(double[] vector) {
    return Vectors.dot(vector, times(vector));
  }

  /** A M A, where A is this matrix. */
  public Symmetric sandwich(Symmetric meat) {
    double[][] bread = toArray();
    double[][] filling = meat.toArray();
    Symmetric result = new Symmetric(order());
    // A few rows at a time, so that a large matrix passes through the cache less often.
    for (int from = 0; from < order(); from += ROWS_AT_A_TIME) {
      int to = Math.min(order(), from + ROWS_AT_A_TIME);
      double[][] half = new double[to - from][order()];
      addProduct(half, Arrays.copyOfRange(bread, from, to), filling);
      addProduct(Arrays.copyOfRange(result.lower, from, to), half, bread);
    }
    return result;
  }

  /** targets += left × right, as far as each target row reaches. */
  private static void addProduct(double[][] targets, double[][] left, double[][] right) {
    for (int k = 0; k < right.length; k++) {
      for (int j = 0; j < targets.length; j++) {
        if (left[j][k] != 0) {
          Vectors.addTo(targets[j], left[j][k], right[k], targets[j].length);
        }
      }
    }
  }

  /** T A T', where {@code map} multiplies a vector by the square matrix T. */
  public Symmetric transformed(UnaryOperator<double[]> map) {
    double[][] half = toArray();
    Arrays.setAll(half, j -> map.apply(half[j]));
    Symmetric result = new Symmetric(order());
    for (int j = 0; j < order(); j++) {
      double[] row = new double[order()];
      for (int k = 0; k < order(); k++) {
        row[k] = half[k][j];
      }
      System.arraycopy(map.apply(row), 0, result.lower[j], 0, j + 1);
    }
    return result;
  }

  public double[][] toArray() {
    double[][] square = new double[order()][order()];
    for (int j = 0; j < order(); j++) {
      for (int k = 0; k <= j; k++) {
        square[j][k] = lower[j][k];
        square[k][j] = lower[j][k];
      }
    }
    return square;
  }

  /** tr(A B), where A is this matrix. */
  public double traceOfProduct(Symmetric other) {
    double trace = 0;
    for (int j = 0; j < lower.length; j++) {
      trace += 2 * Vectors.dot(lower[j], other.lower[j], j) + lower[j][j] * other.lower[j][j];
    }
    return trace;
  }
}
