package io.subglm.sampling.importance;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's inclusion probability p = min(1, ρ r / N + (1 − ρ) r min(h, M) / (N Ψ)), with a like
 * term for each {@link Guard}. Ψ is the mean of min(h, M).
 */
public final class SamplingRule implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The part of the non-uniform sample that each guard draws. A row that holds more than 10/r of a
   * guard's total is then certain, while three guards raise the errors by at most 1/√0.7, or 20%.
   */
  private static final double GUARD_SHARE = 0.1;

  /**
   * Rows for each coefficient. Drawn by leverage they give every direction 16 rows or more on
   * average, so one goes without any with a chance of e⁻¹⁶.
   */
  public static final int ROWS_PER_COEFFICIENT = 25;

  private final ImportanceMeasure measure;
  private final List<Guard> guards;
  private final double size;
  private final double shrinkage;

  /** p for a unit of importance: the criterion's, and then each guard's. */
  private final double[] scales;

  private double floor;
  private double cap = Double.POSITIVE_INFINITY;

  /** How a total of r rows is shared out in proportion to importance. */
  public enum Allocation {
    /** The paper's: probabilities above 1 are cut off, and the sample is that much smaller. */
    PROPORTIONAL,
    /** What is cut off at 1 goes to other rows, so that one huge h cannot starve the sample. */
    FILLED_UP
  }

  /**
   * A rule for {@code size} of {@code population} rows, to be calibrated unless it keeps them all.
   */
  public SamplingRule(
      ImportanceMeasure measure, List<Guard> guards, long size, long population, double shrinkage) {
    this.measure = measure.serving(guards);
    this.guards = new ArrayList<>(guards);
    this.size = (double) size;
    this.shrinkage = shrinkage;
    scales = new double[1 + guards.size()];
    floor = size >= population ? 1 : shrinkage * size / population;
  }

  /** A rule that keeps only the rows outside the model's domain, and measures nothing. */
  public static SamplingRule keepingNone() {
    return new SamplingRule(new ImportanceMeasure(), List.of(), 0, 1, 1);
  }

  /** A rule of the same kind for another size, which is yet to be calibrated. */
  public SamplingRule resized(long otherSize, long population) {
    return new SamplingRule(measure, guards, otherSize, population, shrinkage);
  }

  /** Estimates Ψ and M from the pilot's rows, at the anchor β. */
  public void calibrate(
      Sample pilot, BatchDerivatives derivatives, double[] beta, Cap kind, Allocation allocation) {
    double[][] importances = new double[scales.length][pilot.size()];
    double[] inverseProbabilities = new double[pilot.size()];
    Importances found = new Importances();
    int next = 0;
    for (SampleBatch batch : pilot.batches()) {
      derivatives.evaluate(batch.rows, beta);
      measure.measure(batch.rows, derivatives, found);
      for (int part = 0; part < scales.length; part++) {
        System.arraycopy(importanceOf(part, found), 0, importances[part], next, batch.size());
      }
      System.arraycopy(batch.inverseProbabilities, 0, inverseProbabilities, next, batch.size());
      next += batch.size();
    }
    double population = Arrays.stream(inverseProbabilities).sum();
    if (kind == Cap.QUANTILE) {
      cap = Thresholds.quantile(importances[0], inverseProbabilities, 1 - size / (2 * population));
      Arrays.setAll(importances[0], i -> Math.min(importances[0][i], cap));
    }
    for (int part = 0; part < scales.length; part++) {
      double threshold =
          allocation == Allocation.FILLED_UP
              ? Thresholds.optimal(importances[part], inverseProbabilities, 0, rowsFor(part))
              : Vectors.dot(importances[part], inverseProbabilities) / rowsFor(part);
      if (threshold > 0 && Double.isFinite(1 / threshold)) {
        scales[part] = 1 / threshold;
      } else {
        floor += rowsFor(part) / population;
      }
    }
  }

  /** Replaces the pilot's estimates by Theorem 3's threshold, for which N Ψ = r M. */
  public void useExactCap(double threshold) {
    if (threshold > 0) {
      cap = threshold;
      scales[0] = rowsFor(0) / (size * threshold);
    }
  }

  /** A rule that gives no row less than this one or the other, which measures rows alike. */
  public SamplingRule covering(SamplingRule other) {
    SamplingRule bound = new SamplingRule(measure, guards, 1, 1, 1);
    bound.floor = Math.max(floor, other.floor);
    bound.cap = Math.max(cap, other.cap);
    Arrays.setAll(bound.scales, part -> Math.max(scales[part], other.scales[part]));
    return bound;
  }

  private double[] importanceOf(int part, Importances found) {
    return part == 0 ? found.criterion : found.of(guards.get(part - 1));
  }

  /** The expected number of rows that the criterion or a guard draws. */
  private double rowsFor(int part) {
    return (1 - shrinkage) * size * (part == 0 ? 1 - GUARD_SHARE * guards.size() : GUARD_SHARE);
  }

  public ImportanceMeasure measure() {
    return measure;
  }

  /** Whether every row is kept. */
  public boolean keepsAll() {
    return floor >= 1;
  }

  /** Each row's probability. It is 1 outside the model's domain, where the deviance is NaN. */
  public void probabilities(
      Importances found, BatchDerivatives derivatives, int rows, double[] result) {
    double[] criterion = found.criterion;
    for (int i = 0; i < rows; i++) {
      result[i] =
          floor
              + scales[0] * (criterion[i] > cap ? cap : criterion[i])
              + 0 * derivatives.deviance[i];
    }
    for (int part = 1; part < scales.length; part++) {
      Vectors.addTo(result, scales[part], importanceOf(part, found), rows);
    }
    for (int i = 0; i < rows; i++) {
      result[i] = result[i] < 1 ? result[i] : 1;
    }
  }
}
