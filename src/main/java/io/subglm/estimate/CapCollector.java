package io.subglm.estimate;

import io.subglm.sampling.ScoreTail;
import io.subglm.sampling.Scorer;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;

/** One task's part of the further scan that {@code --cap exact} takes. */
public final class CapCollector {
  private final ScoredRows scored;
  private final ScoreTail tail;

  public CapCollector(Round round) {
    scored = new ScoredRows(round, new RowTally(round.problem.options.maxBadRows));
    tail = new ScoreTail(round.size);
  }

  public void accept(RowBatch batch) {
    scored.read(batch);
    Arrays.stream(Scorer.criterionIn(scored.scores), 0, scored.rows.size).forEach(tail::accept);
  }

  public ScoreTail finish() {
    return tail;
  }
}
