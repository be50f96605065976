package io.subglm.family;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** A family with its link: everything about a row that does not involve its covariates. */
public final class Glm implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Family family;
  private final Link link;
  private final Variance variance;
  private final boolean estimatesTheta;
  private final boolean canonical;
  private final boolean probability;

  private Glm(Family family, Link link, Variance variance, boolean estimatesTheta) {
    this.estimatesTheta = estimatesTheta;
    this.family = family;
    this.link = link;
    this.variance = variance;
    canonical = variance.isCanonical(link);
    probability = link.isProbability();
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
    return new Glm(
        family,
        link,
        family.variance(link, settings),
        family == Family.NEGATIVE_BINOMIAL && !settings.has(Option.THETA));
  }

  private static void pair(Settings settings, Option parameter, Family chosen, Family owner) {
    if (chosen != owner && settings.has(parameter)) {
      throw new InputException(parameter.flag() + " goes only with --family " + Words.of(owner));
    }
  }

  /**
   * Whether this is a negative binomial whose θ is fitted, through α = 1/θ, with the coefficients.
   */
  public boolean estimatesTheta() {
    return estimatesTheta;
  }

  /** What a row adds, as a function of all that is estimated. */
  public Likelihood likelihood() {
    return estimatesTheta ? new EstimatedTheta(this) : ancillary -> () -> this;
  }

  /**
   * The log-likelihood of a response of unit weight at μ = y, as far as nothing that is estimated
   * changes it. The function is for one thread.
   */
  public DoubleUnaryOperator saturatedLogLikelihood() {
    Distribution distribution = family.distribution();
    if (distribution != Distribution.NEGATIVE_BINOMIAL || estimatesTheta) {
      return y -> distribution.ofResponse(y, 1);
    }
    Overdispersion given = new Overdispersion(((NegativeBinomialVariance) variance).alpha);
    return y -> distribution.ofResponse(y, 1) - given.excess(y) / 2;
  }

  /** This negative binomial at another α = 1/θ. */
  public Glm withAlpha(double alpha) {
    return new Glm(family, link, new NegativeBinomialVariance(alpha), estimatesTheta);
  }

  /**
   * As in R's summary.glm and glm.nb, the dispersion is Pearson's unless the model fixes it at 1.
   */
  public boolean estimatesDispersion() {
    return family != Family.BINOMIAL && family != Family.POISSON && !estimatesTheta;
  }

  public Family family() {
    return family;
  }

  public Link link() {
    return link;
  }

  /** Whether the observed curvature equals its expectation. */
  public boolean isCanonical() {
    return canonical;
  }

  /** Whether this is least squares, whose deviance is quadratic in β and is Pearson's statistic. */
  public boolean isLinear() {
    return link == Link.IDENTITY && variance instanceof PowerVariance && isCanonical();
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
    link.invert(eta, terms.mean);
    differentiate(y, eta, terms);
    addDeviance(y, eta, terms);
  }

  /**
   * The same for {@code count} rows from this one on. A row's exponential, quotient and logarithm
   * each wait for the one before, so each has a loop, in which the processor overlaps the rows.
   */
  public void evaluate(double[] y, double[] eta, int from, int count, RowDerivatives[] terms) {
    for (int k = 0; k < count; k++) {
      link.invert(eta[from + k], terms[k].mean);
    }
    for (int k = 0; k < count; k++) {
      differentiate(y[from + k], eta[from + k], terms[k]);
    }
    for (int k = 0; k < count; k++) {
      addDeviance(y[from + k], eta[from + k], terms[k]);
    }
  }

  private void addDeviance(double y, double eta, RowDerivatives terms) {
    terms.deviance =
        Double.isFinite(terms.curvature) ? variance.deviance(y, eta, terms.mean) : Double.NaN;
  }

  private void differentiate(double y, double eta, RowDerivatives terms) {
    Mean mean = terms.mean;
    double precision = 1 / variance.value(mean);
    double gain = mean.slope * precision;
    // Under the canonical link V is proportional to ψ', so it bends alike.
    double varianceBend = canonical ? mean.bend : variance.relativeSlope(mean) * mean.slope;
    // For a probability, y − μ without the rounding near μ = 1, and without a branch on y.
    terms.residual = probability ? y * mean.complement - (1 - y) * mean.value : y - mean.value;
    terms.score = terms.residual * gain;
    terms.information = mean.slope * gain;
    terms.curvature =
        canonical
            ? terms.information
            : terms.information - terms.score * (mean.bend - varianceBend);
    terms.pearson = terms.residual * terms.residual * precision;

    terms.sensitivity = Math.max(Math.abs(mean.bend), Math.abs(varianceBend));
    if (probability) {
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

  /** Whether every η gives a valid mean, but for overflow. */
  public boolean takesEveryPredictor() {
    return link().isProbability() || (link() == Link.LOG && !family().isBinomial());
  }

  /**
   * The dispersion in which a stopping rule measures its steps: the rows' own scatter, Pearson's
   * statistic over N, but no more than the 1 of a family that fixes it.
   */
  public double dispersionOfScatter(double pearson, long rows) {
    double scatter = Math.max(0, pearson) / (double) rows;
    return estimatesDispersion() ? scatter : Math.min(1, scatter);
  }
}
