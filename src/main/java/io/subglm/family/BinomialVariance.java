package io.subglm.family;

/** V = μ (1 − μ), for a response that is a proportion. */
final class BinomialVariance implements Variance {
  private static final long serialVersionUID = 1L;

  @Override
  public double value(Mean mean) {
    return mean.value * mean.complement;
  }

  @Override
  public double relativeSlope(Mean mean) {
    return (mean.complement - mean.value) / value(mean);
  }

  @Override
  public double deviance(double y, double eta, Mean mean) {
    if (!(mean.value > 0 && mean.complement > 0)) {
      return Double.NaN;
    }
    if (y * (1 - y) == 0) {
      // The one term of a 0 or a 1, without a branch on which it is.
      return -2 * Math.log(y * mean.value + (1 - y) * mean.complement);
    }
    return 2 * (Variance.entropy(y, mean.value) + Variance.entropy(1 - y, mean.complement));
  }

  @Override
  public boolean admits(double y) {
    return y >= 0 && y <= 1;
  }

  @Override
  public String range() {
    return "from 0 to 1";
  }

  @Override
  public boolean isCanonical(Link link) {
    return link == Link.LOGIT;
  }
}
