package io.subglm.fit.inference;

import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.ColumnScales;
import io.subglm.fit.solve.Identification;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.SmoothingChoice;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/**
 * The paper's combination, β = (Σ H_j)⁻¹ Σ (H_j β_j + g_j), with its variance (Σ H_j)⁻¹ (Σ M_j) (Σ
 * H_j)⁻¹. That β is the minimum of the blocks' expansions, which is how a penalty enters. It takes
 * one block at a time, so K does not add to its memory.
 */
public final class Aggregate {
  private final Problem problem;

  /** The first block's β_j. Differences from it keep their precision where β_j itself is large. */
  private double[] origin = new double[0];

  /** At the origin. */
  private final Sums sums;

  /** Σ (β_j − origin), by share. */
  private final double[] moves;

  private final Set<BlockFit.Status> statuses = EnumSet.noneOf(BlockFit.Status.class);
  private SamplingError error;
  private double share;
  private double multiplicity = 1;
  private final double[] nullBetas;
  private double nullDeviance;

  public Aggregate(Problem problem) {
    this.problem = problem;
    sums = new Sums(problem.order());
    moves = new double[problem.order()];
    error = SamplingError.none(problem.order());
    nullBetas = new double[problem.nullOrder()];
  }

  /** Adds a block whose equation is multiplied by {@code weight}. */
  public void add(BlockFit block, double weight) {
    origin = statuses.isEmpty() ? block.beta : origin;
    double[] back = Vectors.minus(origin, block.beta);
    sums.add(weight, block.sums.movedBy(back, problem.options.glm));
    Vectors.addTo(moves, -weight * block.share, back, moves.length);
    // The noise is relative to the block's own variances.
    error =
        error.plus(
            weight,
            block.error.withCovarianceNoise(
                Vectors.scaled(block.share * block.share, block.error.covarianceNoise)));
    statuses.add(block.status);
    multiplicity = Math.max(multiplicity, block.multiplicity);
    share += weight * block.share;
    Vectors.addTo(nullBetas, weight * block.share, block.nullFit.beta, block.nullFit.beta.length);
    nullDeviance += weight * block.nullFit.deviance;
  }

  public boolean has(BlockFit.Status status) {
    return statuses.contains(status);
  }

  /** Whether some block has found no minimum, or more than one. */
  public boolean isUnsettled() {
    return has(BlockFit.Status.UNSOLVED) || has(BlockFit.Status.RIVALLED);
  }

  /** The paper's combination, for a table with this many usable rows. */
  public Estimate combined(long rows) {
    return estimate(rows, true);
  }

  /** The same, but only the blocks' average where a Newton step from there could go astray. */
  public Estimate cautious(long rows) {
    return estimate(rows, !has(BlockFit.Status.DAMPED) && !has(BlockFit.Status.UNSOLVED));
  }

  /** In directions that the sums leave open, β is the blocks' average. */
  private Estimate estimate(long rows, boolean steps) {
    Glm glm = problem.options.glm;
    double[] average = Vectors.plus(origin, 1 / share, moves);
    Sums totals = sums.scaled(1 / share).movedBy(Vectors.minus(average, origin), glm);
    Penalty penalty =
        ColumnScales.of(totals, problem.preconditioner)
            .penalty(problem.withRows(rows), 1, multiplicity)
            .tunedAt(totals, average);
    Sums penalised = penalty.addedTo(totals, average);
    Identification identification = Identification.of(penalised, problem);
    Symmetric matrix = penalised.get(Part.CURVATURE);
    Cholesky jacobian = identification.factorise(matrix);
    if (jacobian.isIndefinite()) {
      matrix = penalised.get(Part.INFORMATION);
      jacobian = identification.factorise(matrix);
    }
    Optional<double[]> found =
        steps ? penalty.step(matrix, jacobian, penalised.score, average) : Optional.empty();
    Set<BlockFit.Status> ends = EnumSet.copyOf(statuses);
    // The blocks' average lies far within an error of the optimum, unless λ has gone to another
    // one.
    boolean jumps =
        penalty.smoothing().isPresent()
            && found.isPresent()
            && matrix.quadratic(found.get())
                > glm.dispersionOfScatter(totals.pearson, rows) + totals.rounding();
    if ((steps && found.isEmpty()) || jumps) {
      ends.add(BlockFit.Status.DAMPED);
    }
    double[] step = found.orElse(new double[average.length]);
    SamplingError whole = SamplingError.none(average.length).plus(1 / share, error);
    Symmetric inverse = jacobian.inverse();
    Symmetric covariance =
        penalty
            .smoothing()
            .map(
                choice ->
                    multiplicity == 1
                        ? choice.covarianceOf(whole, inverse)
                        : inverse.sandwich(
                            withBias(
                                whole.meat, choice, glm.dispersionOfScatter(totals.pearson, rows))))
            .orElseGet(() -> inverse.sandwich(whole.meat));
    return new Estimate(
        problem,
        Vectors.plus(average, 1, step),
        totals.movedBy(step, glm),
        penalty,
        identification,
        new Subsampling(ends, whole, covariance),
        new NullFit(Vectors.scaled(1 / share, nullBetas), nullDeviance / share),
        rows,
        0);
  }

  /**
   * An anchor's stronger smoothing draws it away from the table's fit, and that is an error too.
   */
  private Symmetric withBias(Symmetric meat, SmoothingChoice choice, double dispersion) {
    return choice
        .matrix(meat.order())
        .scaled((multiplicity - 1) * multiplicity * dispersion)
        .add(1, meat);
  }
}
