package io.subglm.fit.inference;

import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.diagnose.Identification;
import io.subglm.fit.inference.BlockFit.Status;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/**
 * The paper's combination, β = (Σ H_j)⁻¹ Σ (H_j β_j + g_j), with its variance (Σ H_j)⁻¹ (Σ M_j) (Σ
 * H_j)⁻¹. It takes one block at a time, so K does not add to its memory.
 */
public final class Aggregate implements Serializable {
  private static final long serialVersionUID = 1L;
  private final double[] origin;
  private final Sums sums;
  private final Symmetric meat;

  /** Σ H_j (β_j − origin) + g_j. Differences keep their precision where β_j itself is large. */
  private final double[] pull;

  private final double[] moves;
  private final double[] nullBetas;
  private final double[] covarianceNoise;
  private final Set<Status> statuses = EnumSet.noneOf(Status.class);
  private double share;
  private double nullDeviance;
  private double pearsonVariance;
  private double largestMove;

  public Aggregate(Anchor anchor) {
    origin = anchor.beta;
    sums = new Sums(origin.length);
    meat = new Symmetric(origin.length);
    pull = new double[origin.length];
    moves = new double[origin.length];
    covarianceNoise = new double[origin.length];
    nullBetas = new double[anchor.nullBeta.length];
  }

  /** Adds a block whose equation is multiplied by {@code weight}. */
  public void add(BlockFit block, double weight) {
    double[] move = Vectors.minus(block.beta, origin);
    Vectors.addTo(
        pull,
        weight,
        Vectors.plus(block.sums.score, 1, block.sums.get(Part.CURVATURE).times(move)),
        pull.length);
    Vectors.addTo(moves, weight * block.share, move, moves.length);
    Vectors.addTo(nullBetas, weight * block.share, block.nullBeta, nullBetas.length);
    sums.add(weight, block.sums);
    meat.add(weight * weight, block.error.meat);
    double part = weight * block.share;
    Vectors.addTo(
        covarianceNoise,
        part * part,
        block.error.covarianceNoise,
        block.error.covarianceNoise.length);
    statuses.add(block.status);
    share += weight * block.share;
    nullDeviance += weight * block.nullDeviance;
    pearsonVariance += weight * weight * block.error.pearsonVariance;
    largestMove = Math.max(largestMove, block.error.largestMove);
  }

  public boolean has(Status status) {
    return statuses.contains(status);
  }

  /** The estimated full-data sums. */
  Sums totals() {
    return new Sums(origin.length).add(1 / share, sums);
  }

  /** Σ H_j, or its expectation where that is not positive. */
  Cholesky jacobian(Identification identification) {
    Cholesky observed = identification.factorise(sums.get(Part.CURVATURE));
    return observed.isIndefinite()
        ? identification.factorise(sums.get(Part.INFORMATION))
        : observed;
  }

  /** The blocks' plain average, which is safe where their equations were not solved. */
  double[] average() {
    return Vectors.plus(origin, 1 / share, moves);
  }

  /** In directions that the Jacobian leaves open, this is the average. */
  double[] combined(Cholesky jacobian) {
    double[] average = average();
    return Vectors.plus(
        average,
        1,
        jacobian.solve(
            Vectors.minus(pull, sums.get(Part.CURVATURE).times(Vectors.minus(average, origin)))));
  }

  Symmetric subsamplingCovariance(Cholesky jacobian) {
    return jacobian.inverse().sandwich(meat);
  }

  double[] nullBeta() {
    return Vectors.plus(new double[nullBetas.length], 1 / share, nullBetas);
  }

  double nullDeviance() {
    return nullDeviance / share;
  }

  /** The largest relative subsampling error of a coefficient's variance, at a known dispersion. */
  double worstVarianceError() {
    return Math.sqrt(Arrays.stream(covarianceNoise).max().orElse(0)) / share;
  }

  double pearsonError() {
    return Math.sqrt(pearsonVariance) / share;
  }

  public double largestMove() {
    return largestMove;
  }
}
