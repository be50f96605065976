package io.subglm.fit.inference;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.sketch.Displacement;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Eigen;
import io.subglm.linalg.Symmetric;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides whether a result is within {@code --tolerance} of that of all rows, or the table must be
 * read again. The estimated subsampling error alone would be fooled by a row that matters and was
 * not drawn. So the rule also asks that no row, drawn or not, has moved so far from the anchor that
 * the sketch no longer describes it.
 */
public final class StoppingRule {
  /**
   * Standard errors and test statistics are right to this share of the tolerance: 1% by default.
   */
  private static final double ERROR_SHARE = 0.2;

  /** They are never asked for more digits than the table prints. */
  private static final double FINEST_ERROR = 1e-5;

  /** A smaller statistic needs only this one's absolute accuracy: it is near χ²₁'s 5% point. */
  private static final double SMALL_STATISTIC = 5;

  /**
   * A statistic's limit must hold at this many errors. It is less than for coefficients, since few
   * terms are near the limit, and a {@link SketchError} of the deviance errs on the high side.
   */
  private static final double CONFIDENCE_OF_TESTS = 3;

  /** The last Newton step may be worth this share of a statistic's limit, and leaves far less. */
  private static final double LAST_STEP_OF_TEST = 0.05;

  /**
   * A cross-validated deviance may be this many of its errors off for each of the tolerance: 0.1 by
   * default.
   */
  private static final double PATH_SHARE = 2;

  /** A sandwich's variance below this share of the model's is zero but for the fit's own error. */
  private static final double LEAST_SANDWICH = 1e-12;

  /**
   * The largest change of a row's curvature, on the log scale. Up to 1 the second-order term is
   * most of the remainder e^m − 1 − m, and a power link's η keeps its sign.
   */
  private static final double MAX_MOVE = 1;

  /**
   * A linear model's expanded deviance has lost too many digits where a step leaves less than this
   * share.
   */
  private static final double CANCELLED = 1e-6;

  /** The objection to a fit that is {@link BlockFit.Status#RIVALLED}. */
  public static final String TWO_MAXIMA =
      "the zero-inflated likelihood has a second local maximum that may be as high, with other coefficients; take a term that is in both parts out of one, use --hurdle, or on a large table raise --sample-size";

  private final Estimate estimate;
  private final Problem problem;
  private final SamplingError error;

  /** For an estimate, and for the further fits that follow it. */
  public StoppingRule(Estimate estimate) {
    this.estimate = estimate;
    problem = estimate.problem;
    error = estimate.subsampling.error;
  }

  /** Why the estimate cannot be trusted yet, if so, given its way from the anchors. */
  public Optional<String> objection(List<Displacement> undrawn) {
    return ofCoefficients()
        .or(
            () ->
                unless(
                    error.largestMove <= MAX_MOVE && undrawn.stream().allMatch(this::isHarmless),
                    "some rows' fitted values moved too far in the last round to be sure of the result"))
        .or(
            () ->
                unless(
                    !reportsErrors() || hasAccurateErrors(),
                    "the standard errors were not yet accurate"))
        .or(() -> unless(!estimate.nullFit.isPending(), "the null deviance was not yet accurate"));
  }

  /** The same for the coefficients' own subsampling errors alone. */
  public Optional<String> ofCoefficients() {
    if (estimate.subsampling.has(BlockFit.Status.DAMPED)
        || estimate.identification.isIndefinite()) {
      return Optional.of(
          "the estimate was still too far from the optimum for the sample to locate it");
    } else if (estimate.identification.isTooSteep()) {
      return Optional.of(
          "the classes overlap, but in so narrow a range that the fit is lost in rounding; centre the column on that range, or add --ridge 1");
    } else if (estimate.subsampling.has(BlockFit.Status.UNSOLVED)
        && problem.design.frame().isSmoothed()) {
      return Optional.of(
          "the smoothing parameters and the fit did not settle on each other; give the parameters with sp, lower k, or "
              + remedyForNoMean(problem.options.glm));
    } else if (estimate.subsampling.has(BlockFit.Status.UNSOLVED)) {
      Glm glm = problem.options.glm;
      return Optional.of(
          "the equation could not be solved; "
              + (glm.takesEveryPredictor()
                  ? "some rows' means overflow or vanish, so "
                  : "the best fit may lie on the edge of the valid means, so ")
              + remedyForNoMean(glm));
    } else if (estimate.subsampling.has(BlockFit.Status.RIVALLED)) {
      return Optional.of(TWO_MAXIMA);
    } else if (!estimate.identification.isAtPeak() && !estimate.identification.hasSeparation()) {
      return Optional.of(
          "the likelihood has a ridge and no single peak, so the data cannot tell the count from the zero part; use fewer terms, or --family poisson");
    }
    double distance = SamplingPlan.CONFIDENCE * worstError();
    return unless(
        distance <= problem.tolerance(),
        String.format(
            Locale.ROOT,
            "the estimate may be %.2g standard errors from the full-data fit, and --tolerance is %s",
            distance,
            problem.tolerance()));
  }

  /** For a fit that keeps meeting rows which have no mean. */
  public static String remedyForNoMean(Glm glm) {
    return glm.takesEveryPredictor()
        ? "look for extreme values in the columns and offsets"
        : "try another --link";
  }

  private static Optional<String> unless(boolean holds, String objection) {
    return holds ? Optional.empty() : Optional.of(objection);
  }

  private boolean reportsErrors() {
    return !problem.options.selection.penalises;
  }

  /** The largest subsampling error, in full-data standard errors. */
  private double worstError() {
    double worst = 0;
    for (int k = 0; k < estimate.ancillary().length; k++) {
      worst =
          Math.max(
              worst,
              estimate.ancillarySubsamplingVariance(k) / Math.abs(estimate.ancillaryVariance(k)));
    }
    return Math.sqrt(
        isPerfectFit()
            ? worst
            : Math.max(worst, problem.hasLambda() ? worstOfAnyColumns() : worstOfTerms()));
  }

  /** Inequalities hold some directions still, as a lasso does. */
  private double worstOfTerms() {
    double worst =
        Math.max(
            worstOfCoefficients(),
            estimate.penalty.inequalities().isPresent() ? worstOfAnyColumns() : 0);
    for (PenalisedTerm term : problem.coefficients.penalised()) {
      worst = Math.max(worst, term.random == null ? worstOfCurve(term) : 0);
    }
    return worst;
  }

  /**
   * A smooth at any point is a combination of its coefficients. No combination's squared error
   * exceeds the largest eigenvalue of V⁻¹ C, with V their covariance and C that of subsampling.
   */
  private double worstOfCurve(PenalisedTerm term) {
    int[] columns =
        Arrays.stream(term.columns()).filter(estimate.identification::isEstimable).toArray();
    Symmetric covariance = estimate.fullDataCovariance().part(columns);
    Symmetric subsampling = estimate.subsamplingCovariance().part(columns);
    Symmetric scaled =
        Symmetric.of(
            columns.length,
            (j, k) ->
                subsampling.get(j, k)
                    / Math.sqrt(covariance.get(j, j))
                    / Math.sqrt(covariance.get(k, k)));
    double size = scaled.traceOfProduct(covariance.correlations());
    if (size == 0 || !Double.isFinite(size)) {
      return size;
    }
    Symmetric root =
        Eigen.of(covariance.correlations())
            .mapped(value -> 1 / Math.sqrt(Math.max(Cholesky.RANK_TOLERANCE, value)));
    return Eigen.of(root.sandwich(scaled)).values[0];
  }

  /** A sandwich's variance can be zero or negative, and no distance could be put in that. */
  private double worstOfCoefficients() {
    Symmetric subsampling = estimate.subsamplingCovariance();
    Symmetric reported = estimate.fullDataCovariance();
    Symmetric least =
        !problem.options.reportsSandwich()
            ? reported
            : estimate.reported(
                estimate
                    .identification
                    .inverseInformation()
                    .scaled(LEAST_SANDWICH * estimate.dispersionOfErrors()));
    return IntStream.range(0, subsampling.order())
        .filter(j -> estimate.identification.isEstimable(j) && !(subsampling.get(j, j) <= 0))
        .mapToDouble(
            j ->
                subsampling.get(j, j)
                    / (reported.get(j, j) > least.get(j, j) ? reported.get(j, j) : least.get(j, j)))
        .max()
        .orElse(0);
  }

  /**
   * Whichever columns an elastic net keeps, a coefficient's squared error is at most the largest
   * eigenvalue of H⁻¹ M, and that at most the root of tr (H⁻¹ M)².
   */
  private double worstOfAnyColumns() {
    return Math.sqrt(Math.abs(estimate.subsampling.covariance.traceOfProduct(error.meat)))
        / estimate.dispersionOfErrors();
  }

  private boolean isHarmless(Displacement step) {
    // Where not every η is valid, a row could have left the domain unseen, however little it
    // weighs.
    return (problem.options.glm.takesEveryPredictor() || step.largestMove() <= MAX_MOVE)
        && step.shiftsAtMost(
            isPerfectFit()
                ? Double.POSITIVE_INFINITY
                : problem.tolerance() * Math.sqrt(estimate.dispersionOfErrors()))
        // A standard error changes by half as much as the information.
        && (!reportsErrors() || step.largestInformationChange() / 2 <= relativeTolerance(problem));
  }

  /** The errors of the variances and of the dispersion may add up. */
  private boolean hasAccurateErrors() {
    double tolerance = relativeTolerance(problem);
    double ofVariances = Math.sqrt(Arrays.stream(error.covarianceNoise).max().orElse(0));
    double left = tolerance - (isPerfectFit() ? 0 : SamplingPlan.CONFIDENCE * ofVariances / 2);
    double allowed =
        (problem.options.robust ? tolerance : left) * estimate.totals.pearson
            + estimate.totals.rounding();
    boolean usesPearson = problem.options.robust || problem.options.glm.estimatesDispersion();
    return left >= 0
        && (!usesPearson
            || SamplingPlan.CONFIDENCE * Math.sqrt(error.pearsonVariance) / 2
                <= Math.max(0, allowed));
  }

  /**
   * Whether the standard errors are nothing but rounding, so that no distance can be put in them.
   */
  private boolean isPerfectFit() {
    double tolerance = problem.tolerance() / SamplingPlan.CONFIDENCE;
    return estimate.residualDegreesOfFreedom() <= 0
        || estimate.totals.pearson * tolerance * tolerance <= estimate.totals.rounding();
  }

  private static double relativeTolerance(Problem problem) {
    return Math.max(ERROR_SHARE * problem.tolerance(), FINEST_ERROR);
  }

  /** How far off a test's change of deviance may be. */
  private double limitOfTest(double change) {
    return relativeTolerance(problem) * Math.max(SMALL_STATISTIC * estimate.dispersion(), change);
  }

  /** The δ' H δ of a step that may be the last of a test. */
  public double lastStepOfTest(double change) {
    return LAST_STEP_OF_TEST * limitOfTest(change);
  }

  /** The share of that limit which this standard error takes. */
  public double shareOfTest(double change, double standardError) {
    return CONFIDENCE_OF_TESTS * standardError / limitOfTest(change);
  }

  public boolean acceptsTest(double change, double standardError, List<Displacement> undrawn) {
    return isPerfectFit()
        || (shareOfTest(change, standardError) <= 1
            && missAtMost(undrawn, limitOfTest(change) - standardError));
  }

  /**
   * The standard error that the sample may give a cross-validated deviance with this one of its
   * own.
   */
  public double allowedOnPath(double standardError) {
    return PATH_SHARE * problem.options.tolerance * standardError / SamplingPlan.CONFIDENCE;
  }

  /**
   * The share of that which a deviance's error takes. It is infinite where an undrawn row may
   * matter.
   */
  public static double shareOnPath(
      double standardError, double allowed, List<Displacement> undrawn) {
    return Double.isNaN(standardError) || !missAtMost(undrawn, SamplingPlan.CONFIDENCE * allowed)
        ? Double.POSITIVE_INFINITY
        : standardError == 0 ? 0 : standardError / allowed;
  }

  private static boolean missAtMost(List<Displacement> undrawn, double deviance) {
    return undrawn.stream().allMatch(step -> step.changesDevianceAtMost(deviance));
  }

  /**
   * Whether a Newton step on the sums of all rows may be the last. It must be short in the errors
   * of the rows' own scatter, whatever dispersion the family assumes. It must also leave each row's
   * weight as it is, since the errors rest on those.
   *
   * @param decrement the step's δ' H δ
   * @param deviance what it is expected to leave
   * @param largestMove the most that it is expected to change a row's log curvature
   */
  public static boolean acceptsStep(
      Problem problem,
      Sums totals,
      long rows,
      double decrement,
      double deviance,
      double largestMove) {
    Glm glm = problem.options.glm;
    double length = ERROR_SHARE * problem.tolerance();
    boolean near =
        decrement
            <= length * length * glm.dispersionOfScatter(totals.pearson, rows) + totals.rounding();
    return glm.isLinear()
        ? near || deviance > CANCELLED * totals.deviance
        : near && largestMove <= relativeTolerance(problem);
  }
}
