package io.subglm.formula.column;

import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A function of one expression. Where that has a dictionary, it runs once for each entry. */
final class Mapped implements Expression {
  private final Expression argument;
  private final DoubleUnaryOperator function;
  private final double[] result = new double[RowBatch.CAPACITY];

  /** The argument's latest dictionary, and the function of it. */
  private @Nullable CodedNumbers given;

  private double[] mapped = new double[0];

  Mapped(Expression argument, DoubleUnaryOperator function) {
    this.argument = argument;
    this.function = function;
  }

  @Override
  public double[] evaluate(RowBatch batch) {
    CodedNumbers coded = coded(batch);
    if (coded != null) {
      coded.gather(coded.dictionary, batch.size(), result);
    } else {
      apply(argument.evaluate(batch), batch.size(), result);
    }
    return result;
  }

  @Override
  public @Nullable CodedNumbers coded(RowBatch batch) {
    CodedNumbers source = argument.coded(batch);
    if (source == null) {
      return null;
    } else if (!source.sharesDictionary(given)) {
      mapped = new double[source.dictionary.length];
      apply(source.dictionary, mapped.length, mapped);
      given = source;
    }
    return source.mappedTo(mapped);
  }

  private void apply(double[] values, int count, double[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = function.applyAsDouble(values[i]);
    }
  }
}
