package io.subglm.design.frame;

import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.FiniteValues;
import io.subglm.formula.learn.DistinctValues;
import io.subglm.step.Collector;
import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The different values of the smooths' arguments in all rows, usable or not. It reads only their
 * columns, and tells what Parquet's dictionaries would.
 */
public final class SmoothSurvey implements Collector, Mergeable<SmoothSurvey> {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;

  /** By variable. */
  final Map<Integer, DistinctValues> values = new TreeMap<>();

  /** Compiled for the columns of the first batch. */
  private transient @Nullable List<Argument> arguments;

  SmoothSurvey(ModelFrame frame, IntStream variables) {
    this.frame = frame;
    variables.forEach(v -> values.put(v, new DistinctValues()));
  }

  /** What to ask a reader for. Batches may have other columns too, and in any one order. */
  public List<Column> columns() {
    return values.keySet().stream()
        .flatMapToInt(v -> Arrays.stream(frame.columnsOf(frame.variables().get(v))))
        .distinct()
        .mapToObj(frame.columns()::get)
        .collect(Collectors.toList());
  }

  public SmoothSurvey emptyCopy() {
    return new SmoothSurvey(frame, values.keySet().stream().mapToInt(v -> v));
  }

  @Override
  public void accept(RowBatch batch) {
    if (arguments == null) {
      Compiler compiler = frame.compilerFor(batch.columns());
      arguments =
          values.entrySet().stream()
              .map(
                  one ->
                      new Argument(
                          frame.variables().get(one.getKey()).compile(compiler).held(),
                          one.getValue()))
              .collect(Collectors.toList());
    }
    arguments.forEach(argument -> argument.tally.gather(batch, argument.values));
  }

  @Override
  public SmoothSurvey finish() {
    if (arguments != null) {
      arguments.forEach(argument -> argument.tally.flush(argument.values));
    }
    return this;
  }

  @Override
  public void combine(SmoothSurvey other) {
    values.forEach((v, own) -> own.combine(Objects.requireNonNull(other.values.get(v))));
  }

  private static final class Argument {
    final FiniteValues tally;
    final DistinctValues values;

    Argument(Expression numbers, DistinctValues values) {
      tally = new FiniteValues(numbers);
      this.values = values;
    }
  }
}
