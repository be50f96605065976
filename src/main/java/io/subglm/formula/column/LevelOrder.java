package io.subglm.formula.column;

import io.subglm.formula.syntax.RNumbers;
import io.subglm.settings.Words;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The order of a factor's levels: first any that the formula names, and then the others, sorted.
 */
public final class LevelOrder implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final LevelOrder OF_TEXTS = new LevelOrder(List.of(), Rest.BY_CODE_POINT);
  public static final LevelOrder OF_CODES = new LevelOrder(List.of(), Rest.BY_CODE);
  public static final LevelOrder OF_NUMBERS = new LevelOrder(List.of(), Rest.BY_NUMBER);
  public static final LevelOrder OF_LOGICALS = new LevelOrder(List.of(), Rest.FALSE_AND_TRUE);
  public static final List<String> FALSE_AND_TRUE = List.of("FALSE", "TRUE");

  private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9]\\d*+");

  /** From this many digits on, a double may not hold a whole number: 2^53 has 16. */
  private static final int LONG_NUMBER = 16;

  /** What follows the named levels. */
  private enum Rest {
    NOTHING,
    /** Nothing, and of the named ones only those that occur. */
    UNUSED_DROPPED,
    BY_CODE_POINT,
    /** The same, except for whole numbers that were read as text to keep their last digits. */
    BY_CODE,
    BY_NUMBER,
    /** Both, whichever occur. */
    FALSE_AND_TRUE
  }

  private final List<String> named;
  private final Rest rest;

  private LevelOrder(List<String> named, Rest rest) {
    this.named = List.copyOf(new LinkedHashSet<>(named));
    this.rest = rest;
  }

  /** These levels and no others. One that is repeated keeps its first place. */
  public static LevelOrder of(List<String> levels) {
    return new LevelOrder(levels, Rest.NOTHING);
  }

  /** Orders texts as R does in the C locale. */
  public static int byCodePoint(String left, String right) {
    int common = Math.min(left.length(), right.length());
    for (int i = 0; i < common; i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }

  /** Whether the order means something: the formula states it, or the levels are numbers. */
  public boolean isMeant() {
    return rest != Rest.BY_CODE_POINT && rest != Rest.BY_CODE;
  }

  /** The levels that the formula names, in its order. */
  public List<String> named() {
    return named;
  }

  /** All the levels, where the formula tells them. */
  public Optional<List<String>> declared() {
    return rest == Rest.NOTHING ? Optional.of(named) : Optional.empty();
  }

  /**
   * The reference level that the formula names, if only the data can confirm it and they do not.
   */
  public Optional<String> unconfirmedReference(Collection<String> found) {
    boolean checkedAlready = rest == Rest.NOTHING || rest == Rest.UNUSED_DROPPED;
    return named.stream().findFirst().filter(level -> !checkedAlready && !found.contains(level));
  }

  /** For a message: a level that is not among the known ones, and which may have been meant. */
  public static String withNearest(String level, List<String> known) {
    return "'"
        + level
        + "'; "
        + Words.nearest(level, known)
            .map(near -> "did you mean '" + near + "'?")
            .orElse("the levels are " + Words.listed(known));
  }

  /** The levels that a model has even where no row does. */
  public List<String> alwaysPresent() {
    return rest == Rest.FALSE_AND_TRUE ? FALSE_AND_TRUE : List.of();
  }

  /** The same order for only the levels that rows have, as factor() of a factor leaves them. */
  public LevelOrder ofThosePresent() {
    return rest == Rest.NOTHING ? new LevelOrder(named, Rest.UNUSED_DROPPED) : this;
  }

  /** The same order with one level moved to the front. */
  public LevelOrder startingWith(String reference) {
    List<String> moved = new ArrayList<>(List.of(reference));
    moved.addAll(named);
    return new LevelOrder(moved, rest);
  }

  /** The labels in this order. */
  public List<String> sort(Collection<String> labels) {
    Set<String> others = new HashSet<>(labels);
    List<String> sorted = new ArrayList<>();
    for (String level : named) {
      if (others.remove(level)) {
        sorted.add(level);
      }
    }
    others.stream().sorted(comparatorOf(labels)).forEachOrdered(sorted::add);
    return sorted;
  }

  private Comparator<String> comparatorOf(Collection<String> labels) {
    if (rest == Rest.BY_NUMBER) {
      return Comparator.comparingDouble(RNumbers::parse);
    }
    boolean longNumbers =
        rest == Rest.BY_CODE
            && labels.stream().allMatch(WHOLE_NUMBER.asMatchPredicate())
            && labels.stream().anyMatch(label -> label.length() >= LONG_NUMBER);
    return longNumbers ? Comparator.comparing(BigInteger::new) : LevelOrder::byCodePoint;
  }
}
