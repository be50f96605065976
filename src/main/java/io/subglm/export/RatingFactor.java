package io.subglm.export;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.report.effect.Dimension;
import io.subglm.table.ColumnNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a tariff's table varies with: a factor or a number, as each of the priced models has it. A
 * factor has the levels that all of them know.
 */
final class RatingFactor implements Serializable {
  private static final long serialVersionUID = 1L;

  final String name;

  /** Its place among the tariff's. */
  final int index;

  /** Empty for a number. */
  final List<String> levels;

  /** The first model that has it, whose view of a row gives its value. */
  final int model;

  final Dimension first;

  /** The table's columns that it is computed from. */
  final Set<String> sources = new HashSet<>();

  private final List<Dimension> members = new ArrayList<>();

  /** By level of {@link #first}: its place among the {@link #levels}, or −1. */
  private int[] places;

  RatingFactor(int index, int model, Dimension first, ModelFrame frame) {
    this.index = index;
    this.model = model;
    this.first = first;
    name = first.name;
    levels = new ArrayList<>(first.levels);
    first.sources().forEach(j -> sources.add(ColumnNames.fold(frame.columns().get(j).name())));
    members.add(first);
    places = IntStream.range(0, levels.size()).toArray();
  }

  /** Adds another model's view of the same thing. */
  void join(Dimension other) {
    members.add(other);
    levels.retainAll(new HashSet<>(other.levels));
    if (other.isFactor() && levels.isEmpty()) {
      throw new InputException("the two models have no level of " + name + " in common");
    }
    places = first.levels.stream().mapToInt(levels::indexOf).toArray();
  }

  boolean isFactor() {
    return first.isFactor();
  }

  /** Where a level of {@link #first} stands among the {@link #levels}. */
  int placeOf(int level) {
    return places[level];
  }

  /** As {@link Dimension#stepsAt}, for all models. */
  List<Double> stepsAt(double value) {
    return members.stream()
        .flatMap(one -> one.stepsAt(value).stream())
        .collect(Collectors.toList());
  }

  boolean admits(double value) {
    return members.stream().allMatch(one -> one.admits(value));
  }
}
