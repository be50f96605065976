package io.subglm.describe;

import java.io.Serializable;

/**
 * The mean and standard deviation. The squares are about the mean, so a large one costs no digits.
 */
final class Spread implements Serializable {
  private static final long serialVersionUID = 1L;

  private double count;
  private double sum;
  private double squares;

  void accept(double[] values, int size) {
    Spread batch = new Spread();
    batch.count = size;
    for (int i = 0; i < size; i++) {
      batch.sum += values[i];
    }
    double mean = batch.mean();
    for (int i = 0; i < size; i++) {
      batch.squares += (values[i] - mean) * (values[i] - mean);
    }
    combine(batch);
  }

  void combine(Spread other) {
    if (count > 0 && other.count > 0) {
      double gap = other.mean() - mean();
      squares += gap * gap * count * other.count / (count + other.count);
    }
    count += other.count;
    sum += other.sum;
    squares += other.squares;
  }

  /** NaN where the sum has overflowed. */
  double mean() {
    return Double.isFinite(sum) ? sum / count : Double.NaN;
  }

  /** With the divisor n − 1. */
  double standardDeviation() {
    return Double.isFinite(squares) ? Math.sqrt(squares / (count - 1)) : Double.NaN;
  }
}
