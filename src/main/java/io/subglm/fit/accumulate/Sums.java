package io.subglm.fit.accumulate;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.family.Glm;
import io.subglm.family.Overdispersion;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Weighted sums over rows at one β. Every statistic of a fit is a function of them. */
public final class Sums implements Mergeable<Sums> {
  private static final long serialVersionUID = 1L;

  /** The squared relative rounding of a linear predictor: that of 450 units in the last place. */
  public static final double ROUNDING = 1e-26;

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
     * Σ x x' over the perfectly fitted rows, weighted as typical rows. It tells separation from
     * aliasing.
     */
    PERFECTLY_FITTED
  }

  /** Σ u x. */
  public final double[] score;

  /** Σ w x, summed along with the MOMENTS. */
  public final double[] firstMoments;

  /** What a fit minimises: the deviance, with the {@link #excess} where θ is estimated. */
  public double deviance;

  /** The sum of {@link Overdispersion#excess}. */
  public double excess;

  public double pearson;

  /** Σ w. */
  public double weight;

  /** Σ E(c) η², the scale of the rounding errors. */
  public double signal;

  /** Σ E(c) over the perfectly fitted rows: what is left to gain by pushing them further. */
  public double perfectlyFittedInformation;

  /** Columns in which no separating direction ends, as some of the rows have shown. */
  public final BitSet overlapping = new BitSet();

  private final Map<Part, Symmetric> matrices = new EnumMap<>(Part.class);

  public Sums(int order) {
    score = new double[order];
    firstMoments = new double[order];
  }

  /**
   * Adds row i {@code multiplicities[i]} times. The curvature and the perfectly fitted rows are
   * always summed.
   */
  public void accept(
      DesignBatch rows, BatchDerivatives derivatives, double[] multiplicities, Set<Part> parts) {
    double[] weights = new double[rows.size];
    if (addTotals(rows, derivatives, multiplicities, weights)) {
      Products.addCrossProduct(rows, weights, writable(Part.PERFECTLY_FITTED));
    }
    Vectors.multiply(weights, multiplicities, derivatives.score, rows.size);
    Products.addWeightedSum(rows, weights, score);
    if (parts.contains(Part.MEAT)) {
      add(Part.MEAT, rows, weights, derivatives.score, weights);
    }
    add(Part.CURVATURE, rows, multiplicities, derivatives.curvature, weights);
    if (parts.contains(Part.INFORMATION) && !derivatives.glm().isCanonical()) {
      add(Part.INFORMATION, rows, multiplicities, derivatives.information, weights);
    }
    if (parts.contains(Part.MOMENTS)) {
      add(Part.MOMENTS, rows, multiplicities, rows.weight, weights);
      Products.addWeightedSum(rows, weights, firstMoments);
    }
    if (derivatives.glm().estimatesTheta()) {
      addAlpha(rows, derivatives, multiplicities, parts, weights);
    }
  }

  /**
   * The last row of each matrix, for α = 1/θ. Its expected information has no closed form, so the
   * squared scores stand in. They are positive, and in expectation α is orthogonal to β.
   */
  private void addAlpha(
      DesignBatch rows,
      BatchDerivatives derivatives,
      double[] multiplicities,
      Set<Part> parts,
      double[] weights) {
    int last = rows.order;
    double batchExcess = Vectors.dot(multiplicities, derivatives.excess, rows.size);
    excess += batchExcess;
    deviance += batchExcess;
    score[last] += Vectors.dot(multiplicities, derivatives.alphaScore, rows.size);
    double[] curvatures = writable(Part.CURVATURE).lowerRow(last);
    curvatures[last] += Vectors.dot(multiplicities, derivatives.alphaCurvature, rows.size);
    Vectors.multiply(weights, multiplicities, derivatives.crossCurvature, rows.size);
    Products.addWeightedSum(rows, weights, curvatures);
    if (parts.contains(Part.INFORMATION)) {
      double[] information = writable(Part.INFORMATION).lowerRow(last);
      for (int i = 0; i < rows.size; i++) {
        information[last] +=
            multiplicities[i]
                * derivatives.alphaScore[i]
                * derivatives.alphaScore[i]
                / rows.weight[i];
      }
    }
  }

  /**
   * Adds the scalars, and writes the weights of the perfectly fitted rows; true if there are any.
   */
  private boolean addTotals(
      DesignBatch rows,
      BatchDerivatives derivatives,
      double[] multiplicities,
      double[] perfectWeights) {
    double batchDeviance = 0;
    double batchPearson = 0;
    double batchWeight = 0;
    double batchSignal = 0;
    boolean anyPerfect = false;
    for (int i = 0; i < rows.size; i++) {
      // A row that does not count may be outside the domain, and 0 * NaN is NaN.
      if (multiplicities[i] != 0) {
        batchDeviance += multiplicities[i] * derivatives.deviance[i];
        batchPearson += multiplicities[i] * derivatives.pearson[i];
        batchWeight += multiplicities[i] * rows.weight[i];
        batchSignal +=
            multiplicities[i]
                * derivatives.information[i]
                * derivatives.eta[i]
                * derivatives.eta[i];
        if (derivatives.isPerfectlyFitted(i)) {
          anyPerfect = true;
          perfectWeights[i] = multiplicities[i] * rows.weight[i] * derivatives.typicalInformation();
          perfectlyFittedInformation += multiplicities[i] * derivatives.information[i];
        }
      }
    }
    deviance += batchDeviance;
    pearson += batchPearson;
    weight += batchWeight;
    signal += batchSignal;
    return anyPerfect;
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
   * Adds factor * other and returns this. Perfectly fitted rows are never subtracted: only the
   * directions that they span matter, and a difference of estimates could be negative.
   */
  public Sums add(double factor, Sums other) {
    Vectors.addTo(score, factor, other.score, score.length);
    Vectors.addTo(firstMoments, factor, other.firstMoments, score.length);
    addScalars(factor, other);
    overlapping.or(other.overlapping);
    other.matrices.forEach(
        (part, matrix) -> {
          if (part != Part.PERFECTLY_FITTED || factor > 0) {
            writable(part).add(factor, matrix);
          }
        });
    return this;
  }

  private void addScalars(double factor, Sums other) {
    deviance += factor * other.deviance;
    excess += factor * other.excess;
    pearson += factor * other.pearson;
    weight += factor * other.weight;
    signal += factor * other.signal;
    perfectlyFittedInformation += Math.max(factor, 0) * other.perfectlyFittedInformation;
  }

  /** Adds (β − about)' P (β − about) to the deviance, with its derivatives at β. */
  public Sums addPenalty(Symmetric penalty, double[] betaLessAbout, Glm glm) {
    deviance += penalty.quadratic(betaLessAbout);
    Vectors.addTo(score, -1, penalty.times(betaLessAbout), score.length);
    writable(Part.CURVATURE).add(1, penalty);
    if (!glm.isCanonical()) {
      writable(Part.INFORMATION).add(1, penalty);
    }
    return this;
  }

  /** The deviance after a step δ, to second order: D − 2 U'δ + δ' H δ. */
  public double devianceAfter(double[] step) {
    return deviance + (get(Part.CURVATURE).quadratic(step) - 2 * Vectors.dot(step, score));
  }

  /** Sums that have these two matrices, and are otherwise zero. */
  public static Sums of(Symmetric curvature, Symmetric information) {
    Sums sums = new Sums(curvature.order());
    sums.matrices.put(Part.CURVATURE, curvature);
    sums.matrices.put(Part.INFORMATION, information);
    return sums;
  }

  public Sums copy() {
    return new Sums(score.length).add(1, this);
  }

  /** The same sums in a design that has further columns, where these rows are zero. */
  public Sums in(Embedding columns) {
    Sums wider = new Sums(columns.order());
    Vectors.addTo(wider.score, 1, columns.of(score), columns.order());
    Vectors.addTo(wider.firstMoments, 1, columns.of(firstMoments), columns.order());
    wider.addScalars(1, this);
    overlapping.stream().map(columns::placeOf).forEach(wider.overlapping::set);
    matrices.forEach((part, matrix) -> wider.matrices.put(part, columns.of(matrix)));
    return wider;
  }

  public boolean has(Part part) {
    return matrices.containsKey(part);
  }

  /** One of the matrices, which is zero if nothing was summed into it. Not to be changed. */
  public Symmetric get(Part part) {
    Symmetric matrix = matrices.get(part);
    return matrix != null
        ? matrix
        : part == Part.INFORMATION ? get(Part.CURVATURE) : new Symmetric(score.length);
  }

  /** The matrix plus a multiple of the perfectly fitted rows'. */
  public Symmetric withPerfectlyFitted(Part part, double factor) {
    return has(Part.PERFECTLY_FITTED)
        ? get(part).copy().add(factor, get(Part.PERFECTLY_FITTED))
        : get(part);
  }
}
