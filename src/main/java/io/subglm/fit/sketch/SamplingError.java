package io.subglm.fit.sketch;

import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;

/** How much a sketch's sums would change with another draw. Immutable. */
public final class SamplingError implements Serializable {
  private static final long serialVersionUID = 1L;

  /** M = Σ (1 − p) e² x x' / p², where e is the part of u that the scan's sums do not cover. */
  public final Symmetric meat;

  /** The like sum for Pearson's statistic. */
  public final double pearsonVariance;

  /** The largest relative change of curvature from the anchor, among rows that stand for others. */
  public final double largestMove;

  /** By coefficient: the squared relative error of its variance, or zero where it is not known. */
  public final double[] covarianceNoise;

  public SamplingError(
      Symmetric meat, double pearsonVariance, double largestMove, double[] covarianceNoise) {
    this.meat = meat;
    this.pearsonVariance = pearsonVariance;
    this.largestMove = largestMove;
    this.covarianceNoise = covarianceNoise;
  }

  /** That of sums over all rows. */
  public static SamplingError none(int order) {
    return new SamplingError(new Symmetric(order), 0, 0, new double[order]);
  }

  public SamplingError withCovarianceNoise(double[] noise) {
    return new SamplingError(meat, pearsonVariance, largestMove, noise);
  }

  /** With the error of an independent sample whose sums are multiplied by {@code weight}. */
  public SamplingError plus(double weight, SamplingError other) {
    double square = weight * weight;
    return new SamplingError(
        meat.copy().add(square, other.meat),
        pearsonVariance + square * other.pearsonVariance,
        Math.max(largestMove, other.largestMove),
        Vectors.plus(covarianceNoise, square, other.covarianceNoise));
  }
}
