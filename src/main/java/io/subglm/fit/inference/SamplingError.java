package io.subglm.fit.inference;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Products;
import io.subglm.fit.problem.Problem;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.io.Serializable;

/** How much a block's equation would change with another draw, estimated from the rows drawn. */
public final class SamplingError implements Serializable {
  private static final long serialVersionUID = 1L;

  /** M = Σ (1 − p) e² x x' / p², where e is the part of u that the scan's sums do not cover. */
  final Symmetric meat;

  /** The like sum for Pearson's statistic. */
  double pearsonVariance;

  /** The largest relative change of curvature from the anchor, among rows that stand for others. */
  double largestMove;

  /** By coefficient: the {@link CovarianceNoise}, or nothing where it was not worked out. */
  double[] covarianceNoise = new double[0];

  public SamplingError(Problem problem, Sample sample, double[] anchor, double[] beta) {
    meat = new Symmetric(beta.length);
    BatchDerivatives before = problem.newDerivatives();
    BatchDerivatives after = problem.newDerivatives();
    double[] weights = new double[RowBatch.CAPACITY];
    double[] crossWeights = new double[RowBatch.CAPACITY];
    int last = beta.length - 1;
    boolean withAlpha = problem.options.glm.estimatesTheta();
    boolean linear = problem.options.glm.isLinear();
    double alphaMove = withAlpha ? beta[last] - anchor[last] : 0;
    for (SampleBatch batch : sample.batches()) {
      if (batch.hasSummedRows()) {
        before.evaluate(batch.rows, anchor);
      }
      after.evaluate(batch.rows, beta);
      for (int i = 0; i < batch.size(); i++) {
        double score = after.score[i];
        double alphaScore = after.alphaScore[i];
        double pearson = after.pearson[i];
        if (batch.summed[i]) {
          double move = after.eta[i] - before.eta[i];
          score -=
              before.score[i] - before.curvature[i] * move - before.crossCurvature[i] * alphaMove;
          alphaScore -=
              before.alphaScore[i]
                  - before.crossCurvature[i] * move
                  - before.alphaCurvature[i] * alphaMove;
          pearson = linear ? 0 : pearson - before.pearson[i];
          if (!before.isPerfectlyFitted(i) || !after.isPerfectlyFitted(i)) {
            largestMove = Math.max(largestMove, Math.abs(move) * before.sensitivity[i]);
          }
        }
        weights[i] = batch.varianceFactor(i) * score * score;
        pearsonVariance += batch.varianceFactor(i) * pearson * pearson;
        if (withAlpha) {
          crossWeights[i] = batch.varianceFactor(i) * score * alphaScore;
          meat.lowerRow(last)[last] += batch.varianceFactor(i) * alphaScore * alphaScore;
        }
      }
      Products.addCrossProduct(batch.rows, weights, meat);
      if (withAlpha) {
        Products.addWeightedSum(batch.rows, crossWeights, meat.lowerRow(last));
      }
    }
  }

  /** Adds the error of an independent sample whose equation is multiplied by {@code weight}. */
  public void add(double weight, SamplingError other) {
    meat.add(weight * weight, other.meat);
    pearsonVariance += weight * weight * other.pearsonVariance;
    largestMove = Math.max(largestMove, other.largestMove);
  }
}
