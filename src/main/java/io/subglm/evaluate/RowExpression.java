package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** An option's expression, matched with the columns of a scan. */
public final class RowExpression implements Serializable {
  private static final long serialVersionUID = 1L;

  /** With its constants told from the table's columns. */
  public final Syntax syntax;

  private final Learnt learnt;
  private final ColumnList columns;
  private final Map<String, Integer> places = new HashMap<>();

  /** Adds the expression's columns to the list. */
  public RowExpression(Syntax written, Learnt learnt, Schema schema, ColumnList columns) {
    this.learnt = learnt;
    this.columns = columns;
    syntax = written.withConstants(schema.columnNames()::contains);
    Compiler.visitNames(
        Library.ALL,
        syntax,
        false,
        (name, asText) -> {
          String resolved = schema.resolve(name.text);
          places.computeIfAbsent(
              name.text, fresh -> columns.placeOf(resolved, schema.typeOf(resolved, asText)));
        });
  }

  /** A new compiler for the scan's batches. */
  public Compiler compiler() {
    return new Compiler(
        Library.ALL,
        learnt,
        (name, asText) -> {
          int place = requireNonNull(places.get(name.text));
          return Value.column(columns.all.get(place).type(), place);
        });
  }

  /** Refuses what needs a scan of its own. The compiler has compiled the expression. */
  public static void checkNothingToLearn(Syntax expression, String what, Compiler compiler) {
    if (!compiler.questions().isEmpty()) {
      throw expression.error(
          what
              + " is applied as the table is read, so it cannot first learn "
              + compiler.questions().iterator().next().key()
              + "; write the value in its place");
    }
  }
}
