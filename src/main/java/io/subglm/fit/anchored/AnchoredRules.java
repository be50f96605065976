package io.subglm.fit.anchored;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.Metric;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.Guard;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import java.util.List;

/** The inclusion probabilities of an anchored scan. */
final class AnchoredRules {
  private AnchoredRules() {}

  /**
   * The rule for {@code size} rows of the table; see {@link ImportanceMeasure#favouringDistance}.
   */
  static SamplingRule calibrated(
      Estimate anchor, Metric metric, Pilot pilot, long size, boolean favouringDistance) {
    Problem problem = anchor.problem;
    FitOptions options = problem.options;
    // The stopping rule asks for every row's leverage, whatever draws the rows.
    ImportanceMeasure measure =
        new ImportanceMeasure(options.criterion, metric.inverse, problem.preconditioner, true);
    SamplingRule rule =
        new SamplingRule(
            favouringDistance ? measure.favouringDistance() : measure,
            guardsFor(options),
            size,
            problem.rows,
            options.shrinkage);
    if (!rule.keepsAll()) {
      rule.calibrate(
          pilot.sample,
          problem.newDerivatives(),
          anchor.beta,
          options.cap,
          SamplingRule.Allocation.FILLED_UP);
    }
    return rule;
  }

  private static List<Guard> guardsFor(FitOptions options) {
    if (options.criterion != Criterion.LEVERAGE) {
      return List.of();
    }
    return options.robust ? List.of(Guard.values()) : List.of(Guard.DISTANCE, Guard.MISFIT);
  }
}
