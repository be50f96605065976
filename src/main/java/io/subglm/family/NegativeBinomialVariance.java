package io.subglm.family;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;

/**
 * V = μ + α μ², with α = 1/θ. In α the likelihood is smooth down to the Poisson's at zero. It is
 * continued below zero, as V = μ / (1 − α μ), so that a sample which shows no overdispersion still
 * gives an anchor from which the whole table's can be found.
 */
final class NegativeBinomialVariance implements Variance {
  private static final long serialVersionUID = 1L;

  final double alpha;

  NegativeBinomialVariance(double alpha) {
    this.alpha = alpha;
  }

  /** With --theta, or else with θ = 1 until a fit has a better value. */
  static NegativeBinomialVariance of(Settings settings) {
    double theta = settings.number(Option.THETA, 1);
    if (theta <= 0) {
      throw settings.invalid(Option.THETA, "above zero");
    }
    return new NegativeBinomialVariance(1 / theta);
  }

  @Override
  public double value(Mean mean) {
    return alpha > 0
        ? mean.value * (1 + alpha * mean.value)
        : mean.value / (1 - alpha * mean.value);
  }

  @Override
  public double relativeSlope(Mean mean) {
    double excess = alpha * mean.value;
    return alpha > 0 ? (1 + 2 * excess) / value(mean) : 1 / (mean.value * (1 - excess));
  }

  @Override
  public double deviance(double y, double eta, Mean mean) {
    double mu = mean.value;
    if (!(mu > 0)) {
      return Double.NaN;
    } else if (alpha <= 0) {
      return 2 * (Variance.entropy(y, mu) - (y - mu)) - alpha * (y - mu) * (y - mu);
    }
    double theta = 1 / alpha;
    return 2 * (Variance.entropy(y, mu) - (y + theta) * Math.log1p((y - mu) / (mu + theta)));
  }

  @Override
  public boolean admits(double y) {
    return y >= 0;
  }

  @Override
  public String range() {
    return "zero or more";
  }

  @Override
  public boolean isCanonical(Link link) {
    return false;
  }
}
