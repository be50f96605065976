package io.subglm.margins;

import io.subglm.error.InputException;
import io.subglm.predict.PredictionTally;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.step.Mergeable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the scan of {@code margins} gathers. */
public final class MarginSums implements Mergeable<MarginSums> {
  private static final long serialVersionUID = 1L;

  private static final int MOST_GROUPS = 1000;

  /** The gradients of all groups together, which then take 32 MB. */
  private static final long MOST_NUMBERS = 1 << 22;

  /** By value of --by. Without that there is one group, "". */
  final Map<String, Group> groups = new TreeMap<>();

  /** One for each task, in the order of the table. */
  final List<PredictionTally> tallies = new ArrayList<>();

  /** Rows with a prediction that are left out. */
  long withoutWeight;

  long withoutGroup;

  /** By term, the number of its effects on all the outcomes. */
  private final int[] effects;

  private final int coefficients;

  private final int outcomes;

  MarginSums(List<MarginTerm> terms, int outcomes, int coefficients) {
    this.outcomes = outcomes;
    effects = terms.stream().mapToInt(term -> outcomes * term.effects()).toArray();
    this.coefficients = coefficients;
  }

  Group of(String value) {
    if (!groups.containsKey(value)) {
      long each = ((long) outcomes + Arrays.stream(effects).sum()) * Math.max(1, coefficients);
      long most = Math.max(1, Math.min(MOST_GROUPS, MOST_NUMBERS / each));
      if (groups.size() >= most) {
        throw new InputException(
            "the column of "
                + Option.BY.flag()
                + " has more than "
                + Figures.count(most)
                + " values, which is the limit"
                + (most < MOST_GROUPS ? " for so many effects; --terms chooses fewer" : ""));
      }
    }
    return groups.computeIfAbsent(value, fresh -> new Group(effects, outcomes, coefficients));
  }

  @Override
  public void combine(MarginSums other) {
    other.groups.forEach((value, group) -> of(value).combine(group));
    tallies.addAll(other.tallies);
    withoutWeight += other.withoutWeight;
    withoutGroup += other.withoutGroup;
  }

  /** The sums over one group's rows. */
  static final class Group implements Serializable {
    private static final long serialVersionUID = 1L;

    long rows;
    double weight;

    /** By outcome. */
    final Sum[] means;

    /** By term and effect. */
    final Sum[][] sums;

    private Group(int[] effects, int outcomes, int coefficients) {
      means = new Sum[outcomes];
      Arrays.setAll(means, q -> new Sum(coefficients));
      sums = new Sum[effects.length][];
      for (int t = 0; t < sums.length; t++) {
        sums[t] = new Sum[effects[t]];
        Arrays.setAll(sums[t], k -> new Sum(coefficients));
      }
    }

    private void combine(Group other) {
      rows += other.rows;
      weight += other.weight;
      for (int q = 0; q < means.length; q++) {
        means[q].combine(other.means[q]);
      }
      for (int t = 0; t < sums.length; t++) {
        for (int k = 0; k < sums[t].length; k++) {
          sums[t][k].combine(other.sums[t][k]);
        }
      }
    }
  }
}
