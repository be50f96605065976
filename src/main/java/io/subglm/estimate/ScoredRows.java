package io.subglm.estimate;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.error.InputException;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.Scorer;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;

/** Turns batches of a table into design rows with their terms and scores at a round's anchor. */
final class ScoredRows {
  final DesignBatch rows;
  final BatchDerivatives terms;
  final double[][] scores = Scorer.newTable();

  private final Round round;
  private final FrameReader reader;

  ScoredRows(Round round, RowTally tally) {
    this.round = round;
    Design design = round.problem.design;
    reader =
        FrameReader.withLevels(design.frame(), round.problem.options.glm, tally, design.levels());
    rows = design.newBatch();
    terms = round.problem.newTerms();
  }

  /** Refills the fields, and returns where in the batch each of the rows stands. */
  int[] read(RowBatch batch) {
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
    round.problem.design.fill(usable, round.problem.basis, rows);
    terms.evaluate(rows, round.anchor);
    round.rule.scorer().score(rows, terms, scores);
    return usable.sourceRows;
  }
}
