package io.subglm.fit.solve;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.linalg.Eigen;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises a {@link RestrictedLikelihood} by Newton's method in log λ. It starts from a balance of
 * information and penalty and never from an earlier answer, so its own depends on the point and its
 * sums alone.
 */
final class SmoothingSearch {
  /**
   * At its upper bound a λ leaves each of its columns less than the inverse of this of a degree of
   * freedom.
   */
  private static final double STIFFEST = 1e7;

  /**
   * At its lower bound it takes at most this share of any. Less would be lost beside a tie of
   * columns.
   */
  private static final double SLACKEST = 1e-9;

  /** A factor of 55 in λ. The criterion is near its quadratic over a far shorter range. */
  private static final double LONGEST_STEP = 4;

  /** A smaller fall of the criterion is not tested, as rounding may hide it. */
  private static final double TRUSTED_GAIN = 1e-5;

  /** This leaves the coefficients about a millionth of a standard error from the optimum. */
  private static final double LAST_GAIN = 1e-12;

  /** A direction with less curvature than this is flat: no λ along it changes the fit. */
  private static final double FLAT = 1e-8;

  /**
   * A λ that heads for infinity has steps of 1. Longer than this twice running, they are
   * lengthened.
   */
  private static final double STEP_OF_TAIL = 0.8;

  private static final int MAX_ITERATIONS = 100;
  private static final int MAX_HALVINGS = 20;

  final RestrictedLikelihood criterion;
  private final double[] lower;
  private final double[] upper;

  RestrictedLikelihood.Point point;
  RestrictedLikelihood.Derivatives derivatives;

  /** Whether the search has ended at a minimum. */
  final boolean ended;

  SmoothingSearch(RestrictedLikelihood criterion) {
    this.criterion = criterion;
    int count = criterion.parameters.size();
    lower = new double[count];
    upper = new double[count];
    double[] start = new double[count];
    Arrays.setAll(start, this::bound);
    point = criterion.at(start);
    derivatives = point.derivatives();
    ended = Double.isFinite(point.value) && iterate();
  }

  /**
   * Sets a parameter's bounds, and returns its start: the median of what would halve each column's
   * share.
   */
  private double bound(int j) {
    RestrictedLikelihood.Parameter parameter = criterion.parameters.get(j);
    double[] balances =
        IntStream.range(0, parameter.weights.length)
            .mapToDouble(
                a ->
                    Math.log(
                        criterion.model.diagonal(parameter.term.first + a) / parameter.weights[a]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (!Double.isNaN(parameter.given) || balances.length == 0) {
      lower[j] = Double.isNaN(parameter.given) ? 0 : Math.log(parameter.given);
      upper[j] = lower[j];
      return lower[j];
    }
    double median = balances[balances.length / 2];
    lower[j] = median + Math.log(SLACKEST);
    upper[j] = balances[balances.length - 1] + Math.log(STIFFEST);
    return parameter.term.random == null
        ? median
        : Math.max(lower[j], Math.min(median, implied(parameter.term)));
  }

  /**
   * The log λ of which the point's own random effects are typical. The working model forgets the
   * evidence of a level without events as its mean falls, and then has a false optimum at a
   * variance of zero.
   */
  private double implied(PenalisedTerm term) {
    double[] effects =
        Arrays.copyOfRange(criterion.model.point, term.first, term.first + term.size());
    double squares = Vectors.dot(effects, effects);
    return squares > 0
        ? Math.log(criterion.roughDispersion() * effects.length / squares)
        : Double.POSITIVE_INFINITY;
  }

  private boolean iterate() {
    double[] last = new double[lower.length];
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] newton = Vectors.scaled(-1, inverseHessian().times(derivatives.gradient));
      double gain = -Vectors.dot(newton, derivatives.gradient);
      if (!(gain > LAST_GAIN)) {
        return gain >= 0;
      }
      double longest = Arrays.stream(newton).map(Math::abs).max().orElseThrow();
      double[] step = Vectors.scaled(Math.min(1, LONGEST_STEP / longest), newton);
      if (!moveBy(hastened(step, last), gain) && !moveAlong(step, gain)) {
        return gain < TRUSTED_GAIN;
      }
      last = newton;
    }
    return false;
  }

  private static double[] hastened(double[] step, double[] last) {
    double[] longer = step.clone();
    Arrays.setAll(longer, j -> Math.min(step[j], last[j]) > STEP_OF_TAIL ? LONGEST_STEP : step[j]);
    return longer;
  }

  private boolean moveAlong(double[] step, double gain) {
    return IntStream.range(0, MAX_HALVINGS)
        .anyMatch(halvings -> moveBy(Vectors.scaled(Math.scalb(1.0, -halvings), step), gain));
  }

  private boolean moveBy(double[] step, double gain) {
    double[] rho = new double[step.length];
    Arrays.setAll(rho, j -> Math.max(lower[j], Math.min(upper[j], point.rho[j] + step[j])));
    RestrictedLikelihood.Point trial = criterion.at(rho);
    if (!(trial.value < point.value + (gain < TRUSTED_GAIN ? TRUSTED_GAIN : 0))) {
      return false;
    }
    point = trial;
    derivatives = trial.derivatives();
    return true;
  }

  /**
   * Among the parameters that no bound holds, with every curvature made positive. It is zero for
   * the others.
   */
  Symmetric inverseHessian() {
    int[] free =
        IntStream.range(0, lower.length)
            .filter(
                j ->
                    lower[j] < upper[j]
                        && (derivatives.gradient[j] > 0
                            ? point.rho[j] > lower[j]
                            : point.rho[j] < upper[j]))
            .toArray();
    Symmetric part =
        Eigen.of(derivatives.hessian.part(free))
            .mapped(value -> 1 / Math.max(FLAT, Math.abs(value)));
    return new Embedding(free, lower.length).of(part);
  }

  /** Whether a λ would fall further than it may. */
  boolean isSlackest(int j) {
    return lower[j] < upper[j] && point.rho[j] == lower[j];
  }
}
