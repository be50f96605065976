package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.family.Family;
import io.subglm.settings.Words;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A family's log-likelihood: that of the perfect fit μ = y, less D / 2φ. As in R's logLik, a
 * density has φ = D / n. A weight divides φ in a density, counts the trials of a binomial row, and
 * repeats a row of the other counts.
 */
final class Likelihood {
  private static final List<Family> DENSITIES =
      List.of(Family.GAUSSIAN, Family.GAMMA, Family.INVERSE_GAUSSIAN);
  private static final List<Family> COUNTS =
      List.of(Family.BINOMIAL, Family.POISSON, Family.NEGATIVE_BINOMIAL);

  /** How far from a whole number a count may be. R's binomial family allows as much. */
  private static final double ROUNDING = 1e-3;

  private final Family family;
  private final double theta;

  Likelihood(Family family, double theta) {
    if (!DENSITIES.contains(family) && !COUNTS.contains(family)) {
      throw new InputException(
          "the " + Words.of(family) + " family has no likelihood to take a BIC from");
    }
    this.family = family;
    this.theta = theta;
  }

  /** Whether it is a density, which has the dispersion as a further parameter. */
  boolean isDensity() {
    return DENSITIES.contains(family);
  }

  double logOf(double[] responses, double[] weights, double deviance) {
    double dispersion = isDensity() ? deviance / responses.length : 1;
    return IntStream.range(0, responses.length)
            .mapToDouble(i -> perfect(responses[i], weights[i], dispersion))
            .sum()
        - deviance / (2 * dispersion);
  }

  private double perfect(double y, double weight, double dispersion) {
    double precision = weight / dispersion;
    switch (family) {
      case GAUSSIAN:
        return Math.log(precision / (2 * Math.PI)) / 2;
      case INVERSE_GAUSSIAN:
        return Math.log(precision / (2 * Math.PI * y * y * y)) / 2;
      case GAMMA:
        return precision * (Math.log(precision) - 1) - LogGamma.value(precision) - Math.log(y);
      case POISSON:
        return weight * (timesLog(y, y) - y - logFactorial(y));
      case NEGATIVE_BINOMIAL:
        return weight
            * (LogGamma.value(theta + y)
                - LogGamma.value(theta)
                - logFactorial(y)
                + timesLog(theta, theta / (theta + y))
                + timesLog(y, y / (theta + y)));
      default:
        double successes = weight * y;
        return logFactorial(weight)
            - logFactorial(successes)
            - logFactorial(weight - successes)
            + timesLog(successes, y)
            + timesLog(weight - successes, 1 - y);
    }
  }

  private static double timesLog(double factor, double value) {
    return factor == 0 ? 0 : factor * Math.log(value);
  }

  private double logFactorial(double count) {
    if (Math.abs(count - Math.rint(count)) > ROUNDING) {
      throw new InputException(
          "the " + Words.of(family) + " likelihood needs whole counts, and the pilot has " + count);
    }
    return LogGamma.value(Math.rint(count) + 1);
  }
}
