package io.subglm.family;

/** V = |ψ'(η)|, which turns the quasi-score into the paper's Σ (y − μ) x for any link. */
final class LinkVariance implements Variance {
  private static final long serialVersionUID = 1L;

  private final Link link;

  LinkVariance(Link link) {
    this.link = link;
  }

  @Override
  public double value(Mean mean) {
    return Math.abs(mean.slope);
  }

  @Override
  public double relativeSlope(Mean mean) {
    return mean.bend / mean.slope;
  }

  /**
   * With B' = ψ, this is ±2 [B(η) − yη] less its value where μ = y. No μ equals a response on or
   * beyond the edge of the link's range, and for those nothing is subtracted.
   */
  @Override
  public double deviance(double y, double eta, Mean mean) {
    if (link == Link.IDENTITY) {
      return (y - eta) * (y - eta);
    }
    double perfect = link.apply(y);
    double least = link.integral(perfect) - y * perfect;
    return 2
        * Math.signum(mean.slope)
        * (link.integral(eta) - y * eta - (Double.isFinite(least) ? least : 0));
  }

  @Override
  public boolean admits(double y) {
    return true;
  }

  @Override
  public String range() {
    return "any number";
  }

  @Override
  public boolean isCanonical(Link any) {
    return true;
  }
}
