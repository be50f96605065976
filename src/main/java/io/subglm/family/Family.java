package io.subglm.family;

import io.subglm.settings.Settings;

/** The families. Each is one entry here: its default link, variance function and likelihood. */
public enum Family {
  GAUSSIAN(Link.IDENTITY, (link, settings) -> new PowerVariance(0), Likelihood.GAUSSIAN),
  BINOMIAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Likelihood.BINOMIAL),
  POISSON(Link.LOG, (link, settings) -> new PowerVariance(1), Likelihood.POISSON),
  GAMMA(Link.INVERSE, (link, settings) -> new PowerVariance(2), Likelihood.GAMMA),
  INVERSE_GAUSSIAN(
      Link.INVERSE_SQUARED, (link, settings) -> new PowerVariance(3), Likelihood.INVERSE_GAUSSIAN),
  QUASIBINOMIAL(Link.LOGIT, (link, settings) -> new BinomialVariance(), Likelihood.NONE),
  QUASIPOISSON(Link.LOG, (link, settings) -> new PowerVariance(1), Likelihood.NONE),
  TWEEDIE(Link.LOG, (link, settings) -> PowerVariance.tweedie(settings), Likelihood.NONE),
  NEGATIVE_BINOMIAL(
      Link.LOG,
      (link, settings) -> NegativeBinomialVariance.of(settings),
      Likelihood.NEGATIVE_BINOMIAL),
  /** The paper's equation Σ (y − μ) x = 0 for any link. */
  MEAN_ONLY(Link.IDENTITY, (link, settings) -> new LinkVariance(link), Likelihood.NONE);

  private final Link defaultLink;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold nothing.
  private final VarianceMaker variance;

  private final Likelihood likelihood;

  /** Makes a variance function from the family's own options. */
  private interface VarianceMaker {
    Variance of(Link link, Settings settings);
  }

  Family(Link defaultLink, VarianceMaker variance, Likelihood likelihood) {
    this.defaultLink = defaultLink;
    this.variance = variance;
    this.likelihood = likelihood;
  }

  public Link defaultLink() {
    return defaultLink;
  }

  Variance variance(Link link, Settings settings) {
    return variance.of(link, settings);
  }

  public Likelihood likelihood() {
    return likelihood;
  }

  public boolean isBinomial() {
    return this == BINOMIAL || this == QUASIBINOMIAL;
  }
}
