package io.subglm.sampling.importance;

import io.subglm.step.Mergeable;
import java.util.Arrays;

/**
 * The r largest importances and the sum of the others, which is all that Theorem 3's threshold
 * needs.
 */
public final class ImportanceTail implements Mergeable<ImportanceTail> {
  private static final long serialVersionUID = 1L;

  private final int size;
  private double[] largest = new double[16];
  private int held;
  private double floor;
  private double rest;

  public ImportanceTail(int size) {
    this.size = size;
  }

  public void accept(double importance) {
    if (importance <= floor) {
      rest += importance;
      return;
    }
    if (held == largest.length) {
      trim();
      largest = Arrays.copyOf(largest, 2 * held);
    }
    largest[held++] = importance;
  }

  private void trim() {
    if (held > size) {
      Arrays.sort(largest, 0, held);
      rest += Arrays.stream(largest, 0, held - size).sum();
      largest = Arrays.copyOfRange(largest, held - size, held);
      held = size;
      floor = largest[0];
    }
  }

  @Override
  public void combine(ImportanceTail other) {
    rest += other.rest;
    Arrays.stream(other.largest, 0, other.held).forEach(this::accept);
  }

  public double threshold() {
    double[] ones = new double[held];
    Arrays.fill(ones, 1);
    return Thresholds.optimal(Arrays.copyOf(largest, held), ones, rest, size);
  }
}
