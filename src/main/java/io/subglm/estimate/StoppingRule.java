package io.subglm.estimate;

import io.subglm.estimate.BlockFit.Status;
import io.subglm.family.Link;
import io.subglm.linalg.Symmetric;
import java.util.Locale;
import java.util.Optional;

/**
 * Decides whether an anchored round has met the tolerance. The estimated subsampling error alone
 * would be fooled by a row that matters and was not drawn, so the rule also asks that no row, drawn
 * or not, has moved so far from the anchor that the second-order sums no longer describe it.
 */
final class StoppingRule {
  /** Squared relative rounding of a linear predictor, with room to spare. */
  static final double ROUNDING = 1e-26;

  /** The tolerance must hold at this many subsampling errors. */
  static final double CONFIDENCE = 4;

  /** The largest relative change of curvature in a row that was drawn. */
  private static final double MAX_MOVE = 1;

  private StoppingRule() {}

  /** Why the estimate cannot be trusted yet, if so. */
  static Optional<String> objection(Estimate estimate, Omissions omissions, Displacement step) {
    FitOptions options = estimate.problem.options;
    Aggregate aggregate = estimate.aggregate;
    if (aggregate.has(Status.DAMPED) || estimate.identification.isIndefinite()) {
      return Optional.of(
          "the estimate was still too far from the optimum for the sample to locate it");
    } else if (aggregate.has(Status.UNSOLVED)) {
      return Optional.of(
          "the equation could not be solved; the best fit may lie on the edge of the valid means, so try another --link");
    }
    double error = worstError(estimate);
    if (!(CONFIDENCE * error <= options.tolerance)) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the estimate may be %.2g standard errors from the full-data fit, and --tolerance is %s",
              CONFIDENCE * error,
              options.tolerance));
    }
    // The standard errors are then right to a fifth of the tolerance: 1% by default.
    double relative = Math.max(options.tolerance / 5, 1e-5);
    double allowedShift = options.tolerance * Math.sqrt(estimate.dispersion());
    // Under a link with a bounded domain, a move of 1 could take a row out of it.
    Link link = options.glm.link();
    boolean wholeLine =
        link.isProbability() || (link == Link.LOG && !options.glm.family().isBinomial());
    if (!(aggregate.largestMove() <= MAX_MOVE
        && (wholeLine || omissions.largestMove(step.length()) <= MAX_MOVE)
        && omissions.largestInformationChange(step.length()) / 2 <= relative
        && (isPerfect(estimate)
            || omissions.largestShift(step.length()) <= allowedShift
            || omissions.largestShift(step.lengthSeenByRows()) <= allowedShift))) {
      return Optional.of(
          "some rows' fitted values moved too far in the last round to be sure of the result");
    }
    double allowed = relative * estimate.totals.pearson + ROUNDING * estimate.totals.signal;
    if ((options.robust || options.glm.family().estimatesDispersion())
        && !(CONFIDENCE * aggregate.pearsonError() / 2 <= Math.max(0, allowed))) {
      return Optional.of("the standard errors were not yet accurate");
    }
    return Optional.empty();
  }

  /**
   * Whether the standard errors are nothing but rounding, so that no distance can be put in them.
   */
  private static boolean isPerfect(Estimate estimate) {
    double tolerance = estimate.problem.options.tolerance / CONFIDENCE;
    return estimate.residualDegreesOfFreedom() <= 0
        || estimate.totals.pearson * tolerance * tolerance <= ROUNDING * estimate.totals.signal;
  }

  /** The largest subsampling error, in full-data standard errors. */
  private static double worstError(Estimate estimate) {
    Symmetric subsampling = estimate.subsamplingCovariance();
    Symmetric fullData = estimate.fullDataCovariance();
    double worst = 0;
    for (int j = 0; j < subsampling.order() && !isPerfect(estimate); j++) {
      if (estimate.identification.isEstimable(j) && subsampling.get(j, j) > 0) {
        worst = Math.max(worst, Math.sqrt(subsampling.get(j, j) / fullData.get(j, j)));
      }
    }
    return worst;
  }
}
