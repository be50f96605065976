package io.subglm.sampling;

import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** p = min(1, ρ r / N + (1 − ρ) r min(h, M) / (N Ψ)), with a like term for each guard. */
public final class SamplingRule implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The part of the scored sample that each guard draws. */
  private static final double GUARD_SHARE = 0.1;

  private final Scorer scorer;
  private final double size;
  private final double shrinkage;
  private final double[] scales;
  private double floor;
  private double cap = Double.POSITIVE_INFINITY;

  /**
   * A rule for {@code size} of {@code population} rows, to be calibrated unless it keeps them all.
   */
  public SamplingRule(Scorer scorer, long size, long population, double shrinkage) {
    this.scorer = scorer;
    this.size = (double) size;
    this.shrinkage = shrinkage;
    scales = new double[scorer.scoreCount()];
    floor = size >= population ? 1 : shrinkage * size / population;
  }

  /**
   * Estimates Ψ and M from the pilot.
   *
   * @param fillUp whether to make up for the probabilities that are cut off at 1, so that one huge
   *     score cannot starve the sample; the paper does not
   */
  public void calibrate(
      Sample pilot, BatchDerivatives terms, double[] beta, Cap kind, boolean fillUp) {
    double[][] scores = new double[scales.length][pilot.size()];
    double[] counts = new double[pilot.size()];
    double[][] table = Scorer.newTable();
    int next = 0;
    for (SampleBatch batch : pilot.batches()) {
      terms.evaluate(batch.rows, beta);
      scorer.score(batch.rows, terms, table);
      for (int s = 0; s < scales.length; s++) {
        System.arraycopy(table[s], 0, scores[s], next, batch.size());
      }
      System.arraycopy(batch.counts, 0, counts, next, batch.size());
      next += batch.size();
    }
    double population = Arrays.stream(counts).sum();
    if (kind == Cap.QUANTILE) {
      cap = Thresholds.quantile(scores[Scorer.CRITERION], counts, 1 - size / (2 * population));
      Arrays.setAll(scores[Scorer.CRITERION], i -> Math.min(scores[Scorer.CRITERION][i], cap));
    }
    for (int s = 0; s < scales.length; s++) {
      double threshold =
          fillUp
              ? Thresholds.optimal(scores[s], counts, 0, rowsFor(s))
              : Vectors.dot(scores[s], counts) / rowsFor(s);
      if (threshold > 0 && Double.isFinite(1 / threshold)) {
        scales[s] = 1 / threshold;
      } else {
        floor += rowsFor(s) / population;
      }
    }
  }

  /** Replaces the pilot's estimates by Theorem 3's threshold, for which N Ψ = r M. */
  public void useExactCap(double threshold) {
    if (threshold > 0) {
      cap = threshold;
      scales[Scorer.CRITERION] = rowsFor(Scorer.CRITERION) / (size * threshold);
    }
  }

  /** A rule that gives no row less than this one or the other, which scores rows alike. */
  public SamplingRule covering(SamplingRule other) {
    SamplingRule bound = new SamplingRule(scorer, 1, 1, 1);
    bound.floor = Math.max(floor, other.floor);
    bound.cap = Math.max(cap, other.cap);
    Arrays.setAll(bound.scales, s -> Math.max(scales[s], other.scales[s]));
    return bound;
  }

  /** The expected number of rows that one score draws. */
  private double rowsFor(int score) {
    return (1 - shrinkage)
        * size
        * (score == Scorer.CRITERION ? 1 - GUARD_SHARE * (scales.length - 1) : GUARD_SHARE);
  }

  public Scorer scorer() {
    return scorer;
  }

  /** Whether every row is kept. */
  public boolean keepsAll() {
    return floor >= 1;
  }

  /** Each row's probability, from a table that the scorer filled. It is 1 outside the domain. */
  public void probabilities(double[][] table, BatchDerivatives terms, int rows, double[] result) {
    double[] criterion = table[Scorer.CRITERION];
    for (int i = 0; i < rows; i++) {
      result[i] =
          floor
              + scales[Scorer.CRITERION] * (criterion[i] > cap ? cap : criterion[i])
              + 0 * terms.deviance[i];
    }
    for (int s = 1; s < scales.length; s++) {
      Vectors.addTo(result, scales[s], table[s], rows);
    }
    for (int i = 0; i < rows; i++) {
      result[i] = result[i] < 1 ? result[i] : 1;
    }
  }
}
