package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.Subset;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The rows of --subset. They are picked before any model sees them. */
public final class RowChoice implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Syntax condition;
  private final ColumnList columns;
  private final Map<String, Integer> places = new HashMap<>();

  private final Learnt learnt;

  /** {@code learnt} is what a fit has learnt, if the subset is its own. */
  public RowChoice(String subset, Learnt learnt, Schema schema, ColumnList columns) {
    this.learnt = learnt;
    this.columns = columns;
    condition = Formula.parseSubset(subset).withConstants(schema.columnNames()::contains);
    Compiler.visitNames(
        Library.ALL,
        condition,
        false,
        (name, asText) -> {
          String resolved = schema.resolve(name.text);
          places.computeIfAbsent(
              name.text, fresh -> columns.placeOf(resolved, schema.typeOf(resolved, asText)));
        });
    compile(compiler());
  }

  private Compiler compiler() {
    return new Compiler(
        Library.ALL,
        learnt,
        (name, asText) -> {
          int place = requireNonNull(places.get(name.text));
          return Value.column(columns.all.get(place).type(), place);
        });
  }

  private Expression compile(Compiler compiler) {
    Value value = Subset.compile(condition, compiler);
    checkNothingToLearn(condition, "the subset", compiler);
    return value.numbers();
  }

  static void checkNothingToLearn(Syntax expression, String what, Compiler compiler) {
    if (!compiler.questions().isEmpty()) {
      throw expression.error(
          what
              + " is applied as the table is read, so it cannot first learn "
              + compiler.questions().iterator().next().key()
              + "; write the value in its place");
    }
  }

  /**
   * For one task: gives the chosen rows of a batch, and the malformed ones, until the next call.
   * The tally hears of the dates that the condition cannot read.
   */
  public UnaryOperator<RowBatch> newFilter(RowTally tally) {
    Compiler compiler = compiler();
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
