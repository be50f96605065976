package io.subglm.fit.select;

import io.subglm.error.InputException;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.fit.solve.ColumnMoments;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.List;

/** What a {@link RefitScan} gathers: the sums over each fold's rows at each anchor. */
final class RefitSums implements Mergeable<RefitSums>, Counted {
  private static final long serialVersionUID = 1L;

  final RowTally tally;

  /** By anchor and fold. */
  private final Sums[][] sums;

  /** By anchor. */
  final UndrawnRowBound[] undrawn;

  /** By fold, and by sampled row, whose fold counts from 1. Only a cross-validation fills them. */
  final ColumnMoments[] moments;

  final byte[] sampleFolds;

  RefitSums(Problem problem, int anchors, int folds, int sampledRows) {
    moments = new ColumnMoments[folds];
    Arrays.setAll(moments, fold -> new ColumnMoments(problem.order()));
    sampleFolds = new byte[sampledRows];
    undrawn = new UndrawnRowBound[anchors];
    Arrays.setAll(undrawn, anchor -> new UndrawnRowBound());
    tally = new RowTally(problem.options.maxBadRows);
    sums = new Sums[anchors][folds];
    for (Sums[] byFold : sums) {
      Arrays.setAll(byFold, fold -> new Sums(problem.order()));
    }
  }

  Sums of(int anchor, int fold) {
    return sums[anchor][fold];
  }

  /** The sums over all rows. */
  Sums total(int anchor) {
    return Sums.totalOf(List.of(sums[anchor]));
  }

  /** Sums over other rows than the fit's would give a wrong answer unseen. */
  void checkRows(FitResult fit) {
    if (tally.used() != fit.tally.used()) {
      throw new InputException(
          "a further round could use "
              + tally.used()
              + " rows, and the fit used "
              + fit.tally.used()
              + ": the input changed during the fit");
    }
  }

  @Override
  public void combine(RefitSums other) {
    tally.combine(other.tally);
    for (int fold = 0; fold < moments.length; fold++) {
      moments[fold].combine(other.moments[fold]);
    }
    for (int i = 0; i < sampleFolds.length; i++) {
      sampleFolds[i] = (byte) Math.max(sampleFolds[i], other.sampleFolds[i]);
    }
    for (int a = 0; a < sums.length; a++) {
      undrawn[a].combine(other.undrawn[a]);
      for (int fold = 0; fold < sums[a].length; fold++) {
        sums[a][fold].combine(other.sums[a][fold]);
      }
    }
  }

  @Override
  public long rowsRead() {
    return tally.read();
  }

  @Override
  public long rowsUsed() {
    return tally.used();
  }
}
