package io.subglm.describe;

import io.subglm.design.frame.PriorWeights;
import io.subglm.error.InputException;
import io.subglm.evaluate.ColumnList;
import io.subglm.evaluate.RowChoice;
import io.subglm.evaluate.RowExpression;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The one scan of {@code describe}. */
public final class DescribeStep implements Step<TableSums>, Scan {
  private static final long serialVersionUID = 1L;

  /** They lead the scan's columns. */
  final List<Column> described = new ArrayList<>();

  /** By column, why it cannot be read. */
  final Map<String, String> omitted = new LinkedHashMap<>();

  final List<String> cautions = new ArrayList<>();
  final @Nullable RowExpression response;
  final @Nullable RowExpression weights;
  private final @Nullable RowChoice subset;
  private final ColumnList columns;
  private final long maxBadRows;

  /** {@code names} are those of all the table's columns. */
  public DescribeStep(List<String> names, Settings settings, Schema schema) {
    for (String name : new LinkedHashSet<>(names)) {
      try {
        described.add(new Column(name, typeOf(name, schema)));
      } catch (InputException unusable) {
        omitted.put(name, String.valueOf(unusable.getMessage()));
      }
    }
    if (described.isEmpty()) {
      throw new InputException("no column can be read: " + String.join("; ", omitted.values()));
    }
    columns = new ColumnList(described);
    response =
        settings.has(Option.RESPONSE) ? bound(responseOf(settings), schema, "the response") : null;
    String weight = settings.text(Option.WEIGHTS, "");
    weights =
        response == null || weight.isEmpty()
            ? null
            : bound(PriorWeights.in(schema, weight, response.syntax), schema, "the weight");
    if (response == null && !weight.isEmpty()) {
      cautions.add("--weights weighs only the means of --response, which is not given.");
    }
    String condition = settings.text(Option.SUBSET, "");
    subset = condition.isEmpty() ? null : new RowChoice(condition, Learnt.NOTHING, schema, columns);
    maxBadRows = settings.count(Option.MAX_BAD_ROWS, 0, 0, RowTally.NO_LIMIT - 1);
  }

  private static Syntax responseOf(Settings settings) {
    return Formula.parseExpression(Option.RESPONSE.flag(), settings.required(Option.RESPONSE));
  }

  /** The names in the options, which help to find a header. */
  public static Set<String> columnNames(Settings settings) {
    Set<String> names = PriorWeights.columnNames(settings.text(Option.WEIGHTS, ""));
    if (settings.has(Option.RESPONSE)) {
      names.addAll(responseOf(settings).withConstants(name -> false).names());
    }
    String condition = settings.text(Option.SUBSET, "");
    if (!condition.isEmpty()) {
      names.addAll(Formula.parseSubset(condition).withConstants(name -> false).names());
    }
    return names;
  }

  /** A column that a formula could use only as a factor is described as one. */
  private ColumnType typeOf(String name, Schema schema) {
    try {
      return schema.typeOf(name, false);
    } catch (InputException doubt) {
      ColumnType type = schema.typeOf(name, true);
      cautions.add("'" + name + "' is described as text: " + doubt.getMessage() + ".");
      return type;
    }
  }

  private RowExpression bound(Syntax written, Schema schema, String what) {
    RowExpression expression = new RowExpression(written, Learnt.NOTHING, schema, columns);
    Compiler compiler = expression.compiler();
    Value value = compiler.compile(expression.syntax);
    RowExpression.checkNothingToLearn(written, what, compiler);
    if (!value.type.isNumeric()) {
      throw new InputException(
          String.format(
              "%s %s is %s, where a number or a condition such as x == \"yes\" is needed",
              what, written, value.type.words()));
    }
    return expression;
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public Gatherer<Outcome<TableSums>> conclusion() {
    return Gatherer.merging(TableSums.class, Outcome::done);
  }

  @Override
  public String name() {
    return "describe";
  }

  @Override
  public List<Column> columns() {
    return columns.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Task();
  }

  private final class Task implements Collector {
    private final TableSums sums = new TableSums(described, maxBadRows);
    private final ScoredRows rows = new ScoredRows();
    private final UnaryOperator<RowBatch> filter =
        subset == null ? UnaryOperator.identity() : subset.newFilter(sums.tally);
    private final Expression responses = compile(response, Double.NaN);
    private final Expression priorWeights = compile(weights, 1);

    Task() {
      Arrays.fill(rows.exposure, 1);
    }

    private Expression compile(@Nullable RowExpression expression, double otherwise) {
      if (expression == null) {
        return Expression.constant(otherwise);
      }
      Compiler compiler = expression.compiler();
      Expression numbers = compiler.compile(expression.syntax).numbers();
      return batch -> {
        double[] values = numbers.evaluate(batch);
        compiler.unreadDates().report(row -> true, sums.tally::noteUnreadDate);
        return values;
      };
    }

    @Override
    public void accept(RowBatch read) {
      RowBatch batch = filter.apply(read);
      double[] y = responses.evaluate(batch);
      double[] w = priorWeights.evaluate(batch);
      rows.size = 0;
      for (int row = 0; row < batch.size(); row++) {
        String fault = batch.hasFaults() ? batch.fault(row) : null;
        if (fault != null || w[row] < 0) {
          sums.tally.countBad(
              batch.origin(),
              batch.positions[row],
              fault == null ? "a weight cannot be negative" : fault);
        } else {
          add(row, y[row], w[row]);
        }
      }
      sums.tally.countBatch(batch, rows.size);
      for (int j = 0; j < described.size(); j++) {
        sums.columns.get(j).accept(batch, j, rows);
      }
    }

    private void add(int row, double y, double weight) {
      boolean usable = Double.isFinite(weight * y);
      int i = rows.size++;
      rows.source[i] = row;
      rows.extra[i] = usable ? weight : 0;
      rows.actual[i] = usable ? weight * y : 0;
      sums.total.add(rows, i);
      sums.withResponse += usable ? 1 : 0;
    }

    @Override
    public TableSums finish() {
      return sums;
    }
  }
}
