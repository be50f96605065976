package io.subglm.linalg;

import java.io.Serializable;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A = L L' for a matrix that may be singular. Columns are taken in order, and one that adds nothing
 * to those before it is skipped, which is how R picks aliased coefficients. Library factorisations
 * either refuse such a matrix or reorder it. The test is relative, so units do not matter.
 */
public final class Cholesky implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A column is skipped when less than this share of its squared length is new. Sums of 10⁸ rows
   * are rounded at about 10⁻¹², and this stays a hundred times above that.
   */
  public static final double RANK_TOLERANCE = 1e-10;

  /** Rounding cannot make a pivot this negative, as a share of its diagonal: 1,000 tolerances. */
  private static final double NEGATIVE_PIVOT = 1e-7;

  private final double[][] factor;
  private final double[] pivots;
  private final boolean[] skipped;
  private boolean indefinite;

  private Cholesky(Symmetric matrix, IntToDoubleFunction floor) {
    int order = matrix.order();
    factor = new double[order][];
    pivots = new double[order];
    skipped = new boolean[order];
    for (int j = 0; j < order; j++) {
      double[] row = matrix.lowerRow(j).clone();
      double diagonal = row[j];
      substituteForward(row, j);
      pivots[j] = diagonal - Vectors.dot(row, row, j);
      double least = floor.applyAsDouble(j);
      skipped[j] = !(pivots[j] > least);
      indefinite |=
          least != Double.POSITIVE_INFINITY && !(pivots[j] >= -NEGATIVE_PIVOT * Math.abs(diagonal));
      row[j] = skipped[j] ? 0 : Math.sqrt(pivots[j]);
      factor[j] = row;
    }
  }

  public static Cholesky of(Symmetric matrix) {
    return without(matrix, j -> false);
  }

  /** Skips the given columns as well. */
  public static Cholesky without(Symmetric matrix, IntPredicate left) {
    return new Cholesky(
        matrix,
        j -> left.test(j) ? Double.POSITIVE_INFINITY : RANK_TOLERANCE * Math.abs(matrix.get(j, j)));
  }

  /** Skips column j when its pivot is at most {@code floor(j)}. */
  public static Cholesky withFloor(Symmetric matrix, IntToDoubleFunction floor) {
    return new Cholesky(matrix, floor);
  }

  /** Whether the matrix has a negative direction or NaN, apart from columns that were left out. */
  public boolean isIndefinite() {
    return indefinite;
  }

  public boolean isSkipped(int column) {
    return skipped[column];
  }

  /** What is left of a diagonal element once the earlier columns are accounted for. */
  public double pivot(int column) {
    return pivots[column];
  }

  public int order() {
    return pivots.length;
  }

  public int rank() {
    return (int) IntStream.range(0, skipped.length).filter(j -> !skipped[j]).count();
  }

  /** Solves A x = b in the kept columns; x is zero in the skipped ones. */
  public double[] solve(double[] right) {
    double[] solution = right.clone();
    substituteForward(solution, solution.length);
    substituteBackward(solution, solution.length);
    return solution;
  }

  /** The inverse in the kept rows and columns, and zero elsewhere. */
  public Symmetric inverse() {
    int order = factor.length;
    double[][] inverseFactor = new double[order][];
    Symmetric inverse = new Symmetric(order);
    for (int j = 0; j < order; j++) {
      double[] row = new double[j + 1];
      inverseFactor[j] = row;
      if (skipped[j]) {
        continue;
      }
      row[j] = 1 / factor[j][j];
      for (int k = 0; k < j; k++) {
        Vectors.addTo(row, -factor[j][k] * row[j], inverseFactor[k], k + 1);
      }
      for (int k = 0; k <= j; k++) {
        Vectors.addTo(inverse.lowerRow(k), row[k], row, k + 1);
      }
    }
    return inverse;
  }

  /** For a skipped column: the v with A v = 0 that is 1 there and 0 in the other skipped ones. */
  public double[] nullVector(int column) {
    double[] vector = new double[factor.length];
    Vectors.addTo(vector, -1, factor[column], column);
    substituteBackward(vector, column);
    vector[column] = 1;
    return vector;
  }

  private void substituteForward(double[] vector, int length) {
    for (int k = 0; k < length; k++) {
      vector[k] = skipped[k] ? 0 : (vector[k] - Vectors.dot(factor[k], vector, k)) / factor[k][k];
    }
  }

  private void substituteBackward(double[] vector, int length) {
    for (int k = length - 1; k >= 0; k--) {
      vector[k] = skipped[k] ? 0 : vector[k] / factor[k][k];
      Vectors.addTo(vector, -vector[k], factor[k], k);
    }
  }
}
