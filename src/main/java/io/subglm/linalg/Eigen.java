package io.subglm.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The eigenvalues and unit eigenvectors of a symmetric matrix, the largest in size first. */
public final class Eigen {
  /** A smaller share of a Lanczos vector is rounding: the vectors so far span all that is left. */
  private static final double BREAKDOWN = 1e-13;

  /**
   * Jacobi's method converges quadratically, in about ten sweeps. Only NaN would need more than
   * this.
   */
  private static final int MAX_SWEEPS = 100;

  public final double[] values;
  public final double[][] vectors;

  private Eigen(double[] values, double[][] vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /**
   * All of them, by Jacobi's rotations. Those also find the small eigenvalues of a matrix whose
   * elements span many orders of magnitude, as unevenly spaced knots give.
   */
  public static Eigen of(Symmetric matrix) {
    double[][] rest = matrix.toArray();
    double[][] vectors = Symmetric.of(rest.length, (j, k) -> j == k ? 1 : 0).toArray();
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
      rotated = false;
      for (int q = 1; q < rest.length; q++) {
        for (int p = 0; p < q; p++) {
          rotated |= annul(rest, vectors, p, q);
        }
      }
    }
    int[] order =
        IntStream.range(0, rest.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(rest[j][j])))
            .mapToInt(j -> j)
            .toArray();
    return new Eigen(
        Arrays.stream(order).mapToDouble(j -> rest[j][j]).toArray(),
        Arrays.stream(order).mapToObj(j -> vectors[j]).toArray(double[][]::new));
  }

  /** Rotates an element away, unless it is lost in the rounding of its two diagonal ones. */
  private static boolean annul(double[][] matrix, double[][] vectors, int p, int q) {
    double element = matrix[p][q];
    double first = matrix[p][p];
    double second = matrix[q][q];
    if (!(Math.abs(element) > Math.ulp(Math.sqrt(Math.abs(first)) * Math.sqrt(Math.abs(second))))) {
      return false;
    }
    double cotangent = (second - first) / (2 * element);
    double tangent =
        Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
    double cosine = 1 / Math.sqrt(1 + tangent * tangent);
    rotate(matrix[p], matrix[q], cosine, tangent * cosine);
    rotate(vectors[p], vectors[q], cosine, tangent * cosine);
    matrix[p][p] = first - tangent * element;
    matrix[q][q] = second + tangent * element;
    matrix[p][q] = 0;
    matrix[q][p] = 0;
    for (int j = 0; j < matrix.length; j++) {
      matrix[j][p] = matrix[p][j];
      matrix[j][q] = matrix[q][j];
    }
    return true;
  }

  private static void rotate(double[] first, double[] second, double cosine, double sine) {
    for (int j = 0; j < first.length; j++) {
      double own = first[j];
      first[j] = cosine * own - sine * second[j];
      second[j] = sine * own + cosine * second[j];
    }
  }

  /**
   * The first few, of a large matrix whose eigenvalues fall quickly. They are the Ritz pairs of
   * Lanczos' process, which then needs three times as many steps.
   */
  public static Eigen leading(int order, UnaryOperator<double[]> times, int count) {
    List<double[]> units = new ArrayList<>();
    Symmetric projected = new Symmetric(Math.min(order, 3 * count + 30));
    // A start with any symmetry would miss the eigenvectors that lack it.
    Random starts = new Random(order);
    double[] next = new double[order];
    while (units.size() < projected.order()) {
      double whole = Math.sqrt(Vectors.dot(next, next));
      double length = Vectors.orthogonalise(next, units);
      if (!(length > BREAKDOWN * whole)) {
        next = starts.doubles(next.length, -1, 1).toArray();
        length = Vectors.orthogonalise(next, units);
      }
      units.add(Vectors.scaled(1 / length, next));
      double[] product = times.apply(units.get(units.size() - 1));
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
