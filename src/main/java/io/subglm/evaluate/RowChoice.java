package io.subglm.evaluate;

import io.subglm.design.frame.Subset;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/** The rows of --subset. They are picked before any model sees them. */
public final class RowChoice implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RowExpression condition;
  private final ColumnList columns;

  /** {@code learnt} is what a fit has learnt, if the subset is its own. */
  public RowChoice(String subset, Learnt learnt, Schema schema, ColumnList columns) {
    this.columns = columns;
    condition = new RowExpression(Formula.parseSubset(subset), learnt, schema, columns);
    compile(condition.compiler());
  }

  private Expression compile(Compiler compiler) {
    Value value = Subset.compile(condition.syntax, compiler);
    RowExpression.checkNothingToLearn(condition.syntax, "the subset", compiler);
    return value.numbers();
  }

  /**
   * For one task: gives the chosen rows of a batch, and the malformed ones, until the next call.
   * The tally hears of the dates that the condition cannot read.
   */
  public UnaryOperator<RowBatch> newFilter(RowTally tally) {
    Compiler compiler = condition.compiler();
    Expression test = compile(compiler);
    RowBatch kept = new RowBatch(columns.all);
    return batch -> {
      double[] chosen = test.evaluate(batch);
      compiler.unreadDates().report(row -> true, tally::noteUnreadDate);
      kept.begin(batch.origin());
      System.arraycopy(batch.labels, 0, kept.labels, 0, kept.labels.length);
      System.arraycopy(batch.assumedMissing, 0, kept.assumedMissing, 0, kept.labels.length);
      kept.cautions.addAll(batch.cautions);
      kept.longIntegers.combine(batch.longIntegers);
      for (int i = 0; i < batch.size(); i++) {
        String fault = batch.hasFaults() ? batch.fault(i) : null;
        if (fault != null) {
          kept.reject(kept.size(), fault);
        }
        if (fault != null || chosen[i] == 1) {
          kept.append(batch, i);
        }
      }
      kept.end(kept.size(), (long) batch.size() - kept.size());
      return kept;
    };
  }
}
