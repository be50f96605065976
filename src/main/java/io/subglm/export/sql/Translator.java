package io.subglm.export.sql;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Settings;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Turns the expressions of a saved model into SQL. The compiler says what type each has, what it
 * has learnt and whether it is constant. Every result can be an operand without parentheses.
 */
final class Translator {
  static final String NULL = "NULL";

  /**
   * SQL has no variables, so an operand may be written several times, and nesting multiplies that.
   */
  static final int MOST_CHARACTERS = 4_000_000;

  final SqlDialect dialect;
  final ColumnSql columns;
  final MathSql math;
  final NumberSql numbers = new NumberSql(this);
  final LogicSql logic = new LogicSql(this);
  final TextSql texts = new TextSql(this);
  final DateSql dates = new DateSql(this);

  /** Where the SQL may be NULL although predict has a value. */
  final Set<String> warnings = new LinkedHashSet<>();

  private final ModelFrame frame;

  Translator(ModelFrame frame, Settings reading, SqlDialect dialect) {
    this.frame = frame;
    columns = new ColumnSql(frame, reading, dialect);
    math = new MathSql(dialect);
    this.dialect = dialect;
  }

  Value valueOf(Syntax node) {
    return frame.compiler().compile(node);
  }

  Call argumentsOf(Syntax node) {
    return frame.compiler().argumentsOf(node);
  }

  /** Without the parentheses and I() around it. */
  static Syntax bare(Syntax node) {
    return node.kind == Syntax.Kind.PARENTHESES || node.isCall("I") ? bare(node.first()) : node;
  }

  /** A number, a date as its days since 1970, or a logical value as 0 or 1. */
  Quantity number(Syntax written) {
    Syntax node = bare(written);
    Value value = valueOf(node);
    if (value.isConstant()) {
      double constant = value.elements()[0];
      return new Quantity(
          dialect.literal(constant),
          dialect.literal(Double.isFinite(constant) ? constant : Double.NaN));
    } else if (value.type == Type.LOGICAL) {
      return Quantity.of(Cases.either(logic.truth(node), dialect.literal(1), dialect.literal(0)));
    } else if (node.kind == Syntax.Kind.NAME) {
      return Quantity.of(columns.number(node));
    }
    Quantity result = numbers.of(node, argumentsOf(node));
    bounded(node, result.exact);
    return result;
  }

  /** One expression gets a tenth of the room, since the next may repeat it as often. */
  static String bounded(Syntax node, String sql) {
    checkLength(node.toString(), 10L * sql.length());
    return sql;
  }

  static String bounded(String what, String sql) {
    checkLength(what, sql.length());
    return sql;
  }

  static void checkLength(String what, long characters) {
    if (characters > MOST_CHARACTERS) {
      throw new InputException(
          "the SQL for "
              + what
              + " would be too long; compute a part of it as a column of the table");
    }
  }

  static InputException refusal(Syntax node) {
    return node.error(
        node.text + "() cannot be written in SQL here; compute it as a column of the table");
  }
}
