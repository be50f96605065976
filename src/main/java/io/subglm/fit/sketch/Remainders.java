package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.SampleBatch;

/**
 * What the sums at an anchor miss of each row of a sampled batch at β, times √(1 − p) / p. The
 * length of such values over all rows is the standard error of the total that the sample estimates.
 * Of a row that is in no sum, all is missed.
 */
final class Remainders {
  final DesignBatch rows;

  /** By predictor and row. */
  final double[][] scores;

  final double[] deviance;
  final double[] pearson;

  /** Each row's curvature c at the anchor, scaled like the others, and its move m of η. */
  final double[] curvatures;

  final double[] moves;

  /** Among the summed rows that stand for others: the largest m, times the row's sensitivity. */
  private double largestMove;

  /** The derivatives are the batch's, at the anchor and a step from there. */
  Remainders(SampleBatch batch, BatchDerivatives before, BatchDerivatives after, double[] step) {
    rows = batch.rows;
    double[][] byPredictor = after.predictors.moves(rows, step);
    moves = byPredictor[0];
    scores = new double[byPredictor.length][rows.size];
    deviance = new double[rows.size];
    double[][] along = before.alongContrasts(byPredictor);
    subtractExpansions(batch, before, byPredictor);
    pearson = new double[rows.size];
    curvatures = new double[rows.size];
    boolean linear = after.glm().isLinear();
    for (int i = 0; i < rows.size; i++) {
      double scale = Math.sqrt(batch.varianceFactor(i));
      if (scale == 0) {
        continue;
      }
      deviance[i] += after.deviance[i] + after.excess[i];
      pearson[i] = after.pearson[i];
      for (int k = 0; k < scores.length; k++) {
        scores[k][i] += after.scores[k][i];
      }
      if (batch.summed[i]) {

        // In least squares Pearson's statistic is the deviance, which the expansion has exactly.
        pearson[i] = linear ? 0 : pearson[i] - before.pearson[i];
        curvatures[i] = scale * before.curvature[i];
        for (int g = 0; g < along.length; g++) {
          if (Math.max(before.residualShares[g][i], after.residualShares[g][i])
              >= BatchDerivatives.PERFECTLY_FITTED) {
            largestMove = Math.max(largestMove, Math.abs(along[g][i]) * before.sensitivities[g][i]);
          }
        }
      }
      deviance[i] *= scale;
      pearson[i] *= scale;
      for (double[] score : scores) {
        score[i] *= scale;
      }
    }
  }

  /** With m the moves of the predictors, a row's expansions are u − C m and d − 2 u'm + m' C m. */
  private void subtractExpansions(
      SampleBatch batch, BatchDerivatives before, double[][] byPredictor) {
    for (int k = 0; k < scores.length; k++) {
      double[] twiceFall = new double[rows.size];
      for (int m = 0; m < scores.length; m++) {
        double[] curvature = before.curvatures[Math.max(k, m)][Math.min(k, m)];
        Vectors.addDoubledProduct(
            twiceFall, curvature, byPredictor[m], Math.min(rows.size, curvature.length));
      }
      for (int i = 0; i < rows.size; i++) {
        if (batch.summed[i] && batch.varianceFactor(i) > 0) {
          double fall = twiceFall[i] / 2;
          scores[k][i] = fall - before.scores[k][i];
          deviance[i] +=
              (2 * before.scores[k][i] - fall) * byPredictor[k][i]
                  - (k == 0 ? before.deviance[i] + before.excess[i] : 0);
        }
      }
    }
  }

  double largestMove() {
    return largestMove;
  }
}
