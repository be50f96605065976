package io.subglm.estimate;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.family.Glm;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.step.Mergeable;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Weighted sums over rows at one β. Every statistic of a fit is a function of them. */
public final class Sums implements Mergeable<Sums> {
  private static final long serialVersionUID = 1L;

  /** The matrices. Each costs a cross-product, so only those that are asked for are summed. */
  public enum Part {
    /** Σ c x x'. */
    CURVATURE,
    /** Σ E(c) x x'; not summed where it equals the curvature. */
    INFORMATION,
    /** Σ u² x x', for robust errors. */
    MEAT,
    /** Σ w x x', for the standard deviations that a ridge penalty uses. */
    MOMENTS,
    /**
     * Σ x x' over the saturated rows, weighted as typical rows. It tells separation from aliasing.
     */
    SATURATED
  }

  /** Σ u x. */
  final double[] score;

  /** Σ w x, summed along with the MOMENTS. */
  final double[] firstMoments;

  double deviance;
  double pearson;

  /** Σ w. */
  double weight;

  /** Σ E(c) η², the scale of the rounding errors. */
  double signal;

  /** Σ E(c) over the saturated rows: what is left to gain by pushing them further. */
  double saturatedInformation;

  private final Map<Part, Symmetric> matrices = new EnumMap<>(Part.class);

  public Sums(int order) {
    score = new double[order];
    firstMoments = new double[order];
  }

  /** Adds row i {@code counts[i]} times. The curvature and the saturated rows are always summed. */
  public void accept(DesignBatch rows, BatchDerivatives terms, double[] counts, Set<Part> parts) {
    double[] weights = new double[rows.size];
    if (addTotals(rows, terms, counts, weights)) {
      Products.addCrossProduct(rows, weights, writable(Part.SATURATED));
    }
    Vectors.multiply(weights, counts, terms.score, rows.size);
    Products.addWeightedSum(rows, weights, score);
    if (parts.contains(Part.MEAT)) {
      add(Part.MEAT, rows, weights, terms.score, weights);
    }
    add(Part.CURVATURE, rows, counts, terms.curvature, weights);
    if (parts.contains(Part.INFORMATION) && !terms.glm().isCanonical()) {
      add(Part.INFORMATION, rows, counts, terms.information, weights);
    }
    if (parts.contains(Part.MOMENTS)) {
      add(Part.MOMENTS, rows, counts, rows.weight, weights);
      Products.addWeightedSum(rows, weights, firstMoments);
    }
  }

  /** Adds the scalars, and writes the weights of the saturated rows; true if there are any. */
  private boolean addTotals(
      DesignBatch rows, BatchDerivatives terms, double[] counts, double[] saturatedWeights) {
    double batchDeviance = 0;
    double batchPearson = 0;
    double batchWeight = 0;
    double batchSignal = 0;
    boolean saturated = false;
    for (int i = 0; i < rows.size; i++) {
      // A row that does not count may be outside the domain, and 0 * NaN is NaN.
      if (counts[i] != 0) {
        batchDeviance += counts[i] * terms.deviance[i];
        batchPearson += counts[i] * terms.pearson[i];
        batchWeight += counts[i] * rows.weight[i];
        batchSignal += counts[i] * terms.information[i] * terms.eta[i] * terms.eta[i];
        if (terms.isSaturated(i)) {
          saturated = true;
          saturatedWeights[i] = counts[i] * rows.weight[i] * terms.typicalInformation();
          saturatedInformation += counts[i] * terms.information[i];
        }
      }
    }
    deviance += batchDeviance;
    pearson += batchPearson;
    weight += batchWeight;
    signal += batchSignal;
    return saturated;
  }

  private void add(Part part, DesignBatch rows, double[] left, double[] right, double[] weights) {
    Vectors.multiply(weights, left, right, rows.size);
    Products.addCrossProduct(rows, weights, writable(part));
  }

  private Symmetric writable(Part part) {
    return matrices.computeIfAbsent(part, unused -> new Symmetric(score.length));
  }

  @Override
  public void combine(Sums other) {
    add(1, other);
  }

  /**
   * Adds factor * other and returns this. Saturated rows are never subtracted: only the directions
   * that they span matter, and a difference of estimates could be negative.
   */
  Sums add(double factor, Sums other) {
    Vectors.addTo(score, factor, other.score, score.length);
    Vectors.addTo(firstMoments, factor, other.firstMoments, score.length);
    deviance += factor * other.deviance;
    pearson += factor * other.pearson;
    weight += factor * other.weight;
    signal += factor * other.signal;
    saturatedInformation += Math.max(factor, 0) * other.saturatedInformation;
    other.matrices.forEach(
        (part, matrix) -> {
          if (part != Part.SATURATED || factor > 0) {
            writable(part).add(factor, matrix);
          }
        });
    return this;
  }

  /** Adds (β − about)' P (β − about) to the deviance, with its derivatives at β. */
  Sums addPenalty(Symmetric penalty, double[] betaLessAbout, Glm glm) {
    deviance += penalty.quadratic(betaLessAbout);
    Vectors.addTo(score, -1, penalty.times(betaLessAbout), score.length);
    writable(Part.CURVATURE).add(1, penalty);
    if (!glm.isCanonical()) {
      writable(Part.INFORMATION).add(1, penalty);
    }
    return this;
  }

  Sums copy() {
    return new Sums(score.length).add(1, this);
  }

  boolean has(Part part) {
    return matrices.containsKey(part);
  }

  /** One of the matrices, which is zero if nothing was summed into it. Not to be changed. */
  public Symmetric get(Part part) {
    Symmetric matrix = matrices.get(part);
    return matrix != null
        ? matrix
        : part == Part.INFORMATION ? get(Part.CURVATURE) : new Symmetric(score.length);
  }

  /** The matrix plus a multiple of the saturated rows'. */
  Symmetric withSaturated(Part part, double factor) {
    return has(Part.SATURATED) ? get(part).copy().add(factor, get(Part.SATURATED)) : get(part);
  }

  public double deviance() {
    return deviance;
  }

  public double[] score() {
    return score.clone();
  }
}
