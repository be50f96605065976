package io.subglm.export;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.report.layout.Figures;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The tables of a tariff. A policy is an array with its level or band in each of the {@link
 * #dimensions}, and has one line in each table.
 */
final class TariffLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Of one table. */
  static final int MOST_LINES = 100_000;

  final List<RatingTerm> effects;
  final List<RatingFactor> dimensions;
  final List<Grid> tables = new ArrayList<>();

  /** The names of the tables that were too long, and so are in parts. */
  final List<String> divided = new ArrayList<>();

  /** By the index of a number. */
  private final Map<Integer, Bands> bands;

  /** Every combination of the levels and bands of some dimensions, the first varying slowest. */
  final class Grid implements Serializable {
    private static final long serialVersionUID = 1L;

    final List<RatingFactor> own;

    /** Where they stand in a policy. */
    final int[] places;

    private final int[] counts;

    Grid(List<RatingFactor> own) {
      this.own = own;
      places = own.stream().mapToInt(dimensions::indexOf).toArray();
      counts =
          own.stream()
              .mapToInt(one -> one.isFactor() ? one.levels.size() : bandsOf(one).count())
              .toArray();
    }

    String name() {
      return own.stream().map(one -> one.name).collect(Collectors.joining(":"));
    }

    /** At most the greatest int. */
    int lines() {
      return (int) Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    int lineOf(int[] policy) {
      int line = 0;
      for (int d = 0; d < places.length; d++) {
        line = line * counts[d] + policy[places[d]];
      }
      return line;
    }

    /** The policy that has this line, and is as {@code base} in the other dimensions. */
    int[] policyOf(int line, int[] base) {
      int[] policy = base.clone();
      int rest = line;
      for (int d = places.length - 1; d >= 0; d--) {
        policy[places[d]] = rest % counts[d];
        rest /= counts[d];
      }
      return policy;
    }
  }

  TariffLayout(List<RatingTerm> effects, Map<Integer, Bands> bands) {
    this.effects = effects;
    this.bands = bands;
    dimensions = dimensionsOf(effects);
    List<RatingTerm> left = new ArrayList<>(effects);
    while (!left.isEmpty()) {
      List<RatingTerm> linked = linkedTo(left.get(0));
      left.removeAll(linked);
      Grid whole = new Grid(dimensionsOf(linked));
      if (whole.lines() <= MOST_LINES) {
        tables.add(whole);
      } else {
        divided.add(whole.name());
        addInParts(linked);
      }
    }
  }

  static List<RatingFactor> dimensionsOf(List<RatingTerm> effects) {
    return effects.stream()
        .flatMap(effect -> effect.dimensions.stream())
        .distinct()
        .collect(Collectors.toList());
  }

  /** The effects that share a column with it, directly or through others. */
  private List<RatingTerm> linkedTo(RatingTerm first) {
    List<RatingTerm> linked = List.of(first);
    for (int before = 0; linked.size() > before; ) {
      before = linked.size();
      Set<String> columns = new HashSet<>();
      dimensionsOf(linked).forEach(one -> columns.addAll(one.sources));
      linked =
          effects.stream()
              .filter(
                  effect ->
                      effect.equals(first)
                          || effect.dimensions.stream()
                              .flatMap(one -> one.sources.stream())
                              .anyMatch(columns::contains))
              .collect(Collectors.toList());
    }
    return linked;
  }

  /** One table for each effect that no other contains. */
  private void addInParts(List<RatingTerm> linked) {
    for (RatingTerm effect : linked) {
      if (linked.stream().filter(other -> other.dimensions.containsAll(effect.dimensions)).count()
          == 1) {
        Grid part = new Grid(effect.dimensions);
        if (part.lines() > MOST_LINES) {
          throw new InputException(
              "the table of "
                  + part.name()
                  + " would have more than "
                  + Figures.count(MOST_LINES)
                  + " lines; put its numbers in cut()");
        }
        tables.add(part);
      }
    }
  }

  Bands bandsOf(RatingFactor number) {
    return requireNonNull(bands.get(number.index));
  }

  /** The numbers whose bands hold several values. */
  List<String> banded() {
    return dimensions.stream()
        .filter(one -> !one.isFactor() && !bandsOf(one).exact)
        .map(one -> one.name)
        .collect(Collectors.toList());
  }

  /** The design's row in an effect's columns, as the tariff prices a policy. */
  Map<Integer, Double> rowOf(RatingTerm effect, int[] policy) {
    return effect.rowAt(
        effect.dimensions.stream()
            .mapToDouble(
                one -> {
                  int index = policy[dimensions.indexOf(one)];
                  return one.isFactor() ? index : bandsOf(one).points[index];
                })
            .toArray());
  }
}
