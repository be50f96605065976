package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The columns that a model frame reads, and which of them each name in its formula means. */
final class FrameColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  /**
   * A column of numbers and words is text only where every use of it would accept text, as a
   * variable of a grouping does.
   */
  FrameColumns(List<Syntax> expressions, List<Syntax> ofGroupings, Schema schema) {
    Map<String, Boolean> acceptsText = new LinkedHashMap<>();
    for (Syntax expression : expressions) {
      Compiler.visitNames(
          Library.ALL,
          expression,
          ofGroupings.contains(expression),
          (name, text) -> acceptsText.merge(name.text, text, Boolean::logicalAnd));
    }
    Map<String, Integer> byTableName = new HashMap<>();
    acceptsText.forEach(
        (name, text) -> {
          String resolved = schema.resolve(name);
          if (byTableName.putIfAbsent(resolved, columns.size()) == null) {
            columns.add(new Column(resolved, schema.typeOf(resolved, text)));
          }
          numbers.put(name, requireNonNull(byTableName.get(resolved)));
        });
  }

  List<Column> all() {
    return Collections.unmodifiableList(columns);
  }

  /** The numbers of the columns in an expression, in order of appearance. */
  int[] in(Syntax expression) {
    return expression.names().stream().mapToInt(this::numberOf).toArray();
  }

  /** A compiler for batches that begin with these columns. */
  Compiler compiler(Learnt learnt) {
    return compiler(learnt, IntUnaryOperator.identity());
  }

  /** A compiler for batches in which each of these columns has the given place. */
  Compiler compiler(Learnt learnt, IntUnaryOperator place) {
    return new Compiler(
        Library.ALL,
        learnt,
        (name, asText) -> {
          int column = numberOf(name.text);
          return Value.column(columns.get(column).type(), place.applyAsInt(column));
        });
  }

  private int numberOf(String name) {
    return requireNonNull(numbers.get(name));
  }
}
