package io.subglm.fit.solve;

import io.subglm.design.encode.Predictors;
import io.subglm.family.JointLikelihood;
import io.subglm.fit.sketch.Sketch;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.SampleBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Starting values for a {@link JointLikelihood}: each predictor as near a constant as it can be.
 */
final class ConstantStarts {
  private ConstantStarts() {}

  /** One β for each of the likelihood's constants, by least squares of those less the offsets. */
  static List<double[]> of(Sketch sample, JointLikelihood likelihood) {
    Predictors predictors = new Predictors(sample.glm);
    Symmetric gram = new Symmetric(sample.order());
    double[] ofOnes = new double[sample.order()];
    double[] ofOffsets = new double[sample.order()];
    int columns = predictors.columns(sample.order());
    for (SampleBatch batch : sample.sample().batches()) {
      double[][] ones = new double[predictors.count()][];
      Arrays.fill(ones, batch.rows.weight);
      double[] weights = new double[batch.size()];
      Vectors.multiply(weights, batch.inverseProbabilities, batch.rows.weight, batch.size());
      for (int k = 0; k < predictors.count(); k++) {
        predictors.addBlock(k, k, batch.rows, weights, gram);
      }
      predictors.addWeightedSum(batch.rows, batch.inverseProbabilities, ones, ofOnes);
      predictors.addWeightedSum(batch.rows, weights, new double[][] {batch.rows.offset}, ofOffsets);
    }
    Cholesky factor = Cholesky.of(gram);
    List<double[]> starts = new ArrayList<>();
    for (double[] constants : likelihood.constants()) {
      double[] right = Vectors.scaled(-1, ofOffsets);
      for (int k = 0; k < constants.length; k++) {
        for (int j = predictors.start(k, columns); j < predictors.start(k + 1, columns); j++) {
          right[j] += constants[k] * ofOnes[j];
        }
      }
      starts.add(factor.solve(right));
    }
    return starts;
  }
}
