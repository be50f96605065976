package io.subglm.formula.function;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Parser;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Checks the types in an expression and turns it into an {@link Expression} over given columns. */
public final class Compiler {
  private final String formula;
  private final List<Column> columns;
  private final Map<String, Integer> columnNumbers;

  /** {@code columnNumbers} maps the formula's spelling of each name to its place in a batch. */
  public Compiler(String formula, List<Column> columns, Map<String, Integer> columnNumbers) {
    this.formula = formula;
    this.columns = columns;
    this.columnNumbers = columnNumbers;
  }

  /** The node without the wrappers that leave its value as it is. */
  public static Syntax unwrapped(Syntax node) {
    return node.kind == Kind.PARENTHESES || node.isCall("I") ? unwrapped(node.first()) : node;
  }

  public int columnOf(Syntax name) {
    return requireNonNull(columnNumbers.get(name.text));
  }

  public ColumnType typeOf(Syntax wrapped) {
    Syntax node = unwrapped(wrapped);
    switch (node.kind) {
      case NAME:
        return columns.get(columnOf(node)).type();
      case STRING:
        return ColumnType.TEXT;
      default:
        return Operation.of(node.text).filter(Operation::isLogical).isPresent()
            ? ColumnType.LOGICAL
            : ColumnType.NUMBER;
    }
  }

  public Expression compile(Syntax wrapped) {
    Syntax node = unwrapped(wrapped);
    if (typeOf(node) == ColumnType.TEXT) {
      throw error(node, node + " is text, where a number is needed");
    } else if (node.kind == Kind.NAME) {
      int column = columnOf(node);
      return batch -> batch.numbers[column];
    } else if (node.kind == Kind.NUMBER) {
      return constant(
          node.text.equals("TRUE")
              ? 1
              : node.text.equals("FALSE") ? 0 : Double.parseDouble(node.text));
    }
    Operation operation =
        Operation.of(node.text)
            .orElseThrow(
                () -> error(node, "'" + node.text + "' cannot be used inside an expression"));
    if (node.arguments.size() == 1) {
      boolean sign = operation == Operation.ADD || operation == Operation.SUBTRACT;
      Expression argument = compile(node.first());
      return sign ? operation.on(constant(0), argument) : operation.on(argument, constant(0));
    } else if (operation.isComparison()
        && (typeOf(node.first()) == ColumnType.TEXT || typeOf(node.last()) == ColumnType.TEXT)) {
      return operation.on(difference(unwrapped(node.first()), unwrapped(node.last())), constant(0));
    }
    return operation.on(compile(node.first()), compile(node.last()));
  }

  /** A number with the sign of left − right, where one or both are text. */
  private Expression difference(Syntax left, Syntax right) {
    if (left.kind == Kind.STRING && right.kind != Kind.STRING) {
      return Operation.SUBTRACT.on(constant(0), difference(right, left));
    } else if (left.kind == Kind.NAME
        && typeOf(left) == ColumnType.TEXT
        && typeOf(right) == ColumnType.TEXT) {
      return right.kind == Kind.STRING
          ? orderAgainst(columnOf(left), right.text)
          : orderBetween(columnOf(left), columnOf(right));
    } else if (typeOf(left) != ColumnType.TEXT
        && right.kind == Kind.STRING
        && right.text.matches("-?\\d+(\\.\\d+)?")) {
      return Operation.SUBTRACT.on(compile(left), constant(Double.parseDouble(right.text)));
    }
    throw error(
        left,
        "cannot compare "
            + left
            + " with "
            + right
            + ": text compares only with text, and --text-columns reads a column as text");
  }

  private static Expression orderAgainst(int column, String literal) {
    PerLabel order = new PerLabel(label -> TextOrder.compare(label, literal));
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      order.use(batch.labels[column]);
      int[] codes = batch.codes[column];
      for (int i = 0; i < batch.size(); i++) {
        result[i] =
            codes[i] == Labels.MISSING || isFaulty(batch, i) ? Double.NaN : order.get(codes[i]);
      }
      return result;
    };
  }

  private static Expression orderBetween(int left, int right) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      for (int i = 0; i < batch.size(); i++) {
        int first = batch.codes[left][i];
        int second = batch.codes[right][i];
        result[i] =
            first == Labels.MISSING || second == Labels.MISSING || isFaulty(batch, i)
                ? Double.NaN
                : TextOrder.compare(batch.labels[left].get(first), batch.labels[right].get(second));
      }
      return result;
    };
  }

  /** The codes of a malformed row are undefined and must not be looked up. */
  private static boolean isFaulty(RowBatch batch, int row) {
    return batch.hasFaults() && batch.fault(row) != null;
  }

  private static Expression constant(double value) {
    double[] values = new double[RowBatch.CAPACITY];
    Arrays.fill(values, value);
    return batch -> values;
  }

  private InputException error(Syntax where, String problem) {
    return Parser.error(formula, where.place, problem);
  }
}
