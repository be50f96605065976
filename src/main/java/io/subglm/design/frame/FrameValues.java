package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.UnreadDates;
import io.subglm.formula.function.Value;
import io.subglm.table.CodedNumbers;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A frame's variables in every row of the last batch, usable or not. */
final class FrameValues {
  private final List<Consumer<RowBatch>> evaluations = new ArrayList<>();
  private final @Nullable CodedTexts[] texts;
  private final double[][] numbers;
  private final @Nullable CodedNumbers[] coded;
  private double[] subset = new double[RowBatch.CAPACITY];

  private final UnreadDates ofVariables;
  private final UnreadDates ofSubset;
  final LevelKeys levelKeys;

  FrameValues(ModelFrame frame) {
    if (frame.hasSurvey()) {
      throw new IllegalStateException("the frame has a survey left");
    }
    Compiler compiler = frame.compiler();
    texts = new CodedTexts[frame.variables().size()];
    numbers = new double[texts.length][0];
    coded = new CodedNumbers[texts.length];
    for (int v = 0; v < texts.length; v++) {
      Variable variable = frame.variables().get(v);
      if (variable.random().isEmpty()) {
        evaluations.add(evaluation(v, variable, variable.compile(compiler), isLookedUp(frame, v)));
      }
    }
    ofVariables = compiler.unreadDates();
    Compiler forSubset = frame.compiler();
    ofSubset = forSubset.unreadDates();
    Expression condition =
        frame.subset(forSubset).map(Value::numbers).orElse(Expression.constant(1));
    evaluations.add(batch -> subset = condition.evaluate(batch));
    levelKeys = new LevelKeys(frame, compiler);
    evaluations.add(levelKeys::evaluate);
    for (int v : frame.factors()) {
      frame
          .variables()
          .get(v)
          .random()
          .map(factor -> new RandomLevels(levelKeys, frame.groupingOf(factor)))
          .ifPresent(levels -> evaluations.add(batch -> texts[v] = levels.evaluate(batch)));
    }
  }

  /** Whether a dictionary saves work beyond the variable's own: in a basis or in the null model. */
  private static boolean isLookedUp(ModelFrame frame, int v) {
    return frame.variables().get(v).basis().isPresent()
        || frame.smooths().entrySet().stream()
            .anyMatch(smooth -> smooth.getKey() == v || smooth.getValue().second == v)
        || (frame.offsetCount() == 1 && v == frame.predictorCount());
  }

  private Consumer<RowBatch> evaluation(int v, Variable variable, Value value, boolean lookedUp) {
    if (variable.isFactor()) {
      TextExpression expression = value.texts();
      return batch -> texts[v] = expression.evaluate(batch);
    }
    Expression expression = variable.basis().isPresent() ? value.held() : value.numbers();
    return batch -> {
      numbers[v] = expression.evaluate(batch);
      coded[v] = lookedUp ? expression.coded(batch) : null;
    };
  }

  void evaluate(RowBatch batch) {
    for (Consumer<RowBatch> evaluation : evaluations) {
      evaluation.accept(batch);
    }
  }

  /** The variables of a row outside the subset cannot be at fault. */
  void noteUnreadDates(RowTally tally) {
    ofSubset.report(row -> true, tally::noteUnreadDate);
    ofVariables.report(this::isInSubset, tally::noteUnreadDate);
  }

  boolean isFactor(int variable) {
    return texts[variable] != null;
  }

  CodedTexts texts(int factor) {
    return requireNonNull(texts[factor]);
  }

  double[] numbers(int variable) {
    return numbers[variable];
  }

  /** Null unless the offset, or the argument of a basis, has a dictionary. */
  @Nullable CodedNumbers coded(int variable) {
    return coded[variable];
  }

  boolean isMissing(int variable, int row) {
    return isFactor(variable)
        ? texts(variable).codes[row] == Labels.MISSING
        : Double.isNaN(numbers[variable][row]);
  }

  /** As in R, a row for which the condition is missing is not in the subset. */
  boolean isInSubset(int row) {
    return subset[row] == 1;
  }
}
