package io.subglm.family;

/** V = μ + μ² / θ for a known size θ. */
final class NegativeBinomialVariance implements Variance {
  private static final long serialVersionUID = 1L;

  private final double theta;

  NegativeBinomialVariance(double theta) {
    this.theta = theta;
  }

  @Override
  public double value(Mean mean) {
    return mean.value * (1 + mean.value / theta);
  }

  @Override
  public double relativeSlope(Mean mean) {
    return (1 + 2 * mean.value / theta) / value(mean);
  }

  @Override
  public double deviance(double y, double eta, Mean mean) {
    double mu = mean.value;
    return mu > 0
        ? 2 * (Variance.entropy(y, mu) - (y + theta) * Math.log1p((y - mu) / (mu + theta)))
        : Double.NaN;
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
