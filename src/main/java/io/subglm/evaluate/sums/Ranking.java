package io.subglm.evaluate.sums;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows in the order of their predictions. Those of one bin count as tied. */
public final class Ranking {
  private final List<Cell> bins;
  private final Cell total;

  public Ranking(Bins bins) {
    this.bins = bins.sorted();
    total = Cell.totalOf(this.bins);
  }

  /** Ascending groups of equal exposure. A bin on a border is shared in proportion. */
  public List<Cell> groups(int count) {
    List<Cell> groups =
        Stream.generate(Cell::new).limit(bins.isEmpty() ? 0 : count).collect(Collectors.toList());
    double start = 0;
    for (Cell bin : bins) {
      // In units of one group's exposure.
      double end = start + count * bin.exposure / total.exposure;
      double left = 1;
      int group = Math.min(count - 1, (int) start);
      for (; group < count - 1 && group + 1 < end; group++) {
        double share = (group + 1 - Math.max(start, group)) / (end - start);
        groups.get(group).add(bin, share);
        left -= share;
      }
      groups.get(group).add(bin, left);
      start = end;
    }
    return groups;
  }

  /** 1 minus twice the area under the Lorenz curve; NaN where nothing has happened. */
  public double gini() {
    double area = 0;
    double below = 0;
    for (Cell bin : bins) {
      area += bin.exposure * (below + bin.actual / 2);
      below += bin.actual;
    }
    return total.actual == 0 ? Double.NaN : 1 - 2 * area / (total.exposure * total.actual);
  }

  /** The most that any order within the bins could move the Gini, for responses of one sign. */
  public double giniBound() {
    return overMixedBins(bin -> bin.exposure * Math.abs(bin.actual))
        / (total.exposure * Math.abs(total.actual));
  }

  /**
   * The chance that a success ranks above a failure, with ties as a half. Exposure is the trials
   * and actual the successes. A success ranks above half of the successes, so this follows from the
   * Gini.
   */
  public double auc() {
    double failures = total.exposure - total.actual;
    return failures > 0 ? 0.5 + gini() * total.exposure / (2 * failures) : Double.NaN;
  }

  /** The most that any order within the bins could move the AUC. */
  public double aucBound() {
    return overMixedBins(bin -> bin.actual * (bin.exposure - bin.actual))
        / (2 * total.actual * (total.exposure - total.actual));
  }

  private double overMixedBins(ToDoubleFunction<Cell> term) {
    return bins.stream().filter(bin -> bin.least < bin.most).mapToDouble(term).sum();
  }

  /** The shares of exposure and of actual, from the lowest prediction up. */
  public double[][] lorenz(int steps) {
    List<Cell> groups = groups(steps);
    return new double[][] {
      shares(groups, cell -> cell.exposure), shares(groups, cell -> cell.actual)
    };
  }

  /** The shares of failures and of successes, from the highest prediction down. */
  public double[][] roc(int steps) {
    List<Cell> groups = groups(steps);
    Collections.reverse(groups);
    return new double[][] {
      shares(groups, cell -> cell.exposure - cell.actual), shares(groups, cell -> cell.actual)
    };
  }

  private static double[] shares(List<Cell> groups, ToDoubleFunction<Cell> part) {
    double[] sums = new double[groups.size() + 1];
    for (int g = 0; g < groups.size(); g++) {
      sums[g + 1] = sums[g] + part.applyAsDouble(groups.get(g));
    }
    return Arrays.stream(sums).map(sum -> sum / sums[groups.size()]).toArray();
  }
}
