package io.subglm.family;

import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A family's log-likelihood at the perfect fit μ = y. That of any other fit is less by D / 2φ. For
 * a density it is the sum of a term in y and a term in φ, so one scan gives it for every φ.
 */
public enum Distribution {
  /** For the quasi-likelihood families. */
  NONE,
  /** For a deviance that is −2 ℓ itself. */
  WHOLE,
  GAUSSIAN,
  GAMMA,
  INVERSE_GAUSSIAN,
  POISSON,
  /** Its perfect fit is the Poisson's, less half the {@link Overdispersion#excess}. */
  NEGATIVE_BINOMIAL,
  BINOMIAL;

  /** How far from a whole number a count may be. R's binomial family allows as much. */
  private static final double ROUNDING = 1e-3;

  /** Whether it is a density, which has the dispersion as a further parameter. */
  public boolean isDensity() {
    return this == GAUSSIAN || this == GAMMA || this == INVERSE_GAUSSIAN;
  }

  /** The term in y. NaN where the family gives y no probability, as for half a count. */
  public double ofResponse(double y, double trials) {
    switch (this) {
      case WHOLE:
      case GAUSSIAN:
        return 0;
      case GAMMA:
        return -Math.log(y);
      case INVERSE_GAUSSIAN:
        return -1.5 * Math.log(y);
      case POISSON:
        return timesLog(y, y) - y - logFactorial(y);
      case NEGATIVE_BINOMIAL:
        return timesLog(y, y) - y - LogGamma.value(y + 1);
      case BINOMIAL:
        double successes = trials * y;
        return logFactorial(trials)
            - logFactorial(successes)
            - logFactorial(trials - successes)
            + timesLog(successes, y)
            + timesLog(trials - successes, 1 - y);
      default:
        return Double.NaN;
    }
  }

  /** A density's term in φ. */
  public double ofDispersion(double dispersion) {
    double precision = 1 / dispersion;
    return this == GAMMA
        ? precision * (Math.log(precision) - 1) - LogGamma.value(precision)
        : Math.log(precision / (2 * Math.PI)) / 2;
  }

  private static double timesLog(double factor, double value) {
    return factor == 0 ? 0 : factor * Math.log(value);
  }

  private static double logFactorial(double count) {
    return Math.abs(count - Math.rint(count)) > ROUNDING
        ? Double.NaN
        : LogGamma.value(Math.rint(count) + 1);
  }
}
