package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.sampling.SampleBatch;

/**
 * What the sums at an anchor miss of each row of a sampled batch at β, times √(1 − p) / p. The
 * length of such values over all rows is the standard error of the total that the sample estimates.
 * Of a row that is in no sum, all is missed.
 */
public final class Remainders {
  public final DesignBatch rows;

  /** The changes of E(c) and of u² since the anchor, in the rows that are summed. */
  public final double[] information;

  public final double[] squaredScore;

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
    double[][] byPredictor = Predictors.moves(rows, step);
    moves = byPredictor[0];
    scores = new double[byPredictor.length][rows.size];
    information = new double[rows.size];
    squaredScore = new double[rows.size];
    deviance = new double[rows.size];
    pearson = new double[rows.size];
    curvatures = new double[rows.size];
    boolean linear = after.glm().isLinear();
    for (int i = 0; i < rows.size; i++) {
      double scale = Math.sqrt(batch.varianceFactor(i));
      if (scale == 0) {
        continue;
      }
      deviance[i] = after.deviance[i] + after.excess[i];
      pearson[i] = after.pearson[i];
      for (int k = 0; k < scores.length; k++) {
        scores[k][i] = after.scores[k][i];
      }
      if (batch.summed[i]) {
        subtractExpansion(i, before, byPredictor);
        // In least squares Pearson's statistic is the deviance, which the expansion has exactly.
        pearson[i] = linear ? 0 : pearson[i] - before.pearson[i];
        curvatures[i] = scale * before.curvature[i];
        information[i] = scale * (after.information[i] - before.information[i]);
        squaredScore[i] =
            scale * (after.score[i] * after.score[i] - before.score[i] * before.score[i]);
        if (!before.isPerfectlyFitted(i) || !after.isPerfectlyFitted(i)) {
          largestMove = Math.max(largestMove, Math.abs(moves[i]) * before.sensitivity[i]);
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
  private void subtractExpansion(int i, BatchDerivatives before, double[][] byPredictor) {
    deviance[i] -= before.deviance[i] + before.excess[i];
    for (int k = 0; k < scores.length; k++) {
      double fall = 0;
      for (int m = 0; m < scores.length; m++) {
        fall += before.curvatures[Math.max(k, m)][Math.min(k, m)][i] * byPredictor[m][i];
      }
      scores[k][i] -= before.scores[k][i] - fall;
      deviance[i] += (2 * before.scores[k][i] - fall) * byPredictor[k][i];
    }
  }

  double largestMove() {
    return largestMove;
  }
}
