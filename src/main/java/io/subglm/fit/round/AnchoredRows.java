package io.subglm.fit.round;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.error.InputException;
import io.subglm.sampling.importance.Importances;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;

/** Turns batches of the table into design rows, with their derivatives and importances at β0. */
public final class AnchoredRows {
  public final DesignBatch rows;
  public final BatchDerivatives derivatives;
  public final Importances importances = new Importances();
  private final Draw draw;
  private final FrameReader reader;

  public AnchoredRows(Draw draw, RowTally tally) {
    this.draw = draw;
    Design design = draw.problem.design;
    reader =
        FrameReader.withLevels(design.frame(), draw.problem.options.glm, tally, design.levels());
    rows = design.newBatch();
    derivatives = draw.problem.newDerivatives();
  }

  /** Refills the fields, and returns the usable rows that they were made from. */
  public FrameBatch read(RowBatch batch) {
    FrameBatch usable = reader.read(batch);
    for (int[] codes : usable.codes) {
      int any = 0;
      for (int i = 0; i < Math.min(codes.length, usable.size); i++) {
        any |= codes[i];
      }
      if (any == Levels.UNSEEN) {
        throw new InputException(
            batch.origin().relativeName()
                + " has a level that the pilot did not see: the input changed during the fit");
      }
    }
    draw.problem.design.fill(usable, draw.problem.preconditioner, rows);
    derivatives.evaluate(rows, draw.anchor.beta);
    draw.rule.measure().measure(rows, derivatives, importances);
    return usable;
  }
}
