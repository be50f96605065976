package io.subglm.formula.function;

import io.subglm.formula.column.Expression;
import io.subglm.formula.learn.EntryCounts;
import io.subglm.formula.learn.Findings;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.learn.Statistic;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;

/** A question for a statistic of the finite values of an expression. */
final class NumberQuestion implements Question {
  private static final long[] ONCE =
      LongStream.generate(() -> 1).limit(RowBatch.CAPACITY).toArray();

  private final String key;
  private final Syntax subject;
  private final Expression numbers;
  private final Statistic empty;
  private final Function<double[], Map<String, double[]>> conclusion;
  private final double[] finite = new double[RowBatch.CAPACITY];

  /** The rows with a dictionary that the findings still lack. */
  private final EntryCounts counts = new EntryCounts();

  NumberQuestion(
      String key,
      Syntax subject,
      Value value,
      Statistic empty,
      Function<double[], Map<String, double[]>> conclusion) {
    this.key = key;
    this.subject = subject;
    this.numbers = value.numbers();
    this.empty = empty;
    this.conclusion = conclusion;
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public Syntax subject() {
    return subject;
  }

  @Override
  public void gather(RowBatch batch, Findings findings) {
    CodedNumbers coded = batch.hasFaults() ? null : numbers.coded(batch);
    if (coded != null) {
      if (counts.isNew(coded)) {
        flush(findings);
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
    findings.statistic(key, empty).accept(finite, ONCE, count);
  }

  @Override
  public void flush(Findings findings) {
    counts.flush(findings.statistic(key, empty));
  }

  @Override
  public Learnt conclude(Findings findings, Learnt before) {
    Statistic statistic = findings.statistic(key, empty);
    if (statistic.count() == 0) {
      String reason =
          findings.unreadDate().isEmpty()
              ? ""
              : ". " + findings.unreadDate().replaceFirst("[.]$", "");
      throw subject.error(
          "no row has a value of " + subject + " that " + key + " can use" + reason);
    } else if (statistic.refinement().isPresent()) {
      return before;
    }
    Map<String, double[]> arguments = conclusion.apply(statistic.result());
    if (!arguments.values().stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw subject.error("the values of " + subject + " are too large for " + key);
    }
    return before.withArguments(key, arguments);
  }
}
