package io.subglm.formula.learn;

import io.subglm.error.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The least value, the greatest, and then quantiles of R's type 7, by radix selection. The first
 * scan counts each value. Where there are too many it counts buckets of them, and the next scan
 * counts only within the buckets that hold the wanted order statistics.
 */
public final class Quantiles implements Statistic {
  private static final long serialVersionUID = 1L;

  /**
   * After two scans, a bucket with at most this share of the rows stands for its values. A sample
   * quantile's own error, 0.5 / √n in rank, is larger up to 250 billion rows.
   */
  private static final double NEGLIGIBLE_SHARE = 1e-6;

  private final double[] probabilities;
  private final double from;
  private final double to;

  /** Where the scan before found the order statistics; none in the first scan. */
  private final List<Place> sought;

  private final int soughtBits;
  private final LongMap soughtBuckets = new LongMap();
  private final KeyHistogram histogram = new KeyHistogram();
  private final boolean rangeSuffices;
  private long count;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  /** Of all values. */
  public Quantiles(double... probabilities) {
    this(probabilities, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Of the values from {@code from} to {@code to}. */
  public Quantiles(double[] probabilities, double from, double to) {
    this(probabilities, from, to, List.of(), 0);
  }

  private Quantiles(
      double[] probabilities, double from, double to, List<Place> sought, int soughtBits) {
    this.probabilities = probabilities.clone();
    this.from = from;
    this.to = to;
    this.sought = sought;
    this.soughtBits = soughtBits;
    sought.forEach(place -> soughtBuckets.add(place.bucket, 1));
    rangeSuffices = probabilities.length == 0;
  }

  @Override
  public void accept(double[] values, long[] times, int size) {
    for (int i = 0; i < size; i++) {
      double value = values[i] + 0.0; // −0 becomes 0.
      if (value >= from && value <= to) {
        count += times[i];
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
        long key = ordered(Double.doubleToRawLongBits(value));
        if (!rangeSuffices && (sought.isEmpty() || soughtBuckets.get(key >> soughtBits) > 0)) {
          histogram.add(key, times[i]);
        }
      }
    }
  }

  /** Turns a double's bits into a long that sorts as the double does, and back. */
  static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  @Override
  public void combine(Statistic statistic) {
    Quantiles other = (Quantiles) statistic;
    count += other.count;
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    histogram.combine(other.histogram);
  }

  @Override
  public Statistic emptyCopy() {
    return new Quantiles(probabilities, from, to, sought, soughtBits);
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public Optional<Statistic> refinement() {
    if (histogram.ignoredBits() == 0) {
      return Optional.empty();
    }
    List<Place> places = places();
    boolean fine =
        !sought.isEmpty()
            && places.stream()
                .allMatch(place -> histogram.count(place.bucket) <= NEGLIGIBLE_SHARE * count);
    return fine
        ? Optional.empty()
        : Optional.of(new Quantiles(probabilities, from, to, places, histogram.ignoredBits()));
  }

  @Override
  public double[] result() {
    double[] result = Arrays.copyOf(new double[] {least, greatest}, 2 + probabilities.length);
    List<Place> places = places();
    for (int q = 0; q < probabilities.length; q++) {
      double share = position(q) - Math.floor(position(q));
      double below = valueAt(places.get(2 * q), Math.floor(position(q)));
      double above = valueAt(places.get(2 * q + 1), Math.ceil(position(q)));
      result[2 + q] = below == above ? below : (1 - share) * below + share * above;
    }
    return result;
  }

  /** Type 7 puts a quantile at this rank, counted from 1, and interpolates. */
  private double position(int quantile) {
    return 1 + (double) (count - 1) * probabilities[quantile];
  }

  private double valueAt(Place place, double rank) {
    double edge = Double.longBitsToDouble(ordered(place.bucket << histogram.ignoredBits()));
    return rank == (double) count ? greatest : Math.max(least, edge);
  }

  /** For each quantile, the order statistics below and above it. */
  private List<Place> places() {
    long[] buckets = histogram.buckets();
    List<Place> places = new ArrayList<>();
    for (int k = 0; k < 2 * probabilities.length; k++) {
      int b = 0;
      long rank = (long) (k % 2 == 0 ? Math.floor(position(k / 2)) : Math.ceil(position(k / 2)));
      if (!sought.isEmpty()) {
        long first = sought.get(k).bucket << (soughtBits - histogram.ignoredBits());
        int found = Arrays.binarySearch(buckets, first);
        b = found >= 0 ? found : -found - 1;
        rank = sought.get(k).rank;
      }
      for (; b < buckets.length && rank > histogram.count(buckets[b]); b++) {
        rank -= histogram.count(buckets[b]);
      }
      if (b == buckets.length) {
        throw new InputException("the input changed while its quantiles were being found");
      }
      places.add(new Place(buckets[b], rank));
    }
    return places;
  }

  /** A bucket, and a rank among its values. */
  private static final class Place implements Serializable {
    private static final long serialVersionUID = 1L;

    final long bucket;
    final long rank;

    Place(long bucket, long rank) {
      this.bucket = bucket;
      this.rank = rank;
    }
  }
}
