package io.subglm.formula.learn;

import java.io.Serializable;

/**
 * Counts of ordered keys in buckets that share their leading bits. It ignores as few trailing bits
 * as keep the buckets within a limit, so it is the same for any order and grouping of the keys.
 */
final class KeyHistogram implements Serializable {
  private static final long serialVersionUID = 1L;

  /** At 16 bytes a slot and half of them free, 1 MB: that is what each task sends for a column. */
  static final int BUCKETS = 32_767;

  private LongMap counts = new LongMap();
  private int ignoredBits;

  void add(long key, long times) {
    counts.add(key >> ignoredBits, times);
    keepWithinLimit();
  }

  void combine(KeyHistogram other) {
    if (other.ignoredBits > ignoredBits) {
      coarsen(other.ignoredBits - ignoredBits);
    }
    addAll(other.counts, ignoredBits - other.ignoredBits);
    keepWithinLimit();
  }

  int ignoredBits() {
    return ignoredBits;
  }

  /** The leading bits of the buckets that hold a key, ascending. */
  long[] buckets() {
    return counts.keys();
  }

  long count(long bucket) {
    return counts.get(bucket);
  }

  private void keepWithinLimit() {
    if (counts.size() > BUCKETS) {
      long[] buckets = buckets();
      int bits = 1;
      while (distinct(buckets, bits) > BUCKETS) {
        bits++;
      }
      coarsen(bits);
    }
  }

  private static int distinct(long[] ascending, int ignored) {
    int distinct = 1;
    for (int b = 1; b < ascending.length; b++) {
      distinct += ascending[b] >> ignored == ascending[b - 1] >> ignored ? 0 : 1;
    }
    return distinct;
  }

  private void coarsen(int bits) {
    LongMap finer = counts;
    counts = new LongMap();
    ignoredBits += bits;
    addAll(finer, bits);
  }

  private void addAll(LongMap finer, int bits) {
    for (long bucket : finer.keys()) {
      counts.add(bucket >> bits, finer.get(bucket));
    }
  }
}
