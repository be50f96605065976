package io.subglm.family;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;

/** V = μ^p: Gaussian at 0, Poisson at 1, Gamma at 2, inverse Gaussian at 3, Tweedie elsewhere. */
final class PowerVariance implements Variance {
  private static final long serialVersionUID = 1L;

  /** Where the search for a Tweedie power starts. */
  private static final double MIDDLE = 1.5;

  final double power;

  /** A dispersion that is part of the variance, as it is while the power is being estimated. */
  final double scale;

  PowerVariance(double power) {
    this(power, 1);
  }

  /** Only a power between 1 and 2 takes a scale. */
  PowerVariance(double power, double scale) {
    this.power = power;
    this.scale = scale;
  }

  static PowerVariance tweedie(Settings settings) {
    double power = settings.number(Option.VAR_POWER, MIDDLE);
    if (power < 0) {
      throw settings.invalid(Option.VAR_POWER, "zero or more");
    }
    return new PowerVariance(power);
  }

  @Override
  public double value(Mean mean) {
    if (power == 0) {
      return 1;
    }
    return power == 1 ? mean.value : scale * Math.pow(mean.value, power);
  }

  @Override
  public double relativeSlope(Mean mean) {
    return power == 0 ? 0 : power / mean.value;
  }

  @Override
  public double deviance(double y, double eta, Mean mean) {
    double mu = mean.value;
    if (power == 0) {
      return (y - mu) * (y - mu);
    } else if (!(mu > 0)) {
      return Double.NaN;
    } else if (power == 1) {
      return 2 * (Variance.entropy(y, mu) - (y - mu));
    } else if (power == 2) {
      return 2 * ((y - mu) / mu - Math.log(y / mu));
    } else if (power == 3) {
      return (y - mu) * (y - mu) / (y * mu * mu);
    }
    double saturated = y == 0 ? 0 : Math.pow(y, 2 - power) / ((1 - power) * (2 - power));
    return 2 * (saturated + Math.pow(mu, 1 - power) * (mu / (2 - power) - y / (1 - power))) / scale;
  }

  @Override
  public boolean admits(double y) {
    return power == 0 || y > 0 || (y == 0 && power < 2);
  }

  @Override
  public String range() {
    return power < 2 ? "zero or more" : "above zero";
  }

  @Override
  public boolean isCanonical(Link link) {
    return (power == 0 && link == Link.IDENTITY)
        || (power == 1 && link == Link.LOG)
        || (power == 2 && link == Link.INVERSE)
        || (power == 3 && link == Link.INVERSE_SQUARED);
  }
}
