package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;

/** Adds up the deviance of predictions, over the rows that have a usable response. */
final class HeldOut {

  private final Glm glm;
  private final PredictionTally tally;
  private final FrameReader reader;
  private final RowDerivatives terms = new RowDerivatives();
  private final double[] responses = new double[RowBatch.CAPACITY];
  private final double[] weights = new double[RowBatch.CAPACITY];

  HeldOut(Design design, Glm glm, PredictionTally tally) {

    this.glm = glm;
    this.tally = tally;
    // A response that the family does not take costs its row the deviance, and not the prediction.
    reader =
        FrameReader.withLevels(
            design.frame(), glm, new RowTally(RowTally.NO_LIMIT), design.levels());
  }

  /** {@code etas} has each row's linear predictor, or NaN. */
  void accept(RowBatch batch, double[] etas) {
    FrameBatch rows = reader.read(batch);
    rows.copyResponse(responses);
    rows.copyWeights(weights);
    for (int i = 0; i < rows.size; i++) {
      double eta = etas[rows.sourceRows[i]];
      if (!Double.isNaN(eta) && !Double.isNaN(responses[i])) {
        glm.evaluate(responses[i], eta, terms);
        if (Double.isFinite(terms.deviance)) {
          tally.deviance += weights[i] * terms.deviance;
          tally.scored++;
        }
      }
    }
  }
}
