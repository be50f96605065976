package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sketch;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Steps within a {@link Constraint} that sum and factorise no matrix. They start from the
 * factorisation at another point, and each adds a BFGS update to it (Nocedal and Wright, Numerical
 * Optimization, section 7.2).
 */
final class SecantSteps implements Steps {
  /** This many passes cost less than one Newton step in a model that is wide enough to matter. */
  private static final int MAX_PASSES = 30;

  private final Sketch sketch;
  private final Constraint.Restricted inverse;
  private final double[] origin;
  private final double enough;

  /** Each step, and the fall of the score along it. */
  private final List<double[]> steps = new ArrayList<>();

  private final List<double[]> falls = new ArrayList<>();
  private Minimum.@Nullable Evaluation previous;
  private int passes;

  /** {@code inverse} is from the curvature at {@code origin}. */
  SecantSteps(Sketch sketch, Constraint.Restricted inverse, double[] origin, double enough) {
    this.sketch = sketch;
    this.inverse = inverse;
    this.origin = origin;
    this.enough = enough;
  }

  @Override
  public Minimum.Evaluation evaluate(double[] beta) {
    passes++;
    return new Minimum.Evaluation(beta, List.of(sketch.slopeAt(beta)));
  }

  @Override
  public Optional<Proposal> from(Minimum.Evaluation point) {
    if (previous != null) {
      remember(
          Vectors.minus(point.beta, previous.beta),
          Vectors.minus(previous.sums.score, point.sums.score));
    }
    previous = point;
    double[] plain = inverse.step(point.sums.score, point.beta);
    double gain = Vectors.dot(plain, point.sums.score);
    // No row's curvature has fallen by more than its move, so Newton's step gains at most this.
    double bound =
        gain > enough
            ? Double.POSITIVE_INFINITY
            : gain
                * Math.exp(
                    sketch.largestMove(point.beta, Vectors.minus(point.beta, origin), share -> 1));
    return Optional.of(
            new Proposal(
                bound <= enough ? plain : updated(point), bound, point.sums.deviance - gain))
        .filter(proposal -> passes <= MAX_PASSES);
  }

  @Override
  public Penalty penalty() {
    return Penalty.NONE;
  }

  private void remember(double[] step, double[] fall) {
    if (Vectors.dot(step, fall) > 0) {
      steps.add(step);
      falls.add(fall);
    }
  }

  /** The updated inverse times the score. */
  private double[] updated(Minimum.Evaluation point) {
    double[] left = point.sums.score.clone();
    double[] shares = new double[steps.size()];
    for (int k = shares.length - 1; k >= 0; k--) {
      shares[k] = Vectors.dot(steps.get(k), left) / Vectors.dot(steps.get(k), falls.get(k));
      Vectors.addTo(left, -shares[k], falls.get(k), left.length);
    }
    double[] step = inverse.step(left, point.beta);
    for (int k = 0; k < shares.length; k++) {
      double share = Vectors.dot(falls.get(k), step) / Vectors.dot(steps.get(k), falls.get(k));
      Vectors.addTo(step, shares[k] - share, steps.get(k), step.length);
    }
    return step;
  }
}
