package io.subglm.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the lines of one table add to the base policy's row of the design.
 *
 * <p>An effect is the sum, over the sets of its dimensions, of their mixed differences from the
 * base. Each set goes to the first table that has it. So where no tables share a dimension, a line
 * is simply the policy that has it, less the base.
 */
final class Relativities {
  private final TariffLayout layout;
  private final int[] base;
  private final List<Addend> addends = new ArrayList<>();

  /** A multiple of an effect, at a policy that leaves the base in some places only. */
  private static final class Addend {
    final RatingTerm effect;
    final int[] places;
    final int multiple;

    Addend(RatingTerm effect, int[] places, int multiple) {
      this.effect = effect;
      this.places = places;
      this.multiple = multiple;
    }
  }

  Relativities(TariffLayout layout, TariffLayout.Grid table, int[] base) {
    this.layout = layout;
    this.base = base;
    for (RatingTerm effect : layout.effects) {
      // The bits of an index say which dimensions are in a set.
      int[] multiples = new int[1 << effect.dimensions.size()];
      for (int set = 1; set < multiples.length; set++) {
        List<RatingFactor> members = membersOf(effect, set);
        if (layout.tables.stream()
            .filter(one -> one.own.containsAll(members))
            .findFirst()
            .orElseThrow()
            .equals(table)) {
          addDifference(set, multiples);
        }
      }
      for (int set = 0; set < multiples.length; set++) {
        if (multiples[set] != 0) {
          addends.add(
              new Addend(
                  effect,
                  membersOf(effect, set).stream().mapToInt(layout.dimensions::indexOf).toArray(),
                  multiples[set]));
        }
      }
    }
  }

  private static List<RatingFactor> membersOf(RatingTerm effect, int set) {
    return IntStream.range(0, effect.dimensions.size())
        .filter(d -> (set >> d & 1) == 1)
        .mapToObj(effect.dimensions::get)
        .collect(Collectors.toList());
  }

  private static void addDifference(int set, int[] multiples) {
    for (int part = 0; part <= set; part++) {
      if ((part & set) == part) {
        multiples[part] += Integer.bitCount(set ^ part) % 2 == 0 ? 1 : -1;
      }
    }
  }

  /** For the line of this policy, without its zeros. */
  Map<Integer, Double> rowOf(int[] policy) {
    Map<Integer, Double> row = new TreeMap<>();
    for (Addend addend : addends) {
      int[] moved = base.clone();
      for (int place : addend.places) {
        moved[place] = policy[place];
      }
      layout
          .rowOf(addend.effect, moved)
          .forEach((column, x) -> row.merge(column, addend.multiple * x, Double::sum));
    }
    row.values().removeIf(x -> x == 0);
    return row;
  }
}
