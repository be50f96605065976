package io.subglm.family;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A family with its link: everything about a row that does not involve its covariates. */
public final class Glm implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int OF_NULL_MODEL = -1;

  private final Family family;
  private final Link link;
  private final Variance variance;

  /** Whether θ or the power is fitted with the coefficients. */
  private final boolean estimatesShape;

  private final ZeroPart zeroPart;
  private final ResponseProfile profile;

  /** The design's columns that are the zero part's; {@link #OF_NULL_MODEL} for the null model. */
  private final int zeroColumns;

  private final boolean canonical;
  private final boolean probability;

  private Glm(
      Family family,
      Link link,
      Variance variance,
      boolean estimatesShape,
      ZeroPart zeroPart,
      ResponseProfile profile,
      int zeroColumns) {
    this.family = family;
    this.link = link;
    this.variance = variance;
    this.estimatesShape = estimatesShape;
    this.zeroPart = zeroPart;
    this.profile = profile;
    this.zeroColumns = zeroColumns;
    canonical =
        family.hasClasses()
            || (zeroPart == ZeroPart.NONE && !estimatesShape && variance.isCanonical(link));
    probability = link.isProbability();
  }

  private Glm with(Variance other, ResponseProfile seen, int columns) {
    return new Glm(family, link, other, estimatesShape, zeroPart, seen, columns);
  }

  /** Counts under the log link, with α = 1/θ, which is zero for the Poisson. */
  static Glm ofCounts(double alpha) {
    return new Glm(
        Family.NEGATIVE_BINOMIAL,
        Link.LOG,
        new NegativeBinomialVariance(alpha),
        false,
        ZeroPart.NONE,
        ResponseProfile.UNKNOWN,
        0);
  }

  /** From --family, --link, --var-power, --theta and the options of a zero part. */
  public static Glm of(Settings settings) {
    Family family = settings.choice(Option.FAMILY, Family.GAUSSIAN);
    Link link =
        settings.text(Option.LINK, "").equals("1/mu^2")
            ? Link.INVERSE_SQUARED
            : settings.choice(Option.LINK, family.defaultLink());
    pair(settings, Option.VAR_POWER, family, Family.TWEEDIE);
    pair(settings, Option.THETA, family, Family.NEGATIVE_BINOMIAL);
    ZeroPart zeroPart = ZeroPart.of(settings);
    check(family, link, zeroPart);
    boolean estimatesShape =
        (family == Family.NEGATIVE_BINOMIAL && !settings.has(Option.THETA))
            || (family == Family.TWEEDIE && !settings.has(Option.VAR_POWER));
    return new Glm(
        family,
        link,
        family.variance(link, settings),
        estimatesShape,
        zeroPart,
        ResponseProfile.UNKNOWN,
        0);
  }

  private static void check(Family family, Link link, ZeroPart zeroPart) {
    String flag = zeroPart.option().flag();
    if (zeroPart != ZeroPart.NONE
        && family != Family.POISSON
        && family != Family.NEGATIVE_BINOMIAL) {
      throw new InputException(flag + " goes only with --family poisson or negative-binomial");
    } else if (zeroPart != ZeroPart.NONE && link != Link.LOG) {
      throw new InputException(flag + " goes only with --link log");
    } else if (family == Family.MULTINOMIAL && link != Link.LOGIT) {
      throw new InputException("--family multinomial goes only with --link logit");
    } else if (family == Family.ORDINAL && (!link.isProbability() || link == Link.CAUCHIT)) {
      throw new InputException("--family ordinal takes --link logit, probit or cloglog");
    }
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
    return estimatesShape && family == Family.NEGATIVE_BINOMIAL;
  }

  /** Whether this is a Tweedie family whose power is fitted with the coefficients. */
  public boolean estimatesPower() {
    return estimatesShape && family == Family.TWEEDIE;
  }

  public ZeroPart zeroPart() {
    return zeroPart;
  }

  /** Whether its likelihood is a {@link JointLikelihood}, so that no one η gives a row's fit. */
  public boolean isJoint() {
    return family.hasClasses() || zeroPart != ZeroPart.NONE;
  }

  /** The option that makes it so, for a message. */
  public String jointOption() {
    return family.hasClasses() ? "--family " + Words.of(family) : zeroPart.option().flag();
  }

  /** That likelihood, for one thread. */
  public Optional<JointLikelihood> joint() {
    if (family.hasClasses()) {
      return Optional.of(
          family == Family.ORDINAL
              ? new Ordinal(this, profile.shares)
              : new Multinomial(this, profile.shares));
    }
    return zeroPart == ZeroPart.NONE
        ? Optional.empty()
        : Optional.of(
            zeroPart == ZeroPart.HURDLE
                ? new Hurdle(this, profile)
                : new ZeroInflated(this, profile));
  }

  /** What a row adds, as a function of all that is estimated. */
  public Likelihood likelihood() {
    if (isJoint()) {
      return joint().orElseThrow();
    } else if (estimatesPower()) {
      return new EstimatedPower(this, profile, zeroColumns != OF_NULL_MODEL);
    }
    return estimatesTheta() ? new EstimatedTheta(this) : ancillary -> () -> this;
  }

  /** This family, once a pilot has seen the response. */
  public Glm with(ResponseProfile seen) {
    Glm settled = with(variance, seen, zeroColumns);
    return estimatesPower() ? settled.likelihood().at(new double[2]).glm() : settled;
  }

  /** This family for a design whose last so many columns are the zero part's. */
  public Glm withZeroColumns(int count) {
    return count == zeroColumns ? this : with(variance, profile, count);
  }

  public ResponseProfile profile() {
    return profile;
  }

  public int zeroColumns() {
    return Math.max(0, zeroColumns);
  }

  /** This family for rows that have at most an intercept. */
  public Glm ofNullModel() {
    return withZeroColumns(OF_NULL_MODEL);
  }

  /** The distribution that turns the deviance of a fit into its log-likelihood. */
  public Distribution distribution() {
    return isJoint() || estimatesPower() ? Distribution.WHOLE : family.distribution();
  }

  /**
   * The log-likelihood of a response of unit weight at μ = y, as far as nothing that is estimated
   * changes it. The function is for one thread.
   */
  public DoubleUnaryOperator saturatedLogLikelihood() {
    Distribution distribution = distribution();
    if (distribution != Distribution.NEGATIVE_BINOMIAL || estimatesShape) {
      return y -> distribution.ofResponse(y, 1);
    }
    Overdispersion given = new Overdispersion(alpha());
    return y -> distribution.ofResponse(y, 1) - given.excess(y) / 2;
  }

  /** This negative binomial at another α = 1/θ. */
  public Glm withAlpha(double alpha) {
    return with(new NegativeBinomialVariance(alpha), profile, zeroColumns);
  }

  /** A negative binomial's 1/θ, and zero for any other family. */
  public double alpha() {
    return variance instanceof NegativeBinomialVariance
        ? ((NegativeBinomialVariance) variance).alpha
        : 0;
  }

  /** This Tweedie family with the variance scale × μ^power. */
  public Glm withPower(double power, double scale) {
    return with(new PowerVariance(power, scale), profile, zeroColumns);
  }

  /** A Tweedie family's power. */
  public double power() {
    return ((PowerVariance) variance).power;
  }

  /** The part of the dispersion that the variance function holds, and that divides the deviance. */
  public double scale() {
    return estimatesPower() ? ((PowerVariance) variance).scale : 1;
  }

  /**
   * As in R's summary.glm and glm.nb, the dispersion is Pearson's unless the model fixes it at 1.
   */
  public boolean estimatesDispersion() {
    return family != Family.BINOMIAL && family != Family.POISSON && !estimatesTheta() && !isJoint();
  }

  public Family family() {
    return family;
  }

  public Link link() {
    return link;
  }

  /** Whether the observed curvature is never negative, and serves as the information. */
  public boolean isCanonical() {
    return canonical;
  }

  /** Whether this is least squares, whose deviance is quadratic in β and is Pearson's statistic. */
  public boolean isLinear() {
    return link == Link.IDENTITY && variance instanceof PowerVariance && isCanonical();
  }

  public boolean admits(double y) {
    return variance.admits(y) && (zeroPart == ZeroPart.NONE || y == Math.rint(y));
  }

  /** The responses that the family takes, in words. */
  public String range() {
    return zeroPart == ZeroPart.NONE ? variance.range() : "a whole number, zero or more,";
  }

  /** Whether fitting this response exactly would take an infinite η, as y = 0 does for a logit. */
  public boolean isUnreachable(double y) {
    return !isJoint() && Double.isInfinite(link.apply(y));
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
