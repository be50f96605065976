package io.subglm.formula.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a formula's calls have learnt from the whole table. It is saved with the model. */
public final class Learnt implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final Learnt NOTHING = new Learnt(Map.of(), Map.of());

  /** The name under which a call such as mean(x) keeps its whole result. */
  public static final String VALUE = "value";

  /** The same for a result that is a date, in days since 1970. */
  public static final String DATE = "date";

  private final Map<String, Map<String, double[]>> arguments;
  private final Map<String, List<String>> levels;
  private final Map<String, Map<String, double[]>> smooths = new TreeMap<>();

  public Learnt(Map<String, Map<String, double[]>> arguments, Map<String, List<String>> levels) {
    this.arguments = new TreeMap<>();
    arguments.forEach((call, numbers) -> this.arguments.put(call, new TreeMap<>(numbers)));
    this.levels = new TreeMap<>(levels);
  }

  /**
   * By the text of a call, the arguments that spare it the learning, such as {@code knots}. The
   * item {@code alpha} of a list {@code coefs} is called {@code coefs$alpha}.
   */
  public Map<String, Map<String, double[]>> arguments() {
    return Collections.unmodifiableMap(arguments);
  }

  /** By the text of an expression, its levels in all rows, where their numbering matters. */
  public Map<String, List<String>> levels() {
    return Collections.unmodifiableMap(levels);
  }

  /** By the text of a smooth, the numbers of its basis. */
  public Map<String, Map<String, double[]>> smooths() {
    return Collections.unmodifiableMap(smooths);
  }

  private Learnt copy() {
    Learnt copy = new Learnt(arguments, levels);
    copy.smooths.putAll(smooths);
    return copy;
  }

  public Learnt withSmooths(Map<String, Map<String, double[]>> bases) {
    Learnt more = copy();
    bases.forEach((call, numbers) -> more.smooths.put(call, new TreeMap<>(numbers)));
    return more;
  }

  public Learnt withArguments(String call, Map<String, double[]> numbers) {
    Learnt more = copy();
    more.arguments.put(call, new TreeMap<>(numbers));
    return more;
  }

  public Learnt withLevels(String expression, List<String> labels) {
    Learnt more = copy();
    more.levels.put(expression, new ArrayList<>(labels));
    return more;
  }
}
