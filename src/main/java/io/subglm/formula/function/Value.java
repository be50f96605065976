package io.subglm.formula.function;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.basis.Basis;
import io.subglm.formula.column.DateText;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A compiled expression: its type, and the way to compute it for a batch. A constant vector is a
 * value too. What a value computes is held in buffers of its own, so one thread at a time may use
 * it.
 */
public final class Value {
  public static final Value UNLEARNT = new Value(Type.UNLEARNT);
  public static final Value NULL = new Value(Type.NULL);

  public final Type type;

  private @Nullable Expression numbers;
  private @Nullable TextExpression texts;
  private @Nullable LevelOrder order;
  private @Nullable Basis basis;
  private @Nullable Value basisArgument;
  private IntFunction<Expression> slope = column -> Expression.constant(0);
  private boolean partial;

  /** Of a constant: its numbers, or for text the indexes into {@link #labels}. */
  private double @Nullable [] elements;

  private List<String> labels = List.of();
  private Map<String, Value> items = Map.of();

  private Value(Type type) {
    this.type = type;
  }

  /** A number, a logical value or a date for each row. */
  public static Value of(Type type, Expression numbers) {
    Value value = new Value(type);
    value.numbers = numbers;
    return value;
  }

  public static Value text(TextExpression texts) {
    Value value = new Value(Type.TEXT);
    value.texts = texts;
    return value;
  }

  public static Value factor(TextExpression texts, LevelOrder order) {
    Value value = new Value(Type.FACTOR);
    value.texts = texts;
    value.order = order;
    return value;
  }

  /** The column of a batch that has this index. */
  public static Value column(ColumnType type, int index) {
    if (type == ColumnType.TEXT) {
      return text(TextOperations.column(index));
    }
    return of(type == ColumnType.LOGICAL ? Type.LOGICAL : Type.NUMBER, Expression.column(index))
        .withSlope(column -> Expression.constant(column == index ? 1 : 0));
  }

  /** The columns of a basis at x, which can only be a variable of a term. */
  public static Value basis(Basis basis, Value x) {
    return new Value(Type.BASIS).expanding(basis, x);
  }

  public static Value constant(Type type, double... elements) {
    Value value = new Value(type);
    value.elements = elements;
    return value;
  }

  /** A constant text or vector of texts; an index of NaN is a missing one. */
  public static Value constantText(List<String> labels, double... indexes) {
    Value value = constant(Type.TEXT, indexes);
    value.labels = labels;
    return value;
  }

  public static Value list(Map<String, Value> items) {
    Value value = constant(Type.LIST);
    value.items = items;
    return value;
  }

  /** This number, which a term is to compute as the one column of a basis at x. */
  public Value expanding(Basis columns, Value x) {
    Value value = copy(type);
    value.basis = columns;
    value.basisArgument = x;
    return value;
  }

  /** The same with its derivative by each column of the batch, which is else zero. */
  public Value withSlope(IntFunction<Expression> byColumn) {
    Value value = copy(type);
    value.slope = byColumn;
    return value;
  }

  /** The same, marked as one that may be missing where its columns are not. */
  public Value partial() {
    Value value = copy(type);
    value.partial = true;
    return value;
  }

  /** The same numbers as another numeric type. */
  public Value as(Type numeric) {
    return copy(numeric);
  }

  private Value copy(Type newType) {
    Value copy = new Value(newType);
    copy.numbers = numbers;
    copy.texts = texts;
    copy.order = order;
    copy.basis = basis;
    copy.basisArgument = basisArgument;
    copy.slope = slope;
    copy.partial = partial;
    copy.elements = elements;
    copy.labels = labels;
    copy.items = items;
    return copy;
  }

  /** Whether a row may lack this value by design, as one outside the breaks of cut() does. */
  public boolean isPartial() {
    return partial;
  }

  /** For a numeric type. A constant vector gives each row the element at its position, recycled. */
  public Expression numbers() {
    double[] vector = elements;
    if (vector == null) {
      return requireNonNull(numbers);
    } else if (vector.length == 1) {
      return Expression.constant(vector[0]);
    }
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      for (int i = 0; i < batch.size(); i++) {
        result[i] = vector[(int) (batch.positions[i] % vector.length)];
      }
      return result;
    };
  }

  /** For a numeric or textual type: the texts, as R's as.character gives them. */
  public TextExpression texts() {
    switch (type) {
      case NUMBER:
        return TextOperations.written(numbers(), RNumbers::level);
      case DATE:
        return TextOperations.written(numbers(), DateText::write);
      case LOGICAL:
        return TextOperations.indexed(numbers(), LevelOrder.FALSE_AND_TRUE);
      default:
        return isConstant() ? TextOperations.indexed(numbers(), labels) : requireNonNull(texts);
    }
  }

  /** The order that factor() would give the {@link #texts}. */
  public LevelOrder order() {
    switch (type) {
      case NUMBER:
        return LevelOrder.OF_NUMBERS;
      case LOGICAL:
        return LevelOrder.OF_LOGICALS;
      default:
        return order == null ? LevelOrder.OF_TEXTS : order;
    }
  }

  public Expression slope(int column) {
    return slope.apply(column);
  }

  /** The basis that gives this value's columns from its {@link #held} number, if any. */
  public Optional<Basis> basis() {
    return Optional.ofNullable(basis);
  }

  /** The number that a model frame holds for it: the argument of its basis, or else itself. */
  public Expression held() {
    return basisArgument == null ? numbers() : basisArgument.numbers();
  }

  /** The derivative of the {@link #held} number by a column. */
  public Expression heldSlope(int column) {
    return (basisArgument == null ? this : basisArgument).slope(column);
  }

  public boolean isConstant() {
    return elements != null;
  }

  /** The elements of a constant vector of a numeric type. */
  public double[] elements() {
    return requireNonNull(elements).clone();
  }

  /** The length of a constant vector. */
  public int length() {
    return requireNonNull(elements).length;
  }

  /** The elements of a constant vector as texts, less the missing ones. */
  public List<String> presentTexts() {
    Value asText = type == Type.TEXT ? this : text(texts()).folded(length());
    return Arrays.stream(asText.elements())
        .filter(index -> !Double.isNaN(index))
        .mapToObj(index -> asText.labels.get((int) index))
        .collect(Collectors.toList());
  }

  public boolean hasMissingElement() {
    return Arrays.stream(requireNonNull(elements)).anyMatch(Double::isNaN);
  }

  /** The named items of a list. */
  public Map<String, Value> items() {
    return items;
  }

  /** The constant vector of this length that a value computed from constants alone comes to. */
  public Value folded(int length) {
    List<String> found = new ArrayList<>();
    Expression source =
        type.isNumeric()
            ? numbers()
            : TextOperations.read(
                texts(),
                label -> {
                  found.add(label);
                  return found.size() - 1;
                },
                Double.NaN);
    double[] vector = new double[length];
    RowBatch rows = new RowBatch(List.of());
    for (int start = 0; start < length; start += RowBatch.CAPACITY) {
      long first = start;
      Arrays.setAll(rows.positions, i -> first + i);
      rows.end(Math.min(RowBatch.CAPACITY, length - start), 0);
      System.arraycopy(source.evaluate(rows), 0, vector, start, rows.size());
    }
    return type.isNumeric() ? constant(type, vector) : constantText(found, vector);
  }
}
