package io.subglm.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The eigenvalues and unit eigenvectors of a symmetric matrix, the largest in size first. */
public final class Eigen {
  /** A smaller share of a Lanczos vector is rounding: the vectors so far span all that is left. */
  private static final double BREAKDOWN = 1e-13;

  public final double[] values;
  public final double[][] vectors;

  private Eigen(double[] values, double[][] vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /** All of them. The matrix is finite. */
  public static Eigen of(Symmetric matrix) {
    if (matrix.order() == 0) {
      return new Eigen(new double[0], new double[0][]);
    }
    EigenDecomposition found =
        new EigenDecomposition(new Array2DRowRealMatrix(matrix.toArray(), false));
    int[] order =
        IntStream.range(0, matrix.order())
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(found.getRealEigenvalue(j))))
            .mapToInt(j -> j)
            .toArray();
    return new Eigen(
        Arrays.stream(order).mapToDouble(found::getRealEigenvalue).toArray(),
        Arrays.stream(order)
            .mapToObj(j -> found.getEigenvector(j).toArray())
            .toArray(double[][]::new));
  }

  /**
   * The first few, of a large matrix whose eigenvalues fall quickly. They are the Ritz pairs of
   * Lanczos' process, which then needs three times as many steps.
   */
  public static Eigen leading(Symmetric matrix, int count) {
    List<double[]> units = new ArrayList<>();
    Symmetric projected = new Symmetric(Math.min(matrix.order(), 3 * count + 30));
    // A start with any symmetry would miss the eigenvectors that lack it.
    Random starts = new Random(matrix.order());
    double[] next = new double[matrix.order()];
    while (units.size() < projected.order()) {
      double whole = Math.sqrt(Vectors.dot(next, next));
      double length = Vectors.orthogonalise(next, units);
      if (!(length > BREAKDOWN * whole)) {
        next = starts.doubles(next.length, -1, 1).toArray();
        length = Vectors.orthogonalise(next, units);
      }
      units.add(Vectors.scaled(1 / length, next));
      double[] product = matrix.times(units.get(units.size() - 1));
      Arrays.setAll(projected.lowerRow(units.size() - 1), k -> Vectors.dot(units.get(k), product));
      next = product;
    }
    Eigen small = of(projected);
    return new Eigen(
        Arrays.copyOf(small.values, count),
        Arrays.stream(small.vectors, 0, count)
            .map(weights -> Vectors.combination(weights, units))
            .toArray(double[][]::new));
  }

  /** The matrix with the same eigenvectors, and this function of each eigenvalue. */
  public Symmetric mapped(DoubleUnaryOperator function) {
    Symmetric matrix = new Symmetric(values.length);
    for (int j = 0; j < values.length; j++) {
      matrix.addOuter(function.applyAsDouble(values[j]), vectors[j]);
    }
    return matrix;
  }
}
