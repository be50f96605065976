package io.subglm.fit.absorb;

import io.subglm.formula.syntax.Limits;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** How the levels of several factors hang together, which decides how many effects are free. */
final class Connections {
  private final LevelSums sums;
  private final AbsorbedDesign layout;
  private final int[] starts;

  Connections(LevelSums sums) {
    this.sums = sums;
    layout = sums.layout;
    starts = layout.starts;
  }

  int levelsOf(int factor) {
    return (int) layout.levelsOf(factor).filter(sums::hasRows).count();
  }

  /** By level of two factors: the first level of the later factor in its connected part. */
  private int[] roots(int earlier, int later) {
    int[] roots = IntStream.range(0, layout.levels()).toArray();
    sums.pairsOf(earlier, later)
        .forEach(
            pair -> {
              int one = find(roots, sums.first[pair]);
              int other = find(roots, sums.second[pair]);
              int root = layout.isIn(later, one) ? Math.min(one, other) : other;
              roots[one] = root;
              roots[other] = root;
            });
    Arrays.setAll(roots, level -> find(roots, level));
    return roots;
  }

  private static int find(int[] roots, int start) {
    int level = start;
    while (roots[level] != level) {
      roots[level] = roots[roots[level]];
      level = roots[level];
    }
    return level;
  }

  /** The number of connected parts that two factors form. */
  private int parts(int earlier, int later) {
    int[] roots = roots(earlier, later);
    return (int)
        layout
            .levelsOf(later)
            .filter(level -> sums.hasRows(level) && roots[level] == level)
            .count();
  }

  /**
   * For each two factors that fall into several parts: by level, the number of its part from 1, or
   * zero for a level of another factor.
   */
  List<int[]> partitions() {
    List<int[]> partitions = new ArrayList<>();
    for (int later = 1; later < layout.factors(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        int[] roots = roots(earlier, later);
        int[] parts = new int[roots.length];
        int count = 0;
        for (int level :
            IntStream.concat(layout.levelsOf(later), layout.levelsOf(earlier))
                .filter(sums::hasRows)
                .toArray()) {
          parts[level] = roots[level] == level ? ++count : parts[roots[level]];
        }
        if (count > 1) {
          partitions.add(parts);
        }
      }
    }
    return partitions;
  }

  /**
   * Gives each later factor's first level in each part the effect zero, and leaves every η as it
   * is.
   */
  void normalise(double[] effects) {
    for (int factor = 1; factor < layout.factors(); factor++) {
      int[] roots = roots(0, factor);
      double[] before = effects.clone();
      for (int level = 0; level < effects.length; level++) {
        effects[level] +=
            layout.isIn(0, level)
                ? before[roots[level]]
                : layout.isIn(factor, level) ? -before[roots[level]] : 0;
      }
    }
  }

  private int largestFactor() {
    return IntStream.range(0, layout.factors())
        .boxed()
        .max(Comparator.comparingInt(f -> starts[f + 1] - starts[f]))
        .orElseThrow();
  }

  /** Whether {@link #rank} is exact; if not, it may be too high. */
  boolean isRankExact() {
    int largest = largestFactor();
    return layout.factors() <= 2
        || layout.levels() - (starts[largest + 1] - starts[largest]) <= Limits.COEFFICIENTS;
  }

  /** The rank of the dummies of all levels. Each connected part of two factors loses one. */
  long rank() {
    if (layout.factors() > 2 && isRankExact()) {
      return levelsOf(largestFactor()) + (long) rankBeside(largestFactor());
    }
    long rank = 0;
    for (int factor = 0; factor < layout.factors(); factor++) {
      int later = factor;
      rank +=
          levelsOf(factor)
              - IntStream.range(0, factor).map(earlier -> parts(earlier, later)).max().orElse(0);
    }
    return rank;
  }

  /** The rank of the other factors' matrix once this one is eliminated. */
  private int rankBeside(int factor) {
    int size = starts[factor + 1] - starts[factor];
    IntUnaryOperator place = level -> level < starts[factor] ? level : level - size;
    double[] weights = sums.weights(AbsorbedDesign.EXPECTED);
    double[] joint = sums.ofPairs[AbsorbedDesign.EXPECTED];
    double[] diagonal =
        IntStream.range(0, weights.length)
            .filter(level -> !layout.isIn(factor, level))
            .mapToDouble(level -> weights[level])
            .toArray();
    Symmetric matrix = Symmetric.diagonal(diagonal);
    // For each level of the factor, a linked list of the pairs that it has had so far.
    int[] latest = new int[weights.length];
    int[] previous = new int[sums.pairs];
    int[] partners = new int[sums.pairs];
    Arrays.fill(latest, -1);
    for (int pair = 0; pair < sums.pairs; pair++) {
      int own = layout.isIn(factor, sums.first[pair]) ? sums.first[pair] : sums.second[pair];
      int partner = place.applyAsInt(sums.first[pair] + sums.second[pair] - own);
      if (!layout.isIn(factor, own)) {
        matrix.lowerRow(place.applyAsInt(own))[partner] += joint[pair];
        continue;
      }
      partners[pair] = partner;
      previous[pair] = latest[own];
      latest[own] = pair;
      for (int other = pair; other >= 0 && weights[own] > 0; other = previous[other]) {
        matrix.lowerRow(Math.max(partner, partners[other]))[Math.min(partner, partners[other])] -=
            joint[pair] * joint[other] / weights[own];
      }
    }
    return Cholesky.withFloor(matrix, j -> Cholesky.RANK_TOLERANCE * diagonal[j]).rank();
  }
}
