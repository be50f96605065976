package io.subglm.fit.inference;

import io.subglm.design.encode.Products;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Remainders;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Identification;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How much each coefficient's variance would change with another draw. The information I and the
 * robust meat M are summed at the anchor, and the sample estimates how they have changed since. A
 * rare level can have few drawn rows, and then that estimate is rough.
 *
 * <p>With b the coefficient's row of I⁻¹ and v that of I⁻¹ M I⁻¹, a row changes the model-based
 * variance by −(b'x)² ΔE(c), and the robust one by (b'x)² Δu² − 2 (b'x) (v'x) ΔE(c).
 */
final class CovarianceNoise {
  private final boolean robust;

  /** By row of one batch: b'x and v'x. */
  private final double[] along = new double[RowBatch.CAPACITY];

  private final double[] across = new double[RowBatch.CAPACITY];

  private CovarianceNoise(boolean robust) {
    this.robust = robust;
  }

  /**
   * For each of R's coefficients, the squared relative error of its variance from these sums, which
   * stand for so many rows.
   */
  static double[] of(Problem problem, SketchError error, Sums sums, double rows) {
    CovarianceNoise noise = new CovarianceNoise(problem.options.robust);
    List<Remainders> changed =
        error.remainders.stream().filter(noise::matters).collect(Collectors.toList());
    double[] relative = new double[problem.order()];
    if (changed.isEmpty()) {
      return relative;
    }
    Identification identification = Identification.of(sums, problem);
    Symmetric inverse = identification.inverseInformation();
    double[][] bread = reportedRows(inverse, identification);
    double[][] covariance =
        noise.robust ? reportedRows(inverse.sandwich(sums.get(Part.MEAT)), identification) : bread;
    // A robust variance can be zero, and then only rounding would be set against rounding.
    double floor = Cholesky.RANK_TOLERANCE * Math.abs(sums.pearson) / rows;
    // A batch stays in the cache while it meets every coefficient.
    for (Remainders batch : changed) {
      for (int j = 0; j < problem.design.size(); j++) {
        relative[j] +=
            identification.isEstimable(j) ? noise.sumOfSquares(batch, bread[j], covariance[j]) : 0;
      }
    }

    for (int j = 0; j < relative.length; j++) {
      if (relative[j] != 0) {
        double variance =
            Math.abs(identification.toReported(covariance[j])[j])
                + (noise.robust ? floor * identification.toReported(bread[j])[j] : 0);
        relative[j] /= variance * variance;
      }
    }
    return relative;
  }

  /** T A by rows, where T takes working coefficients to R's. */
  private static double[][] reportedRows(Symmetric matrix, Identification identification) {
    double[][] rows = new double[matrix.order()][matrix.order()];
    double[][] columns = matrix.toArray();
    for (int k = 0; k < rows.length; k++) {
      double[] column = identification.toReported(columns[k]);
      for (int j = 0; j < rows.length; j++) {
        rows[j][k] = column[j];
      }
    }
    return rows;
  }

  private boolean matters(Remainders batch) {
    return IntStream.range(0, batch.rows.size)
        .anyMatch(i -> batch.information[i] != 0 || (robust && batch.squaredScore[i] != 0));
  }

  private double sumOfSquares(Remainders batch, double[] bread, double[] covariance) {
    double[] information = batch.information;
    double[] meat = batch.squaredScore;
    Arrays.fill(along, 0);
    Products.addTimes(batch.rows, bread, along);
    if (robust) {
      Arrays.fill(across, 0);
      Products.addTimes(batch.rows, covariance, across);
    }
    double sum = 0;
    for (int i = 0; i < information.length; i++) {
      double change =
          along[i]
              * (robust
                  ? along[i] * meat[i] - 2 * across[i] * information[i]
                  : along[i] * information[i]);
      sum += change * change;
    }
    return sum;
  }
}
