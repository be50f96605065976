package io.subglm.sampling;

import io.subglm.design.encode.DesignBatch;
import java.io.Serializable;

/** Sampled rows with their Horvitz-Thompson weights. */
public final class SampleBatch implements Serializable {
  private static final long serialVersionUID = 1L;

  public final DesignBatch rows;

  /**
   * The rows of the table that each stands for: 1/p, or 1/K for a row that is certain to be kept
   * and is shared by all K blocks.
   */
  public final double[] inverseProbabilities;

  /** Whether the row is also in the scan's sums, so that it stands only for the remainder. */
  public final boolean[] summed;

  public final double[] draws;

  public SampleBatch(
      DesignBatch rows, double[] inverseProbabilities, boolean[] summed, double[] draws) {
    this.rows = rows;
    this.inverseProbabilities = inverseProbabilities;
    this.summed = summed;
    this.draws = draws;
  }

  /** An empty batch with the columns of {@code like}. */
  public static SampleBatch empty(DesignBatch like, int capacity) {
    return new SampleBatch(
        like.withCapacity(capacity),
        new double[capacity],
        new boolean[capacity],
        new double[capacity]);
  }

  public int size() {
    return rows.size;
  }

  public boolean hasSummedRows() {
    for (int i = 0; i < size(); i++) {
      if (summed[i]) {
        return true;
      }
    }
    return false;
  }

  /** By row: the rows of the scan's sums that it stands for. */
  public double[] summedMultiplicities() {
    double[] multiplicities = new double[size()];
    for (int i = 0; i < multiplicities.length; i++) {
      multiplicities[i] = summed[i] ? inverseProbabilities[i] : 0;
    }
    return multiplicities;
  }

  /** Whether any row stands for others. */
  public boolean hasVariance() {
    for (int i = 0; i < size(); i++) {
      if (varianceFactor(i) > 0) {
        return true;
      }
    }
    return false;
  }

  public boolean isFull() {
    return rows.size == inverseProbabilities.length;
  }

  public void append(
      DesignBatch source, int row, double inverseProbability, boolean inSums, double draw) {
    inverseProbabilities[rows.size] = inverseProbability;
    summed[rows.size] = inSums;
    draws[rows.size] = draw;
    rows.append(source, row);
  }

  /** (1 − p) / p², which turns a kept row's squared term into its share of a total's variance. */
  public double varianceFactor(int row) {
    return Math.max(0, inverseProbabilities[row] * (inverseProbabilities[row] - 1));
  }

  /** Whether a second phase that gives the row this chance keeps it. */
  public boolean isKept(int row, Draws.Purpose purpose, double chance) {
    return Draws.again(draws[row], purpose) < chance;
  }

  /** A copy without spare capacity. */
  public SampleBatch trimmed() {
    SampleBatch copy = empty(rows, size());
    for (int i = 0; i < size(); i++) {
      copy.append(rows, i, inverseProbabilities[i], summed[i], draws[i]);
    }
    return copy;
  }
}
