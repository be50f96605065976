package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import org.jspecify.annotations.Nullable;

/** Adds up the deviance of predictions, over the rows that have a usable response. */
final class HeldOut {

  private final Glm glm;
  private final PredictionTally tally;
  private final FrameReader reader;
  private final @Nullable JointRows joint;
  private final RowDerivatives terms = new RowDerivatives();
  private final double[] responses = new double[RowBatch.CAPACITY];
  private final double[] weights = new double[RowBatch.CAPACITY];

  HeldOut(Design design, Glm glm, PredictionTally tally) {

    this.glm = glm;
    this.tally = tally;
    joint = glm.isJoint() ? new JointRows(glm) : null;
    // A response that the family does not take costs its row the deviance, and not the prediction.
    reader =
        FrameReader.withLevels(
            design.frame(), glm, new RowTally(RowTally.NO_LIMIT), design.levels());
  }

  /** The predictor has just predicted the batch. */
  void accept(RowBatch batch, Predictor predictor) {
    FrameBatch rows = reader.read(batch);
    rows.copyWeights(weights);
    if (joint != null) {
      joint.load(rows, predictor);
      for (int r = 0; r < joint.size; r++) {
        add(joint.usable[r], joint.deviance(r));
      }
      return;
    }
    rows.copyResponse(responses);
    for (int i = 0; i < rows.size; i++) {
      double eta = predictor.linearPredictor(rows.sourceRows[i]);
      if (!Double.isNaN(eta) && !Double.isNaN(responses[i])) {
        glm.evaluate(responses[i], eta, terms);
        add(i, terms.deviance);
      }
    }
  }

  private void add(int row, double deviance) {
    if (Double.isFinite(deviance)) {
      tally.deviance += weights[row] * deviance;
      tally.scored++;
    }
  }
}
