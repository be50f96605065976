package io.subglm.family;

/** The families by name. {@link Glm} joins one with a link and a variance function. */
public enum Family {
  GAUSSIAN(Link.IDENTITY),
  BINOMIAL(Link.LOGIT),
  POISSON(Link.LOG),
  GAMMA(Link.INVERSE),
  INVERSE_GAUSSIAN(Link.INVERSE_SQUARED),
  QUASIBINOMIAL(Link.LOGIT),
  QUASIPOISSON(Link.LOG),
  TWEEDIE(Link.LOG),
  NEGATIVE_BINOMIAL(Link.LOG),
  /** The paper's equation Σ (y − μ) x = 0 for any link. */
  MEAN_ONLY(Link.IDENTITY);

  private final Link defaultLink;

  Family(Link defaultLink) {
    this.defaultLink = defaultLink;
  }

  public Link defaultLink() {
    return defaultLink;
  }

  /** As in R's summary.glm, the dispersion is Pearson's unless the family fixes it at 1. */
  public boolean estimatesDispersion() {
    return this != BINOMIAL && this != POISSON;
  }

  public boolean isBinomial() {
    return this == BINOMIAL || this == QUASIBINOMIAL;
  }
}
