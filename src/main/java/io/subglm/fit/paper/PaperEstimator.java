package io.subglm.fit.paper;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.WholeTable;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Step;
import java.util.List;

/** One pilot and one second stage, drawn with the paper's optimal probabilities. */
public final class PaperEstimator {
  private PaperEstimator() {}

  /**
   * The second stage. As published, the pilot's fit counts as much as all of it.
   *
   * @param weighted whether that fit counts in the proportion r0 / r instead
   */
  public static Step<FitResult> afterPilot(Pilot pilot, boolean weighted) {
    Problem problem = pilot.problem;

    Estimate from = estimateOf(pilot);
    int size = pilot.plan.secondStageSize(problem);
    Draw draw =
        new Draw(
            from, 1, size, pilot.plan.blocks(problem, size), optimalRule(from, pilot.sample, size));
    if (draw.rule.keepsAll()) {
      return new WholeTable(draw, pilot);
    }
    double pilotWeight = weighted ? (double) pilot.uniformSize / size : 1;
    switch (problem.options.algorithm) {
      case POOLED:
        return new PracticalAlgorithm(draw, pilot, pilotWeight).withExactCap();
      case BLOCK_PILOTS:
        return BlockPilotsAlgorithm.of(draw, pilot, pilotWeight);
      default:
        return new DistributedAlgorithm(draw, pilot, pilotWeight).withExactCap();
    }
  }

  static Estimate estimateOf(Pilot pilot) {
    return pilot.fit.alone(pilot.problem).combined(pilot.problem.rows);
  }

  /** The shrinkage-based probabilities p^sos, with β0, Ψ and H0 from a pilot. */
  static SamplingRule optimalRule(Estimate from, Sample pilot, int size) {
    Problem problem = from.problem;
    FitOptions options = problem.options;
    ImportanceMeasure measure =
        new ImportanceMeasure(
            options.criterion, from.metric(pilot).inverse, problem.preconditioner, false);
    SamplingRule rule = new SamplingRule(measure, List.of(), size, problem.rows, options.shrinkage);
    if (!rule.keepsAll()) {
      rule.calibrate(
          pilot,
          problem.newDerivatives(),
          from.beta,
          options.cap,
          SamplingRule.Allocation.PROPORTIONAL);
    }
    return rule;
  }
}
