package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;

/** Adds up the deviance of predictions, over the rows that have a usable response. */
final class HeldOut {
  private final ModelFrame frame;
  private final Glm glm;
  private final PredictionTally tally;
  private final FrameReader reader;
  private final RowDerivatives terms = new RowDerivatives();

  HeldOut(Design design, Glm glm, PredictionTally tally) {
    frame = design.frame();
    this.glm = glm;
    this.tally = tally;
    // A response that the family does not take costs its row the deviance, and not the prediction.
    reader = FrameReader.withLevels(frame, glm, new RowTally(RowTally.NO_LIMIT), design.levels());
  }

  /** {@code etas} has each row's linear predictor, or NaN. */
  void accept(RowBatch batch, double[] etas) {
    FrameBatch rows = reader.read(batch);
    int[] levels = rows.codes[frame.response()];
    for (int i = 0; i < rows.size; i++) {
      double eta = etas[rows.sourceRows[i]];
      if (!Double.isNaN(eta) && (levels.length == 0 || levels[i] != Levels.UNSEEN)) {
        glm.evaluate(
            levels.length == 0 ? rows.numbers[frame.response()][i] : Math.min(levels[i], 1),
            eta,
            terms);
        double weight = frame.weight() == ModelFrame.ABSENT ? 1 : rows.numbers[frame.weight()][i];
        if (Double.isFinite(terms.deviance)) {
          tally.deviance += weight * terms.deviance;
          tally.scored++;
        }
      }
    }
  }
}
