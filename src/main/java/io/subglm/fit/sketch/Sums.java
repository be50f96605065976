package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.family.AncillaryDerivatives;
import io.subglm.family.Glm;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Weighted sums over rows at one β. Every statistic of a fit is a function of them. */
public final class Sums implements Mergeable<Sums> {
  private static final long serialVersionUID = 1L;

  /** The squared relative rounding of a linear predictor: that of 450 units in the last place. */
  private static final double ROUNDING = 1e-26;

  /** The multiplicities of rows that each count once. Not to be changed. */
  static final double[] ONCE = DoubleStream.generate(() -> 1).limit(RowBatch.CAPACITY).toArray();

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

  /** What a fit minimises: the deviance, with the {@link #excess} of any ancillary parameters. */
  public double deviance;

  /** The sum of {@link AncillaryDerivatives#excess}, and its gradient. */
  public double excess;

  final double[] excessSlope;

  public double pearson;

  /** Σ w. */
  public double weight;

  /** Σ E(c) η², the scale of the rounding errors. */
  public double predictorSquares;

  /** Σ E(c) over the perfectly fitted rows: what is left to gain by pushing them further. */
  public double perfectlyFittedInformation;

  /** Columns in which no separating direction ends, as some of the rows have shown. */
  public final BitSet overlapping = new BitSet();

  final Map<Part, Symmetric> matrices = new EnumMap<>(Part.class);

  public Sums(int order) {
    score = new double[order];
    firstMoments = new double[order];
    excessSlope = new double[order];
  }

  /** The total of sums that are not used afterwards, or only read. */
  public static Sums totalOf(List<Sums> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Sums total = new Sums(parts.get(0).score.length);
    parts.forEach(total::combine);
    return total;
  }

  /** Adds each row once. */
  public void accept(DesignBatch rows, BatchDerivatives derivatives, Set<Part> parts) {
    accept(rows, derivatives, ONCE, parts);
  }

  /**
   * Adds row i {@code multiplicities[i]} times. The curvature and the perfectly fitted rows are
   * always summed.
   */
  public void accept(
      DesignBatch rows, BatchDerivatives derivatives, double[] multiplicities, Set<Part> parts) {
    if (addTotals(rows, derivatives, multiplicities)) {
      perfectlyFittedInformation +=
          derivatives.addPerfectlyFitted(rows, multiplicities, writable(Part.PERFECTLY_FITTED));
    }
    Predictors predictors = derivatives.predictors;
    predictors.addWeightedSum(rows, multiplicities, derivatives.scores, score);
    predictors.addCrossProduct(
        rows, multiplicities, derivatives.curvatures, writable(Part.CURVATURE));
    if (parts.contains(Part.MEAT)) {
      predictors.addOuterProduct(rows, multiplicities, derivatives.scores, writable(Part.MEAT));
    }
    if (parts.contains(Part.INFORMATION) && !derivatives.glm().isCanonical()) {
      predictors.addCrossProduct(
          rows, multiplicities, derivatives.informations, writable(Part.INFORMATION));
    }
    if (parts.contains(Part.MOMENTS)) {
      double[] weights = new double[rows.size];
      Vectors.multiply(weights, multiplicities, rows.weight, rows.size);
      predictors.addMoments(rows, weights, writable(Part.MOMENTS), firstMoments);
    }
    if (derivatives.excessSlopes.length > 1) {
      addExcess(rows, derivatives, multiplicities);
    }
  }

  private void addExcess(DesignBatch rows, BatchDerivatives derivatives, double[] multiplicities) {
    double batchExcess = Vectors.dot(multiplicities, derivatives.excess, rows.size);
    excess += batchExcess;
    deviance += batchExcess;
    for (int k = 1; k < derivatives.excessSlopes.length; k++) {
      excessSlope[rows.order + k - 1] +=
          Vectors.dot(multiplicities, derivatives.excessSlopes[k], rows.size);
    }
  }

  /** Adds the scalars; true if any row is perfectly fitted. */
  private boolean addTotals(
      DesignBatch rows, BatchDerivatives derivatives, double[] multiplicities) {
    double batchDeviance = 0;
    double batchPearson = 0;
    double batchWeight = 0;
    double batchSquares = 0;
    boolean anyPerfect = false;
    for (int i = 0; i < rows.size; i++) {
      // A row that does not count may be outside the domain, and 0 * NaN is NaN.
      if (multiplicities[i] != 0) {
        batchDeviance += multiplicities[i] * derivatives.deviance[i];
        batchPearson += multiplicities[i] * derivatives.pearson[i];
        batchWeight += multiplicities[i] * rows.weight[i];
        batchSquares +=
            multiplicities[i]
                * derivatives.information[i]
                * derivatives.eta[i]
                * derivatives.eta[i];
        anyPerfect |= derivatives.isPerfectlyFitted(i);
      }
    }
    deviance += batchDeviance;
    pearson += batchPearson;
    weight += batchWeight;
    predictorSquares += batchSquares;
    return anyPerfect;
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
    Vectors.addTo(excessSlope, factor, other.excessSlope, score.length);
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
    predictorSquares += factor * other.predictorSquares;
    perfectlyFittedInformation += Math.max(factor, 0) * other.perfectlyFittedInformation;
  }

  /** A copy with the derivatives of δ' P δ / 2 at this δ. The deviance stays as it is. */
  public Sums plusQuadratic(Symmetric matrix, double[] delta) {
    Sums sums = copy();
    Vectors.addTo(sums.score, -1, matrix.times(delta), score.length);
    sums.writable(Part.CURVATURE).add(1, matrix);
    if (has(Part.INFORMATION)) {
      sums.writable(Part.INFORMATION).add(1, matrix);
    }
    return sums;
  }

  /** A copy that is carried along a step, as far as the derivatives in it say. */
  public Sums movedBy(double[] step, Glm glm) {
    Sums sums = copy();
    Arrays.fill(sums.score, 0);
    sums.deviance = 0;
    sums.addSlope(this, step);
    sums.pearson += glm.isLinear() ? sums.deviance - deviance : 0;
    sums.excess += Vectors.dot(excessSlope, step);
    return sums;
  }

  /** Adds only the other's deviance and score, as they are after a step. */
  void addSlope(Sums other, double[] step) {
    double[] fall = other.get(Part.CURVATURE).times(step);
    deviance += other.deviance + (Vectors.dot(step, fall) - 2 * Vectors.dot(step, other.score));
    Vectors.addTo(score, 1, Vectors.minus(other.score, fall), score.length);
  }

  /** The deviance after a step δ, to second order: D − 2 U'δ + δ' H δ. */
  public double devianceAfter(double[] step) {
    Sums after = new Sums(score.length);
    after.addSlope(this, step);
    return after.deviance;
  }

  /** The least gain of deviance that is not the rounding of the linear predictors. */
  public double rounding() {
    return ROUNDING * Math.abs(predictorSquares);
  }

  public Sums copy() {
    return scaled(1);
  }

  public Sums scaled(double factor) {
    return new Sums(score.length).add(factor, this);
  }

  /** A copy with the other's MOMENTS, which are those of the same rows at any β. */
  public Sums withMomentsOf(Sums other) {
    Sums sums = copy();
    sums.matrices.put(Part.MOMENTS, other.get(Part.MOMENTS).copy());
    System.arraycopy(other.firstMoments, 0, sums.firstMoments, 0, score.length);
    return sums;
  }

  /** A copy whose information is this one's curvature, and whose curvature is the other's. */
  public Sums withCurvatureOf(Sums other) {
    Sums sums = copy();
    sums.matrices.put(Part.INFORMATION, sums.get(Part.CURVATURE));
    sums.matrices.put(Part.CURVATURE, other.get(Part.CURVATURE).copy());
    return sums;
  }

  /** A copy in which the curvature serves as the information. */
  public Sums withObservedInformation() {
    Sums sums = copy();
    sums.matrices.remove(Part.INFORMATION);
    return sums;
  }

  /** A copy whose only matrix is this one, as its curvature. */
  public Sums withOnly(Part part) {
    Sums sums = copy();
    Symmetric kept = sums.get(part);
    sums.matrices.clear();
    sums.matrices.put(Part.CURVATURE, kept);
    return sums;
  }

  /** The same sums in a design that has further columns, where these rows are zero. */
  public Sums in(Embedding columns) {
    Sums wider = new Sums(columns.order());
    Vectors.addTo(wider.score, 1, columns.of(score), columns.order());
    Vectors.addTo(wider.firstMoments, 1, columns.of(firstMoments), columns.order());
    Vectors.addTo(wider.excessSlope, 1, columns.of(excessSlope), columns.order());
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
