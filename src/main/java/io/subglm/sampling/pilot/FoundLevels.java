package io.subglm.sampling.pilot;

import io.subglm.design.frame.FoundSmooths;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.SmoothSurvey;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The levels of a frame's factors that any task has met, and the values of its smooths. */
public final class FoundLevels implements Mergeable<FoundLevels> {
  private static final long serialVersionUID = 1L;

  /** More values than this show a column that was not meant as a binary response. */
  private static final int MAX_RESPONSE_LEVELS = 16;

  final ModelFrame frame;
  private final FoundSmooths smooths;
  private final Map<Integer, Set<String>> levels = new TreeMap<>();

  public FoundLevels(ModelFrame frame) {
    this.frame = frame;
    smooths = new FoundSmooths(frame);
  }

  /** Adds those that a reader has numbered. */
  public void addAll(FrameReader reader) {
    smooths.combine(reader.smooths());
    for (int v : frame.factors()) {
      Levels met = reader.levels(v);
      add(v, IntStream.range(0, met.size()).mapToObj(met::label).collect(Collectors.toList()));
    }
  }

  @Override
  public void combine(FoundLevels other) {
    smooths.combine(other.smooths);
    other.levels.forEach(this::add);
  }

  private void add(int variable, Collection<String> labels) {
    Set<String> known = levels.computeIfAbsent(variable, unused -> new HashSet<>());
    if (frame.variables().get(variable).random().isPresent()) {
      labels.stream().takeWhile(label -> known.size() <= Limits.COEFFICIENTS).forEach(known::add);
      return;
    }
    known.addAll(labels);
    Levels.checkCount(frame.variables().get(variable), known.size());
    if (variable == frame.response()) {
      checkResponse(frame, known.size());
    }
  }

  /** Refuses a response that is a factor with this many levels, if they are too many. */
  static void checkResponse(ModelFrame frame, int count) {
    if (count > MAX_RESPONSE_LEVELS && !frame.variables().get(frame.response()).isClass()) {
      throw new InputException(
          "the binomial response "
              + frame.variables().get(frame.response()).name()
              + " has more than "
              + MAX_RESPONSE_LEVELS
              + " different values; say which is a success, as in I(y == \"yes\")");
    }
  }

  /** The frame with the bases of its smooths, where all rows have been met. */
  public ModelFrame settledFrame() {
    return smooths.settled();
  }

  /** The same with a guess from some rows; nothing where that would probably be wrong. */
  public Optional<ModelFrame> guessedFrame(RowTally tally) {
    return smooths.guessed(tally.used() == tally.read());
  }

  /** Where there is no guess: a survey of a few columns, if that is likely to give one. */
  public Optional<SmoothSurvey> survey(RowTally tally) {
    return tally.used() == tally.read() ? smooths.survey() : Optional.empty();
  }

  public void add(SmoothSurvey survey) {
    smooths.list(survey);
  }

  /** These levels in the {@link #settledFrame}. */
  public FoundLevels settled() {
    FoundLevels settled = new FoundLevels(settledFrame());
    levels.forEach(settled::add);
    return settled;
  }

  /**
   * Where the random effects are too many to be columns: the frame without those of the largest
   * factor.
   */
  public Optional<ModelFrame> eliminating() {
    Map<Integer, Integer> counts = new TreeMap<>();
    levels.forEach(
        (v, labels) ->
            frame.variables().get(v).random().ifPresent(factor -> counts.put(v, labels.size())));
    return counts.values().stream().mapToInt(count -> count).sum() <= Limits.RANDOM_COLUMNS
        ? Optional.empty()
        : counts.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(largest -> frame.eliminating(largest.getKey()));
  }

  /** The sorted levels of every factor, by its name. */
  public Map<String, List<String>> sorted() {
    Map<String, List<String>> sorted = new LinkedHashMap<>();
    levels.forEach(
        (v, labels) -> {
          Variable factor = frame.variables().get(v);
          sorted.put(factor.name(), Levels.sorted(factor, labels));
        });
    return sorted;
  }
}
