package io.subglm.formula.function;

import io.subglm.formula.column.Expression;
import io.subglm.formula.learn.EntryCounts;
import io.subglm.formula.learn.Statistic;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.stream.LongStream;

/** Hands an expression's finite values to a statistic, batch by batch, except in malformed rows. */
public final class FiniteValues {
  private static final long[] ONCE =
      LongStream.generate(() -> 1).limit(RowBatch.CAPACITY).toArray();

  private final Expression numbers;
  private final double[] finite = new double[RowBatch.CAPACITY];

  /** The rows with a dictionary that the statistic still lacks. */
  private final EntryCounts counts = new EntryCounts();

  public FiniteValues(Expression numbers) {
    this.numbers = numbers;
  }

  public void gather(RowBatch batch, Statistic statistic) {
    CodedNumbers coded = batch.hasFaults() ? null : numbers.coded(batch);
    if (coded != null) {
      if (counts.isNew(coded)) {
        flush(statistic);
      }
      counts.add(coded, null, batch.size());
      return;
    }
    double[] values = numbers.evaluate(batch);
    int count = 0;
    for (int i = 0; i < batch.size(); i++) {
      if (Double.isFinite(values[i]) && !(batch.hasFaults() && batch.fault(i) != null)) {
        finite[count++] = values[i];
      }
    }
    statistic.accept(finite, ONCE, count);
  }

  /** It is due after the last batch. */
  public void flush(Statistic statistic) {
    counts.flush(statistic);
  }
}
