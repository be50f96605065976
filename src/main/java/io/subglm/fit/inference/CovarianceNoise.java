package io.subglm.fit.inference;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.diagnose.Identification;
import io.subglm.fit.problem.Problem;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

  /** By batch and row: the changes of E(c) and of u², times √(1 − p) / p. */
  private final List<double[]> informationChanges = new ArrayList<>();

  private final List<double[]> meatChanges = new ArrayList<>();
  private final List<DesignBatch> changed = new ArrayList<>();

  /** By row of one batch: b'x and v'x. */
  private final double[] along = new double[RowBatch.CAPACITY];

  private final double[] across = new double[RowBatch.CAPACITY];

  private CovarianceNoise(Problem problem, Sample sample, double[] anchor, double[] beta) {
    robust = problem.options.robust;
    BatchDerivatives before = problem.newDerivatives();
    BatchDerivatives after = problem.newDerivatives();
    for (SampleBatch batch : sample.batches()) {
      if (!batch.hasSummedRows()) {
        continue;
      }
      before.evaluate(batch.rows, anchor);
      after.evaluate(batch.rows, beta);
      double[] information = new double[batch.size()];
      double[] meat = new double[batch.size()];
      boolean any = false;
      for (int i = 0; i < batch.size(); i++) {
        double scale = batch.summed[i] ? Math.sqrt(batch.varianceFactor(i)) : 0;
        information[i] = scale * (after.information[i] - before.information[i]);
        meat[i] = scale * (after.score[i] * after.score[i] - before.score[i] * before.score[i]);
        any |= information[i] != 0 || (robust && meat[i] != 0);
      }
      if (any) {
        informationChanges.add(information);
        meatChanges.add(meat);
        changed.add(batch.rows);
      }
    }
  }

  /** For each of R's coefficients, the squared relative error of its variance from these sums. */
  static double[] of(Problem problem, Sample sample, double[] anchor, double[] beta, Sums sums) {
    CovarianceNoise noise = new CovarianceNoise(problem, sample, anchor, beta);
    if (noise.changed.isEmpty()) {
      return new double[0];
    }
    Identification identification = Identification.of(sums, problem);
    Symmetric inverse = identification.inverseInformation();
    double[][] bread = reportedRows(inverse, identification);
    double[][] covariance =
        noise.robust ? reportedRows(inverse.sandwich(sums.get(Part.MEAT)), identification) : bread;
    // A robust variance can be zero, and then only rounding would be set against rounding.
    double floor = Cholesky.RANK_TOLERANCE * Math.abs(sums.pearson) / sample.population();
    double[] relative = new double[problem.design.size()];
    // A batch stays in the cache while it meets every coefficient.
    for (int b = 0; b < noise.changed.size(); b++) {
      for (int j = 0; j < relative.length; j++) {
        relative[j] +=
            identification.isEstimable(j) ? noise.sumOfSquares(b, bread[j], covariance[j]) : 0;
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

  private double sumOfSquares(int batch, double[] bread, double[] covariance) {
    double[] information = informationChanges.get(batch);
    double[] meat = meatChanges.get(batch);
    Arrays.fill(along, 0);
    Products.addTimes(changed.get(batch), bread, along);
    if (robust) {
      Arrays.fill(across, 0);
      Products.addTimes(changed.get(batch), covariance, across);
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
