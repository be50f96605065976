package io.subglm.fit.solve;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import java.util.Arrays;
import java.util.Optional;

/**
 * Minimises a {@link Sketch} plus a {@link Penalty}, by Newton's method with a {@link LineSearch}.
 */
public final class Solver {
  /** Below this many coefficients a Newton step costs little more than a pass for the score. */
  public static final int LEAST_FOR_SECANTS = 100;

  /**
   * A separated row gains a factor e a step, so 25 steps reach the damping; this allows four times
   * that.
   */
  private static final int MAX_ITERATIONS = 100;

  /** A step of this many squared standard errors is the last. Newton's method leaves its square. */
  private static final double SMALL_DECREMENT = 1e-9;

  /** A relative change of a row's curvature that counts as standing still; its square is left. */
  public static final double STILL = 1e-6;

  /** The same for a perfectly fitted row. Undamped, a separated row would change by 1. */
  private static final double STILL_WHEN_PERFECTLY_FITTED = 0.1;

  private final Sketch sketch;
  private final Penalty penalty;

  public Solver(Sketch sketch, Penalty penalty) {
    this.sketch = sketch;
    this.penalty = penalty;
  }

  /** To the last digits. At the start, every row of the sample has a valid mean. */
  public Minimum minimise(double[] start) {
    return minimise(start, Double.NEGATIVE_INFINITY);
  }

  /**
   * The same, but a step whose δ' H δ is at most {@code enough} is the last, and taken on trust.
   */
  public Minimum minimise(double[] start, double enough) {
    Steps steps = new NewtonSteps(sketch, penalty);
    Minimum end = run(steps, start, enough);
    return steps.penalty().smoothing().isPresent() && hasRunAway(end)
        ? new Minimum(Minimum.Status.INDEFINITE, end.last)
        : end;
  }

  /** Where a sketch has no floor, λ grows and hides its negative curvature from the steps. */
  private static boolean hasRunAway(Minimum end) {
    Sums sums = end.last.sums;
    return Double.isFinite(sums.deviance)
        && (!end.isSolved() || sums.deviance < -sums.rounding())
        && Cholesky.of(sums.get(Sums.Part.INFORMATION)).isIndefinite();
  }

  /**
   * The same by updates of the penalty's inverse at another point, which is quicker but may fail.
   */
  public Minimum minimiseBySecants(
      double[] start, double enough, Constraint.Restricted inverse, double[] origin) {
    return run(new SecantSteps(sketch, inverse, origin, enough), start, enough);
  }

  private Minimum run(Steps steps, double[] start, double enough) {
    Minimum.Evaluation point = steps.evaluate(start);
    // A whole step meets any inequalities, perhaps at a higher deviance, and later steps keep to
    // them.
    boolean feasible = penalty.inequalities().isEmpty();
    for (int iteration = 0;
        iteration < MAX_ITERATIONS && Double.isFinite(point.sums.deviance);
        iteration++) {
      Steps.Proposal proposal = steps.from(point).orElse(null);
      if (proposal == null) {
        return new Minimum(Minimum.Status.INDEFINITE, point);
      }
      LineSearch search =
          feasible
              ? LineSearch.from(
                  point.beta, proposal.step, point.sums, steps.penalty().valueAt(point.beta))
              : LineSearch.anyValid(point.beta, proposal.step);
      if (proposal.decrement <= enough + point.sums.rounding()) {
        return new Minimum(Minimum.Status.CONVERGED, point, search.trial(), proposal.deviance);
      }
      boolean last = proposal.decrement <= negligible(point.sums) && standsStill(search);
      Minimum.Evaluation next = alongStep(steps, search, last).orElse(null);
      if (next == null) {
        break;
      } else if (last) {
        return new Minimum(Minimum.Status.CONVERGED, next);
      }
      feasible |= Arrays.equals(next.beta, search.trial());
      point = next;
    }
    return new Minimum(Minimum.Status.STUCK, point);
  }

  private double negligible(Sums sums) {
    double dispersion =
        Math.min(Math.abs(sums.deviance), Math.abs(sums.pearson))
            / Math.max(1, sketch.sample().population());
    return SMALL_DECREMENT * dispersion + sums.rounding() + 2 * sums.perfectlyFittedInformation;
  }

  private Optional<Minimum.Evaluation> alongStep(Steps steps, LineSearch whole, boolean still) {
    for (Optional<LineSearch> search = Optional.of(whole);
        search.isPresent();
        search = search.get().halved()) {
      Minimum.Evaluation trial = steps.evaluate(search.get().trial());
      double deviance = trial.sums.deviance;
      // Where no row's curvature changes, the step is exact whatever the rounded deviance says.
      if (search.get().accepts(deviance, steps.penalty().valueAt(trial.beta))
          || (Double.isFinite(deviance)
              && (still || (search.get().isWhole() && standsStill(whole))))) {
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }

  private boolean standsStill(LineSearch search) {
    return sketch.largestMove(search.base, search.step, Solver::weightOfMove) <= 1;
  }

  /** A row that the damping has halted no longer counts. */
  private static double weightOfMove(double residualShare) {
    return residualShare <= NewtonSteps.SEPARATION_DAMPING / 10
        ? 0
        : residualShare < BatchDerivatives.PERFECTLY_FITTED
            ? 1 / STILL_WHEN_PERFECTLY_FITTED
            : 1 / STILL;
  }
}
