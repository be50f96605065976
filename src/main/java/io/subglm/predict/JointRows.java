package io.subglm.predict;

import io.subglm.design.frame.FrameBatch;
import io.subglm.family.Glm;
import io.subglm.family.JointDerivatives;
import io.subglm.family.JointLikelihood;
import io.subglm.table.RowBatch;
import java.util.Arrays;

/** The rows of a batch that have a prediction and a response, under a {@link JointLikelihood}. */
public final class JointRows {
  /** Where each stands among the usable rows. */
  public final int[] usable = new int[RowBatch.CAPACITY];

  public final double[] responses = new double[RowBatch.CAPACITY];
  public int size;
  private final JointLikelihood likelihood;
  private final JointDerivatives derivatives;
  private final double[] ofRow;

  /** The family has been settled for its design. */
  public JointRows(Glm glm) {
    likelihood = glm.joint().orElseThrow();
    derivatives = new JointDerivatives(likelihood, RowBatch.CAPACITY);
    ofRow = new double[likelihood.predictors()];
  }

  /** The predictor has just predicted the batch that the rows were read from. */
  public void load(FrameBatch rows, Predictor predictor) {
    rows.copyResponse(responses);
    size = 0;
    for (int i = 0; i < rows.size; i++) {
      int source = rows.sourceRows[i];
      if (!Double.isNaN(responses[i] + predictor.linearPredictor(source))) {
        for (int k = 0; k < ofRow.length; k++) {
          derivatives.etas[k][size] = predictor.linearPredictors[k][source];
        }
        responses[size] = responses[i];
        usable[size++] = i;
      }
    }
    if (size > 0) {
      likelihood.evaluate(responses, size, derivatives);
    }
  }

  /** −2 times the logarithm of the chance of a row's response. */
  public double deviance(int row) {
    return derivatives.deviance[row];
  }

  /** A row's linear predictors, until the next call. */
  public double[] etas(int row) {
    Arrays.setAll(ofRow, k -> derivatives.etas[k][row]);
    return ofRow;
  }
}
