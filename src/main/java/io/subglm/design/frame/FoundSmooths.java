package io.subglm.design.frame;

import io.subglm.formula.learn.DistinctValues;
import io.subglm.formula.learn.EntryCounts;
import io.subglm.formula.smooth.SmoothBasis;
import io.subglm.formula.smooth.SmoothValues;
import io.subglm.step.Mergeable;
import io.subglm.table.CodedNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The values that the usable rows have given to those smooths of a frame whose bases are not
 * settled.
 */
public final class FoundSmooths implements Mergeable<FoundSmooths> {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;

  /** By variable. */
  private final Map<Integer, SmoothValues> values = new TreeMap<>();

  public FoundSmooths(ModelFrame frame) {
    this.frame = frame;
    frame
        .smooths()
        .forEach(
            (v, smooth) -> {
              if (!smooth.settled) {
                values.put(v, new SmoothValues(smooth.term));
              }
            });
  }

  @Override
  public void combine(FoundSmooths other) {
    other.values.forEach((v, theirs) -> Objects.requireNonNull(values.get(v)).combine(theirs));
  }

  /** The frame with its bases, where these are the values of all rows. */
  public ModelFrame settled() {
    Map<Integer, SmoothBasis> bases = new TreeMap<>();
    values.forEach((v, found) -> bases.put(v, found.basis(isCentred(v))));
    return frame.withBases(bases, true);
  }

  /** The same where they are those of a part of the table; see {@link SmoothValues#likely}. */
  public Optional<ModelFrame> guessed(boolean allUsable) {
    Map<Integer, List<DistinctValues>> likely = new TreeMap<>();
    values.forEach((v, found) -> found.likely(allUsable).ifPresent(guess -> likely.put(v, guess)));
    if (likely.size() < values.size()) {
      return Optional.empty();
    }
    Map<Integer, SmoothBasis> bases = new TreeMap<>();
    values.forEach(
        (v, found) ->
            bases.put(v, found.basis(Objects.requireNonNull(likely.get(v)), isCentred(v))));
    return Optional.of(frame.withBases(bases, false));
  }

  /**
   * The survey that should make a guess possible, for a part of the table whose rows were all
   * usable.
   */
  public Optional<SmoothSurvey> survey() {
    return values.values().stream().allMatch(SmoothValues::isListable)
        ? Optional.of(
            new SmoothSurvey(
                frame, values.keySet().stream().flatMapToInt(v -> Arrays.stream(argumentsOf(v)))))
        : Optional.empty();
  }

  /** Takes what the survey has found for the entries of a dictionary. */
  public void list(SmoothSurvey survey) {
    values.forEach(
        (v, found) -> {
          int[] arguments = argumentsOf(v);
          for (int a = 0; a < arguments.length; a++) {
            found.listed.get(a).combine(Objects.requireNonNull(survey.values.get(arguments[a])));
          }
        });
  }

  private int[] argumentsOf(int variable) {
    int second = secondOf(variable);
    return second == ModelFrame.ABSENT ? new int[] {variable} : new int[] {variable, second};
  }

  private int secondOf(int variable) {
    return frame.variables().get(variable).smooth().orElseThrow().second;
  }

  private boolean isCentred(int variable) {
    return frame.variables().get(variable).smooth().orElseThrow().isCentred(frame);
  }

  /** One task's means of adding rows. */
  final class Adder {
    private final List<Argument> arguments = new ArrayList<>();

    Adder() {
      values.forEach(
          (v, found) -> {
            int[] variables = argumentsOf(v);
            for (int a = 0; a < found.values.size(); a++) {
              arguments.add(new Argument(variables[a], found.values.get(a), found.listed.get(a)));
            }
          });
    }

    void accept(FrameValues all, FrameBatch usable) {
      arguments.forEach(argument -> argument.accept(all.coded(argument.variable), usable));
      values.forEach(
          (v, found) -> {
            int second = secondOf(v);
            for (int i = 0; second != ModelFrame.ABSENT && i < usable.size; i++) {
              found.points.add(usable.numbers[v][i], usable.numbers[second][i], 1);
            }
          });
    }

    FoundSmooths finish() {
      arguments.forEach(argument -> argument.counts.flush(argument.values));
      return FoundSmooths.this;
    }
  }

  private static final class Argument {
    final int variable;
    final DistinctValues values;
    final DistinctValues listed;
    final EntryCounts counts = new EntryCounts();

    Argument(int variable, DistinctValues values, DistinctValues listed) {
      this.variable = variable;
      this.values = values;
      this.listed = listed;
    }

    void accept(@Nullable CodedNumbers coded, FrameBatch usable) {
      if (coded == null) {
        double[] numbers = usable.numbers[variable];
        for (int i = 0; i < usable.size; i++) {
          values.add(numbers[i], 1);
        }
        return;
      } else if (counts.isNew(coded)) {
        counts.flush(values);
        if (!coded.isGrid) {
          Arrays.stream(coded.dictionary)
              .filter(Double::isFinite)
              .forEach(entry -> listed.add(entry, 1));
        }
      }
      counts.add(coded, usable.sourceRows, usable.size);
    }
  }
}
