package io.subglm.design.frame;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Option;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** The text of --weights: a column's name, however odd, or else an expression. */
public final class PriorWeights {
  private PriorWeights() {}

  /** The names that the text may mean, before the table is open. No weights are "". */
  public static Set<String> columnNames(String text) {
    Set<String> names = new LinkedHashSet<>(text.isEmpty() ? Set.of() : Set.of(text));
    asExpression(text).ifPresent(node -> names.addAll(node.withConstants(name -> false).names()));
    return names;
  }

  /** Nothing where the text can only be a name. */
  static Optional<Syntax> asExpression(String text) {
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(parse(text));
    } catch (InputException onlyAName) {
      return Optional.empty();
    }
  }

  /** What the text means in a table. A plain name takes its place in messages from {@code near}. */
  public static Syntax in(Schema schema, String text, Syntax near) {
    try {
      schema.resolve(text);
      return near.derive(Syntax.Kind.NAME, text);
    } catch (InputException noColumn) {
      Syntax expression;
      try {
        expression = parse(text).withConstants(schema.columnNames()::contains);
      } catch (InputException noExpression) {
        throw new InputException(
            noColumn.getMessage() + "\nNor is it an expression: " + noExpression.getMessage(),
            noExpression);
      }
      // Whoever writes 2 or T means a column, and not the same weight for every row.
      if (expression.names().isEmpty()) {
        throw noColumn;
      }
      return expression;
    }
  }

  private static Syntax parse(String text) {
    return Formula.parseExpression(Option.WEIGHTS.flag(), text);
  }
}
