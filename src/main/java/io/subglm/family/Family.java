package io.subglm.family;

import io.subglm.settings.Settings;

/** The families. Each is one entry here: its default link, variance function and distribution. */
public enum Family {
  GAUSSIAN(Link.IDENTITY, (link, settings) -> new PowerVariance(0), Distribution.GAUSSIAN),
  BINOMIAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Distribution.BINOMIAL),
  POISSON(Link.LOG, (link, settings) -> new PowerVariance(1), Distribution.POISSON),
  GAMMA(Link.INVERSE, (link, settings) -> new PowerVariance(2), Distribution.GAMMA),
  INVERSE_GAUSSIAN(
      Link.INVERSE_SQUARED,
      (link, settings) -> new PowerVariance(3),
      Distribution.INVERSE_GAUSSIAN),
  QUASIBINOMIAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Distribution.NONE),
  QUASIPOISSON(Link.LOG, (link, settings) -> new PowerVariance(1), Distribution.NONE),
  TWEEDIE(Link.LOG, (link, settings) -> PowerVariance.tweedie(settings), Distribution.NONE),
  NEGATIVE_BINOMIAL(
      Link.LOG,
      (link, settings) -> NegativeBinomialVariance.of(settings),
      Distribution.NEGATIVE_BINOMIAL),
  /** Classes without an order. As for the next, only the link matters, and not the variance. */
  MULTINOMIAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Distribution.NONE),
  ORDINAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Distribution.NONE),
  /** The paper's equation Σ (y − μ) x = 0 for any link. */
  MEAN_ONLY(Link.IDENTITY, (link, settings) -> new LinkVariance(link), Distribution.NONE);

  private final Link defaultLink;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold nothing.
  private final VarianceMaker variance;

  private final Distribution distribution;

  /** Makes a variance function from the family's own options. */
  private interface VarianceMaker {
    Variance of(Link link, Settings settings);
  }

  Family(Link defaultLink, VarianceMaker variance, Distribution distribution) {
    this.defaultLink = defaultLink;
    this.variance = variance;
    this.distribution = distribution;
  }

  public Link defaultLink() {
    return defaultLink;
  }

  Variance variance(Link link, Settings settings) {
    return variance.of(link, settings);
  }

  public Distribution distribution() {
    return distribution;
  }

  public boolean isBinomial() {
    return this == BINOMIAL || this == QUASIBINOMIAL;
  }

  /** Whether the response is one of several classes. */
  public boolean hasClasses() {
    return this == MULTINOMIAL || this == ORDINAL;
  }
}
