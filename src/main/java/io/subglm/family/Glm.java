package io.subglm.family;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.Serializable;

/** A family with its link: everything about a row that does not involve its covariates. */
public final class Glm implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Family family;
  private final Link link;
  private final Variance variance;

  private Glm(Family family, Link link, Variance variance) {
    this.family = family;
    this.link = link;
    this.variance = variance;
  }

  /** From --family, --link, --var-power and --theta. */
  public static Glm of(Settings settings) {
    Family family = settings.choice(Option.FAMILY, Family.GAUSSIAN);
    Link link =
        settings.text(Option.LINK, "").equals("1/mu^2")
            ? Link.INVERSE_SQUARED
            : settings.choice(Option.LINK, family.defaultLink());
    pair(settings, Option.VAR_POWER, family, Family.TWEEDIE);
    pair(settings, Option.THETA, family, Family.NEGATIVE_BINOMIAL);
    return new Glm(family, link, varianceOf(family, link, settings));
  }

  private static void pair(Settings settings, Option parameter, Family chosen, Family owner) {
    if (chosen == owner && !settings.has(parameter)) {
      throw new InputException("--family " + Words.of(owner) + " needs " + parameter.flag());
    } else if (chosen != owner && settings.has(parameter)) {
      throw new InputException(parameter.flag() + " goes only with --family " + Words.of(owner));
    }
  }

  private static Variance varianceOf(Family family, Link link, Settings settings) {
    switch (family) {
      case GAUSSIAN:
        return new PowerVariance(0);
      case POISSON:
      case QUASIPOISSON:
        return new PowerVariance(1);
      case GAMMA:
        return new PowerVariance(2);
      case INVERSE_GAUSSIAN:
        return new PowerVariance(3);
      case TWEEDIE:
        double power = settings.number(Option.VAR_POWER, 0);
        if (power < 0) {
          throw settings.invalid(Option.VAR_POWER, "zero or more");
        }
        return new PowerVariance(power);
      case NEGATIVE_BINOMIAL:
        double theta = settings.number(Option.THETA, 0);
        if (theta <= 0) {
          throw settings.invalid(Option.THETA, "above zero");
        }
        return new NegativeBinomialVariance(theta);
      case MEAN_ONLY:
        return new LinkVariance(link);
      default:
        return new BinomialVariance();
    }
  }

  public Family family() {
    return family;
  }

  public Link link() {
    return link;
  }

  /** Whether the observed curvature equals its expectation. */
  public boolean isCanonical() {
    return variance.isCanonical(link);
  }

  public boolean admits(double y) {
    return variance.admits(y);
  }

  /** The responses that the family takes, in words. */
  public String range() {
    return variance.range();
  }

  /** Whether fitting this response exactly would take an infinite η, as y = 0 does for a logit. */
  public boolean isUnreachable(double y) {
    return Double.isInfinite(link.apply(y));
  }

  /** Fills {@code terms} for the response y at the linear predictor η. */
  public void evaluate(double y, double eta, RowDerivatives terms) {
    Mean mean = terms.mean;
    link.invert(eta, mean);
    double precision = 1 / variance.value(mean);
    double gain = mean.slope * precision;
    double varianceBend = variance.relativeSlope(mean) * mean.slope;
    terms.residual = y == 1 ? mean.complement : y - mean.value;
    terms.score = terms.residual * gain;
    terms.information = mean.slope * gain;
    terms.curvature =
        isCanonical()
            ? terms.information
            : terms.information - terms.score * (mean.bend - varianceBend);
    terms.pearson = terms.residual * terms.residual * precision;
    terms.deviance =
        Double.isFinite(terms.curvature) ? variance.deviance(y, eta, mean) : Double.NaN;
    terms.sensitivity = Math.max(Math.abs(mean.bend), Math.abs(varianceBend));
    if (link.isProbability()) {
      // Both bends vanish at μ = 1/2, yet the curvature changes within a unit of η.
      terms.sensitivity = Math.max(terms.sensitivity, 1 / (1 + Math.abs(eta)));
    }
  }

  /** The terms of one row, for callers off the hot path. */
  public RowDerivatives at(double y, double eta) {
    RowDerivatives terms = new RowDerivatives();
    evaluate(y, eta, terms);
    return terms;
  }
}
