package io.subglm.estimate;

import io.subglm.design.encode.Products;
import io.subglm.estimate.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.SampleBatch;
import java.util.Set;

/**
 * Minimises an {@link Equation}'s deviance by Newton's method with step halving.
 *
 * <p>Under separation the minimum lies at infinity. A trace of the saturated rows' cross-product in
 * the Newton matrix brings the march to a halt once their residuals are negligible, and leaves the
 * solution as it is everywhere else.
 */
final class NewtonSolver {
  private static final int MAX_ITERATIONS = 100;
  private static final int MAX_HALVINGS = 50;
  private static final double BRAKE = 1e-10;

  /** A step of this many squared standard errors leaves an error of far less. */
  private static final double SMALL_DECREMENT = 1e-9;

  /** Relative changes of a row's curvature that count as standing still. */
  private static final double STILL = 1e-6;

  private static final double STILL_WHEN_SATURATED = 0.1;

  /** How a solve ended. */
  enum Status {
    CONVERGED,
    /** The equation curves the wrong way here: too far from the anchor for this sample. */
    INDEFINITE,
    /** No progress: the minimum lies on the edge of the domain, or very far out. */
    STUCK
  }

  /** The last iterate, with the sums there. */
  static final class Solution {
    final Status status;
    final double[] beta;
    final Sums sums;

    Solution(Status status, double[] beta, Sums sums) {
      this.status = status;
      this.beta = beta;
      this.sums = sums;
    }
  }

  private NewtonSolver() {}

  /** {@code start} is in the domain for every row of the sample. */
  static Solution solve(Equation equation, double[] start) {
    double[] beta = start;
    Sums sums = equation.at(beta, Set.of());
    if (beta.length == 0) {
      // The null model of a formula without an intercept has nothing to solve for.
      return new Solution(Status.CONVERGED, beta, sums);
    }
    double rows = Math.max(1, equation.sample().population());
    for (int iteration = 0;
        iteration < MAX_ITERATIONS && Double.isFinite(sums.deviance);
        iteration++) {
      Cholesky matrix = Cholesky.of(sums.withSaturated(Part.CURVATURE, BRAKE));
      if (matrix.isIndefinite()) {
        matrix =
            Cholesky.of(
                equation.at(beta, Set.of(Part.INFORMATION)).withSaturated(Part.INFORMATION, BRAKE));
        if (matrix.isIndefinite()) {
          return new Solution(Status.INDEFINITE, beta, sums);
        }
      }
      double[] step = matrix.solve(sums.score);
      double decrement = Vectors.dot(step, sums.score);
      double dispersion = Math.min(Math.abs(sums.deviance), Math.abs(sums.pearson)) / rows;
      double rounding = StoppingRule.ROUNDING * Math.abs(sums.signal);
      boolean last =
          decrement <= SMALL_DECREMENT * dispersion + rounding + 2 * sums.saturatedInformation
              && standsStill(equation, beta, step);
      // The deviance cannot show a gain that is smaller than its own rounding.
      double allowed =
          sums.deviance
              + 1e-12 * (Math.abs(sums.deviance) + Math.sqrt(Math.abs(sums.deviance * sums.signal)))
              + rounding;
      int halvings = 0;
      double[] trial = Vectors.plus(beta, 1, step);
      Sums there = equation.at(trial, Set.of());
      // Where no row's curvature changes, the step is exact whatever the rounded deviance says.
      boolean exact = !(there.deviance <= allowed) && (last || standsStill(equation, beta, step));
      while (!(there.deviance <= allowed || (exact && Double.isFinite(there.deviance)))) {
        if (++halvings > MAX_HALVINGS) {
          return new Solution(Status.STUCK, beta, sums);
        }
        trial = Vectors.plus(beta, Math.scalb(1.0, -halvings), step);
        there = equation.at(trial, Set.of());
      }
      beta = trial;
      sums = there;
      if (last) {
        return new Solution(Status.CONVERGED, beta, sums);
      }
    }
    return new Solution(Status.STUCK, beta, sums);
  }

  private static boolean standsStill(Equation equation, double[] beta, double[] step) {
    BatchDerivatives terms = equation.terms();
    for (SampleBatch batch : equation.sample().batches()) {
      terms.evaluate(batch.rows, beta);
      double[] moves = new double[batch.size()];
      Products.addTimes(batch.rows, step, moves);
      for (int i = 0; i < batch.size(); i++) {
        double change = Math.abs(moves[i]) * terms.sensitivity[i];
        if (terms.gap[i] > BRAKE / 10
            && change > (terms.isSaturated(i) ? STILL_WHEN_SATURATED : STILL)) {
          return false;
        }
      }
    }
    return true;
  }
}
