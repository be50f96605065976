package io.subglm.formula.function;

import io.subglm.formula.learn.Findings;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.learn.Statistic;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/** A question for a statistic of the finite values of an expression. */
final class NumberQuestion implements Question {

  private final String key;
  private final Syntax subject;
  private final FiniteValues values;
  private final Statistic empty;
  private final Function<double[], Map<String, double[]>> conclusion;

  NumberQuestion(
      String key,
      Syntax subject,
      Value value,
      Statistic empty,
      Function<double[], Map<String, double[]>> conclusion) {
    this.key = key;
    this.subject = subject;
    values = new FiniteValues(value.numbers());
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
    values.gather(batch, findings.statistic(key, empty));
  }

  @Override
  public void flush(Findings findings) {
    values.flush(findings.statistic(key, empty));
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
