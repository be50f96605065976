package io.subglm.fit.inference;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.design.encode.RowForms;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Identification;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.util.Arrays;

/**
 * How much each coefficient's variance would change with another draw. The information I and the
 * robust meat M are summed at the anchor, and the sample estimates how they have changed since. A
 * rare level can have few drawn rows, and then that estimate is rough.
 *
 * <p>With b the coefficient's row of I⁻¹ and v that of I⁻¹ M I⁻¹, a row changes the model-based
 * variance by −(b'x)² ΔE(c), and the robust one by (b'x)² Δu² − 2 (b'x) (v'x) ΔE(c). With several
 * predictors each product is a bilinear form in them.
 */
final class CovarianceNoise {
  private final boolean robust;

  /** The predictors whose coefficients have errors, and whether those are from the curvature. */
  private final int count;

  private final boolean observed;

  /** By predictor and row of one batch: b'x and v'x. */
  private final double[][] along;

  private final double[][] across;

  /** By two predictors and row: the changes of E(c) and of u², times √(1 − p) / p. */
  private final double[][][] information;

  private final double[][][] meat;
  private final double[] change = new double[RowBatch.CAPACITY];

  private CovarianceNoise(Problem problem) {
    robust = problem.options.robust;
    observed = problem.options.glm.isJoint();
    count = observed ? problem.options.glm.likelihood().predictors() : 1;
    along = new double[count][RowBatch.CAPACITY];
    across = new double[count][RowBatch.CAPACITY];
    information = new double[count][][];
    meat = new double[count][][];
    Arrays.setAll(information, k -> new double[k + 1][RowBatch.CAPACITY]);
    Arrays.setAll(meat, k -> new double[k + 1][robust ? RowBatch.CAPACITY : 0]);
  }

  /**
   * For each of R's coefficients, the squared relative error of its variance from these sums, which
   * stand for so many rows.
   */
  static double[] of(Problem problem, SketchError error, Sums sums, double rows) {
    CovarianceNoise noise = new CovarianceNoise(problem);
    double[] relative = new double[problem.order()];
    if (!error.hasRemainders() || (problem.options.glm.isLinear() && !noise.robust)) {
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
    error.visit(
        (batch, before, after, anchor) -> {
          noise.findChanges(batch, before, after);
          for (int j = 0; j < problem.refitted(); j++) {
            relative[j] +=
                identification.isEstimable(j)
                    ? noise.sumOfSquares(batch.rows, after.predictors, bread[j], covariance[j])
                    : 0;
          }
        });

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

  private void findChanges(SampleBatch batch, BatchDerivatives before, BatchDerivatives after) {
    for (int i = 0; i < batch.size(); i++) {
      change[i] = batch.summed[i] ? Math.sqrt(batch.varianceFactor(i)) : 0;
    }
    for (int k = 0; k < count; k++) {
      for (int m = 0; m <= k; m++) {
        double[] earlier = (observed ? before.curvatures : before.informations)[k][m];
        double[] later = (observed ? after.curvatures : after.informations)[k][m];
        for (int i = 0; later.length > 0 && i < batch.size(); i++) {
          information[k][m][i] = change[i] * (later[i] - earlier[i]);
        }
        for (int i = 0; robust && i < batch.size(); i++) {
          meat[k][m][i] =
              change[i]
                  * (after.scores[k][i] * after.scores[m][i]
                      - before.scores[k][i] * before.scores[m][i]);
        }
      }
    }
  }

  private double sumOfSquares(
      DesignBatch rows, Predictors predictors, double[] bread, double[] covariance) {
    Arrays.fill(change, 0);
    for (int k = 0; k < count; k++) {
      Arrays.fill(along[k], 0);
      predictors.addTimes(k, rows, bread, along[k]);
      if (robust) {
        Arrays.fill(across[k], 0);
        predictors.addTimes(k, rows, covariance, across[k]);
      }
      for (int m = 0; m <= k; m++) {
        double times = k == m ? 1 : 2;
        RowForms.addTerm(
            change, times, along[k], (robust ? meat : information)[k][m], along[m], rows.size);
        if (robust) {
          RowForms.addTerm(change, -times, along[k], information[k][m], across[m], rows.size);
          RowForms.addTerm(change, -times, across[k], information[k][m], along[m], rows.size);
        }
      }
    }
    return Vectors.dot(change, change, rows.size);
  }
}
