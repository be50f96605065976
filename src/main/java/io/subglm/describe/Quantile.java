package io.subglm.describe;

import io.subglm.evaluate.sums.Cell;
import java.util.List;

/** R's quantile of type 7, from bins, with bounds that are certain. */
final class Quantile {
  static final List<Double> PROBABILITIES = List.of(0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99);

  final double probability;
  final double value;
  final double lower;
  final double upper;

  /** The bins are ascending, and hold {@code count} rows. */
  Quantile(double probability, List<Cell> bins, long count) {
    this.probability = probability;
    double rank = (double) (count - 1) * probability;
    double[] below = orderStatistic(bins, Math.floor(rank));
    double[] above = orderStatistic(bins, Math.ceil(rank));
    double share = rank - Math.floor(rank);
    lower = between(below[0], above[0], share);
    value = between(below[1], above[1], share);
    upper = between(below[2], above[2], share);
  }

  /** The least that the value of a rank from 0 may be, an estimate of it, and the most. */
  private static double[] orderStatistic(List<Cell> bins, double rank) {
    int b = 0;
    double within = rank;
    while (within >= bins.get(b).rows) {
      within -= bins.get(b++).rows;
    }
    Cell bin = bins.get(b);
    // A bin knows its first and last values.
    double least = within == bin.rows - 1 ? bin.most : bin.least;
    double most = within == 0 ? bin.least : bin.most;
    return new double[] {least, between(least, most, within / (bin.rows - 1)), most};
  }

  private static double between(double from, double to, double share) {
    return from == to ? from : (1 - share) * from + share * to;
  }

  boolean isExact() {
    return lower == upper;
  }
}
