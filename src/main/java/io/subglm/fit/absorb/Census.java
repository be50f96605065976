package io.subglm.fit.absorb;

import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.sampling.pilot.FoundLevels;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the first read finds: the levels of all factors, and each absorbed level's mean response.
 */
final class Census implements Mergeable<Census>, Counted {
  private static final long serialVersionUID = 1L;

  /**
   * The sums of a level: Σ w, Σ w y, Σ w offset (under the log link Σ w e^offset), and two counts.
   */
  static final int WEIGHT = 0;

  static final int RESPONSE = 1;
  static final int OFFSET = 2;
  static final int NOT_ZERO = 3;
  static final int NOT_ONE = 4;
  private static final int WIDTH = 5;

  final RowTally tally;
  final FoundLevels covariates;
  final KeyIndex index = new KeyIndex();
  final PackedLabels labels = new PackedLabels();
  private int[] factors = new int[16];
  private double[] sums = new double[16 * WIDTH];

  Census(ModelFrame frame, long maxBadRows) {
    tally = new RowTally(maxBadRows);
    covariates = new FoundLevels(frame);
  }

  /** Numbers a level that is not yet in the index. */
  int add(long key, int factor, byte[] label) {
    int level = index.add(key);
    if (level == factors.length) {
      Capacity.check(level, WIDTH, 0);
      factors = Arrays.copyOf(factors, level + level / 2);
      sums = Arrays.copyOf(sums, Math.multiplyExact(factors.length, WIDTH));
    }
    factors[level] = factor;
    labels.add(label);
    return level;
  }

  /** A response that is not known yet is NaN, and counts as one that varies. */
  void addRow(int level, double response, double weight, double offset) {
    int start = level * WIDTH;
    sums[start + WEIGHT] += weight;
    sums[start + RESPONSE] += weight * (Double.isNaN(response) ? 0.5 : response);
    sums[start + OFFSET] += weight * offset;
    sums[start + NOT_ZERO] += response != 0 ? 1 : 0;
    sums[start + NOT_ONE] += response != 1 ? 1 : 0;
  }

  double sum(int level, int which) {
    return sums[level * WIDTH + which];
  }

  /** Over the levels of all factors. */
  double total(int which) {
    double total = 0;
    for (int level = 0; level < index.size(); level++) {
      total += sum(level, which);
    }
    return total;
  }

  int factorOf(int level) {
    return factors[level];
  }

  /** The levels by factor and label, an order that the splits cannot change. */
  int[] sorted() {
    return IntStream.range(0, index.size())
        .boxed()
        .sorted((a, b) -> factors[a] != factors[b] ? factors[a] - factors[b] : labels.compare(a, b))
        .mapToInt(level -> level)
        .toArray();
  }

  @Override
  public void combine(Census other) {
    tally.combine(other.tally);
    covariates.combine(other.covariates);
    for (int theirs = 0; theirs < other.index.size(); theirs++) {
      long key = other.index.key(theirs);
      int level = index.find(key);
      if (level == KeyIndex.ABSENT) {
        level = add(key, other.factors[theirs], other.labels.get(theirs));
      }
      for (int which = 0; which < WIDTH; which++) {
        sums[level * WIDTH + which] += other.sum(theirs, which);
      }
    }
  }

  @Override
  public long rowsRead() {
    return tally.read();
  }

  @Override
  public long rowsUsed() {
    return tally.used();
  }
}
