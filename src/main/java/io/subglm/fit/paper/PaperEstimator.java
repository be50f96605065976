package io.subglm.fit.paper;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Algorithm;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Metric;
import io.subglm.fit.round.ModelShape;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.WholeTable;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.sampling.pilot.Strata;
import io.subglm.step.Step;
import java.util.List;

/** One pilot and one second stage, drawn with the paper's optimal probabilities. */
public final class PaperEstimator implements Estimator {
  private static final long serialVersionUID = 1L;

  /** Five times the pilot of the paper's simulations, since real tables have rarer events. */
  private static final int LEAST_PILOT = 2_000;

  private final boolean weighted;

  private PaperEstimator(boolean weighted) {
    this.weighted = weighted;
  }

  /** As published: a uniform pilot, whose fit counts as much as the whole second stage. */
  public static Estimator published() {
    return new PaperEstimator(false);
  }

  /** With a stratified pilot, whose fit counts in the proportion r0 / r. */
  public static Estimator weighted() {
    return new PaperEstimator(true);
  }

  @Override
  public Strata pilotStrata() {
    return weighted ? Strata.CELLS : Strata.NONE;
  }

  @Override
  public int pilotSize(ModelShape shape, long estimatedRows, Chunks chunks) {
    return Math.max(LEAST_PILOT, SampleSizes.ROWS_PER_COEFFICIENT * shape.width);
  }

  @Override
  public Step<FitResult> firstRound(Pilot pilot) {
    Problem problem = pilot.problem;
    Algorithm algorithm = problem.options.algorithm;
    Estimate from = estimateOf(pilot);
    // With no tolerance to aim at, twice the least size is a fair guess.
    int size = SampleSizes.sample(problem, () -> 2 * SampleSizes.least(problem));
    int blocks = algorithm == Algorithm.POOLED ? 1 : SampleSizes.blocks(problem, size);
    Draw draw = new Draw(from, 1, size, blocks, optimalRule(from, pilot.sample, size));
    if (draw.rule.keepsAll()) {
      return new WholeTable(draw, pilot);
    }
    double pilotWeight = weighted ? (double) pilot.uniformSize / size : 1;
    switch (algorithm) {
      case POOLED:
        return new PracticalAlgorithm(draw, pilot, pilotWeight).withExactCap();
      case BLOCK_PILOTS:
        return BlockPilotsAlgorithm.of(draw, pilot, pilotWeight);
      default:
        return new DistributedAlgorithm(draw, pilot, pilotWeight).withExactCap();
    }
  }

  static Estimate estimateOf(Pilot pilot) {
    return Estimate.combining(pilot.problem, pilot.fit.alone(), pilot.problem.rows);
  }

  /** The shrinkage-based probabilities p^sos, with β0, Ψ and H0 from a pilot. */
  static SamplingRule optimalRule(Estimate from, Sample pilot, int size) {
    Problem problem = from.problem;
    FitOptions options = problem.options;
    ImportanceMeasure measure =
        new ImportanceMeasure(
            options.criterion, new Metric(from, pilot).inverse, problem.preconditioner, false);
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
