package io.subglm.formula.smooth;

import io.subglm.error.InputException;
import io.subglm.linalg.Eigen;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Thin plate regression splines (Wood, 2003). The full spline is Σ δ_i η(‖x − x_i‖) plus a plane,
 * and has the penalty δ' E δ, with E_ij = η(‖x_i − x_j‖). Here δ is kept to E's leading
 * eigenvectors.
 */
final class ThinPlate {
  /** With more different points than this, mgcv too builds on a selection of them. */
  static final int MOST_POINTS = 2000;

  /** An eigenvalue below this share of the largest has fewer than two right digits. */
  private static final double ROUNDING = 1e-14;

  private ThinPlate() {}

  /**
   * A basis of the δ that {@code size} eigenvectors span, and that are orthogonal to all planes.
   */
  static List<double[]> weights(
      UnaryOperator<double[]> kernel, List<double[]> coordinates, int size) {
    int points = coordinates.get(0).length;
    Eigen eigen = Eigen.leading(points, kernel, size);
    if (size < points
        && !(Math.abs(eigen.values[size - 1]) > ROUNDING * Math.abs(eigen.values[0]))) {
      throw new InputException(
          "a thin plate spline is lost in rounding, since a few values lie very far from the others; transform the column, lower k, or use bs = \"cr\" or te()");
    }
    List<double[]> leading = List.of(eigen.vectors);
    List<double[]> units = new ArrayList<>();
    Symmetric projection = new Symmetric(size);
    for (double[] plane : planes(coordinates)) {
      double[] along = leading.stream().mapToDouble(vector -> Vectors.dot(vector, plane)).toArray();
      units.add(Vectors.scaled(1 / Vectors.orthogonalise(along, units), along));
      projection.addOuter(1, units.get(units.size() - 1));
    }
    return Arrays.stream(Eigen.of(projection).vectors, units.size(), size)
        .map(shares -> Vectors.combination(shares, leading))
        .collect(Collectors.toList());
  }

  /** The constant, and each coordinate less its first value. */
  private static List<double[]> planes(List<double[]> coordinates) {
    List<double[]> planes = new ArrayList<>();
    planes.add(Arrays.stream(coordinates.get(0)).map(x -> 1).toArray());
    coordinates.forEach(axis -> planes.add(Arrays.stream(axis).map(x -> x - axis[0]).toArray()));
    return planes;
  }

  /**
   * The spline of two numbers on these points, as a surface through its values on a grid. A row
   * then costs 16 products a column, and not a logarithm for each point.
   */
  static SmoothBasis onGrid(double[] x, double[] z, int size, double[] xs, double[] zs) {
    int count = x.length;
    Symmetric kernel = Symmetric.of(count, (i, j) -> kernel(x[i] - x[j], z[i] - z[j]));
    List<double[]> weights = weights(kernel::times, List.of(x, z), size);
    double[] allX = Arrays.copyOf(x, count + xs.length * zs.length);
    double[] allZ = Arrays.copyOf(z, allX.length);
    List<double[]> rough = new ArrayList<>();
    weights.forEach(delta -> rough.add(Arrays.copyOf(kernel.times(delta), allX.length)));
    double[] row = new double[count];
    for (int at = count; at < allX.length; at++) {
      allX[at] = xs[(at - count) / zs.length];
      allZ[at] = zs[(at - count) % zs.length];
      for (int i = 0; i < count; i++) {
        row[i] = kernel(allX[at] - x[i], allZ[at] - z[i]);
      }
      for (int j = 0; j < weights.size(); j++) {
        rough.get(j)[at] = Vectors.dot(row, weights.get(j));
      }
    }
    Eigenbasis basis =
        new Eigenbasis(
            planes(List.of(allX, allZ)),
            rough,
            Symmetric.of(weights.size(), (j, k) -> Vectors.dot(weights.get(j), rough.get(k))),
            Eigenbasis.meanOf(count));
    return new SmoothBasis(
        List.of(xs, zs),
        basis.functions.stream()
            .map(function -> Arrays.copyOfRange(function, count, function.length))
            .toArray(double[][]::new),
        new double[0][],
        List.of(basis.penalties));
  }

  /** r² log r², which is η but for a factor. */
  private static double kernel(double dx, double dz) {
    double square = dx * dx + dz * dz;
    return square == 0 ? 0 : square * StrictMath.log(square);
  }
}
