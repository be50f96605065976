package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Newton's steps on a sketch plus a penalty.
 *
 * <p>Under separation the minimum lies at infinity. A trace of the perfectly fitted rows'
 * cross-product in the matrix brings the march to a halt once their residuals are negligible, and
 * leaves the solution as it is everywhere else.
 */
final class NewtonSteps implements Steps {
  /** That trace, as a share. It is the least that the factorisation can tell from nothing. */
  static final double SEPARATION_DAMPING = Cholesky.RANK_TOLERANCE;

  /**
   * Where the information is only a stand-in, its own steps are slow. So the least of these shares
   * of it that makes the curvature positive is added to that, as Marquardt did.
   */
  private static final double[] BLENDS = {1 / 256.0, 1 / 64.0, 1 / 16.0, 1 / 4.0, 1};

  private final Sketch sketch;
  private Penalty penalty;

  NewtonSteps(Sketch sketch, Penalty penalty) {
    this.sketch = sketch;
    this.penalty = penalty;
  }

  @Override
  public Minimum.Evaluation evaluate(double[] beta) {
    return new Minimum.Evaluation(beta, sketch.eachAt(beta, penalty.needs()));
  }

  @Override
  public Penalty penalty() {
    return penalty;
  }

  /**
   * It takes the curvature, or else its expectation. Under a link that is not canonical the
   * curvature can be negative, or vanish in a direction in which the deviance still falls.
   */
  @Override
  public Optional<Proposal> from(Minimum.Evaluation point) {
    double[] beta = point.beta;
    penalty = penalty.tunedAt(point.sums, beta);
    Sums sums = penalty.addedTo(point.sums, beta);
    Symmetric observed = damped(sums, Part.CURVATURE);
    Cholesky factor = Cholesky.without(observed, penalty::holds);
    long free = IntStream.range(0, beta.length).filter(j -> !penalty.holds(j)).count();
    if (!sketch.glm.isCanonical() && factor.rank() < free) {
      Symmetric expected =
          damped(
              penalty.addedTo(sketch.at(beta, Set.of(Part.INFORMATION)), beta), Part.INFORMATION);
      for (int k = 0; sketch.glm.isJoint() && factor.isIndefinite() && k < BLENDS.length; k++) {
        Symmetric blend = observed.copy().add(BLENDS[k], expected);
        Cholesky blended = Cholesky.without(blend, penalty::holds);
        if (!blended.isIndefinite()) {
          return proposal(point, blend, blended, sums.score);
        }
      }
      Cholesky other = Cholesky.without(expected, penalty::holds);
      if (factor.isIndefinite() || other.rank() > factor.rank()) {
        return proposal(point, expected, other, sums.score);
      }
    }
    return proposal(point, observed, factor, sums.score);
  }

  private Optional<Proposal> proposal(
      Minimum.Evaluation point, Symmetric matrix, Cholesky factor, double[] score) {
    return penalty
        .step(matrix, factor, score, point.beta)
        .map(step -> new Proposal(step, matrix.quadratic(step), point.sums.devianceAfter(step)));
  }

  /** Damping would also slow a steep but finite fit, so it spares the columns known to overlap. */
  private static Symmetric damped(Sums sums, Part part) {
    if (sums.overlapping.isEmpty()) {
      return sums.withPerfectlyFitted(part, SEPARATION_DAMPING);
    }
    Cholesky typical = Cholesky.of(sums.withPerfectlyFitted(part, 1));
    double[] damping = new double[sums.score.length];
    Arrays.setAll(
        damping, j -> sums.overlapping.get(j) || typical.isSkipped(j) ? 0 : typical.pivot(j));
    return sums.get(part).copy().add(SEPARATION_DAMPING, Symmetric.diagonal(damping));
  }
}
