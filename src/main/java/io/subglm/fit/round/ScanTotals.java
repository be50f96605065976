package io.subglm.fit.round;

import io.subglm.design.encode.DesignBatch;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What a round's scan counts over all rows, drawn or not. An estimator may add sums of its own. */
public class ScanTotals implements Mergeable<ScanTotals>, Counted {
  private static final long serialVersionUID = 1L;

  public final RowTally tally;
  final LikelihoodSums likelihood;
  long drawn;

  /** Whether any response is other than 0, and other than 1. */
  private final boolean[] anyOtherThan = new boolean[2];

  public ScanTotals(Problem problem) {
    tally = new RowTally(problem.options.maxBadRows);
    likelihood = new LikelihoodSums(problem);
  }

  /** One task's means of adding rows to the log-likelihood. */
  public final LikelihoodSums.Adder likelihoodAdder() {
    return likelihood.new Adder();
  }

  @Override
  public void combine(ScanTotals other) {
    tally.combine(other.tally);
    likelihood.combine(other.likelihood);
    drawn += other.drawn;
    anyOtherThan[0] |= other.anyOtherThan[0];
    anyOtherThan[1] |= other.anyOtherThan[1];
  }

  /** All but the tally, as a stored sketch holds it. Further numbers may only follow these. */
  public final double[] toNumbers() {
    return new double[] {
      (double) drawn,
      likelihood.perfectFit,
      likelihood.observations,
      anyOtherThan[0] ? 1 : 0,
      anyOtherThan[1] ? 1 : 0
    };
  }

  /** Adds the rows of a stored sketch. */
  public final void add(RowTally rows, double[] numbers) {
    tally.combine(rows);
    drawn += (long) numbers[0];
    likelihood.perfectFit += numbers[1];
    likelihood.observations += numbers[2];
    anyOtherThan[0] |= numbers[3] != 0;
    anyOtherThan[1] |= numbers[4] != 0;
  }

  final void noteResponses(DesignBatch rows) {
    for (int y = 0; y < anyOtherThan.length; y++) {
      for (int i = 0; i < rows.size && !anyOtherThan[y]; i++) {
        anyOtherThan[y] = rows.response[i] != y;
      }
    }
  }

  /** The response of all rows, if it is one that only an infinite η fits. */
  final OptionalInt unreachableResponse(Glm glm) {
    return IntStream.of(0, 1)
        .filter(y -> glm.isUnreachable(y) && !anyOtherThan[y] && anyOtherThan[1 - y])
        .findFirst();
  }

  /** The counts of a scan that drew the same rows from a whole table. They give no likelihood. */
  public final ScanTotals forTable(Problem problem, RowTally table) {
    ScanTotals totals = new ScanTotals(problem);
    totals.tally.combine(table);
    totals.drawn = drawn;
    return totals;
  }

  @Override
  public final long rowsRead() {
    return tally.read();
  }

  @Override
  public final long rowsUsed() {
    return tally.used();
  }

  @Override
  public final long rowsSampled() {
    return drawn;
  }
}
