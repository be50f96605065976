package io.subglm.fit.anchored;

import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.fit.inference.Accuracy;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import java.util.Optional;

/**
 * Decides whether an anchored round has met the tolerance. The estimated subsampling error alone
 * would be fooled by a row that matters and was not drawn, so the rule also asks that no row, drawn
 * or not, has moved so far from the anchor that the second-order sums no longer describe it.
 */
public final class StoppingRule {
  /**
   * The largest change of a row's curvature, on the log scale. Up to 1 the second-order term is
   * most of the remainder e^m − 1 − m, and a power link's η keeps its sign.
   */
  private static final double MAX_MOVE = 1;

  private StoppingRule() {}

  /** Why the estimate cannot be trusted yet, if so. */
  static Optional<String> objection(Estimate estimate, UndrawnRowBound undrawn, Displacement step) {
    Accuracy accuracy = new Accuracy(estimate);
    return accuracy
        .ofCoefficients()
        .or(
            () ->
                staysNear(estimate, accuracy, undrawn, step)
                    ? Optional.empty()
                    : Optional.of(
                        "some rows' fitted values moved too far in the last round to be sure of the result"))
        .or(accuracy::ofStandardErrors);
  }

  private static boolean staysNear(
      Estimate estimate, Accuracy accuracy, UndrawnRowBound undrawn, Displacement step) {
    FitOptions options = estimate.problem.options;
    double length = step.length();
    double allowedShift = options.tolerance * Math.sqrt(estimate.dispersion());
    return estimate.aggregate.largestMove() <= MAX_MOVE
        && (takesEveryPredictor(options.glm) || undrawn.largestMove(length) <= MAX_MOVE)
        // A standard error changes by half as much as the information.
        && undrawn.largestInformationChange(length) / 2 <= accuracy.relativeTolerance()
        && (accuracy.isPerfectFit()
            || undrawn.largestShift(length) <= allowedShift
            || undrawn.largestShift(step.lengthSeenByRows()) <= allowedShift);
  }

  /** Otherwise an undrawn row could have left the valid means unseen, however little it weighs. */
  private static boolean takesEveryPredictor(Glm glm) {
    return glm.link().isProbability() || (glm.link() == Link.LOG && !glm.family().isBinomial());
  }
}
