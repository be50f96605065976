package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The levels of a frame's factors that any task has met. */
public final class FoundLevels implements Serializable {
  private static final long serialVersionUID = 1L;

  /** More values than this show a column that was not meant as a binary response. */
  private static final int MAX_RESPONSE_LEVELS = 16;

  private final ModelFrame frame;
  private final Map<Integer, Set<String>> levels = new TreeMap<>();

  public FoundLevels(ModelFrame frame) {
    this.frame = frame;
  }

  /** Adds those that a reader has numbered. */
  public void addAll(FrameReader reader) {
    for (int v : frame.factors()) {
      Levels met = reader.levels(v);
      add(v, IntStream.range(0, met.size()).mapToObj(met::label).collect(Collectors.toList()));
    }
  }

  public void combine(FoundLevels other) {
    other.levels.forEach(this::add);
  }

  private void add(int variable, Collection<String> labels) {
    Set<String> known = levels.computeIfAbsent(variable, unused -> new HashSet<>());
    known.addAll(labels);
    Levels.checkCount(frame.variables().get(variable), known.size());
    if (variable == frame.response()) {
      checkResponse(frame, known.size());
    }
  }

  /** Refuses a response that is a factor with this many levels, if they are too many. */
  static void checkResponse(ModelFrame frame, int count) {
    if (count > MAX_RESPONSE_LEVELS) {
      throw new InputException(
          "the binomial response "
              + frame.variables().get(frame.response()).name()
              + " has more than "
              + MAX_RESPONSE_LEVELS
              + " different values; say which is a success, as in I(y == \"yes\")");
    }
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
