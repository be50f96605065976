package io.subglm.formula.learn;

import java.util.Arrays;

/**
 * The different values of a column, with their counts. Where they are more than a {@link
 * KeyHistogram} holds, neighbours are pooled, and the middle of each pool stands for it.
 */
public final class DistinctValues implements Statistic {
  private static final long serialVersionUID = 1L;

  /** A pool with over one row in this many is taken for one value that is often repeated. */
  private static final int ROWS_PER_HEAVY_POOL = 1000;

  private final KeyHistogram histogram = new KeyHistogram();
  private long count;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  @Override
  public void accept(double[] values, long[] times, int size) {
    for (int i = 0; i < size; i++) {
      add(values[i], times[i]);
    }
  }

  /** Takes in a finite value at least once. */
  public void add(double value, long times) {
    double plain = value + 0.0; // −0 becomes 0.
    count += times;
    least = plain < least ? plain : least;
    greatest = plain > greatest ? plain : greatest;
    histogram.add(Quantiles.ordered(Double.doubleToRawLongBits(plain)), times);
  }

  @Override
  public void combine(Statistic statistic) {
    DistinctValues other = (DistinctValues) statistic;
    count += other.count;
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    histogram.combine(other.histogram);
  }

  @Override
  public DistinctValues emptyCopy() {
    return new DistinctValues();
  }

  @Override
  public long count() {
    return count;
  }

  public boolean isPooled() {
    return histogram.ignoredBits() > 0;
  }

  /** The values, ascending. The first and the last are exact. */
  @Override
  public double[] result() {
    int bits = histogram.ignoredBits();
    double[] values =
        Arrays.stream(histogram.buckets())
            .mapToDouble(
                bucket ->
                    Double.longBitsToDouble(Quantiles.ordered(bucket << bits | (1L << bits) >> 1)))
            .toArray();
    if (values.length > 0) {
      values[0] = least;
      values[values.length - 1] = greatest;
    }
    return values;
  }

  /** The rows that have each of those. */
  public double[] counts() {
    return Arrays.stream(histogram.buckets()).mapToDouble(histogram::count).toArray();
  }

  /** So many numbers, at even steps through the ranks of the different values, from end to end. */
  public double[] spread(int size) {
    double[] values = result();
    double[] counts = counts();
    double most = isPooled() ? Math.max(1, (double) count / ROWS_PER_HEAVY_POOL) : 1;
    double[] ranks = new double[values.length];
    for (int i = 1; i < ranks.length; i++) {
      ranks[i] = ranks[i - 1] + (Math.min(most, counts[i - 1]) + Math.min(most, counts[i])) / 2;
    }
    double[] spread = new double[size];
    for (int k = 0, i = 0; k < size - 1; k++) {
      double rank = ranks[ranks.length - 1] * k / (size - 1);
      while (ranks[i + 1] <= rank) {
        i++;
      }
      spread[k] =
          values[i] + (values[i + 1] - values[i]) * (rank - ranks[i]) / (ranks[i + 1] - ranks[i]);
    }
    spread[size - 1] = greatest;
    return spread;
  }
}
