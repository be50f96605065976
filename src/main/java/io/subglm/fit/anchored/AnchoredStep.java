package io.subglm.fit.anchored;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.Combination;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Metric;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.RoundStep;
import io.subglm.fit.round.WholeTable;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.Guard;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Outcome;
import io.subglm.step.Step;
import java.util.List;
import java.util.Optional;

/** One anchored round, and the decision whether another follows. */
final class AnchoredStep extends RoundStep {
  private static final long serialVersionUID = 1L;

  /**
   * After this many unsolved rounds in a row the fit ends. Each has had a hundred Newton steps, so
   * an optimum inside the domain would have been reached; it is half the default --max-rounds.
   */
  private static final int MAX_UNSOLVED_ROUNDS = 6;

  /** The same under separation, which explains the failure: the second round only confirms it. */
  private static final int MAX_SEPARATED_ROUNDS = 2;

  private final Metric metric;

  /** How many rounds in a row have ended unsolved before this one. */
  private final int unsolvedRounds;

  private AnchoredStep(Draw draw, Pilot pilot, Metric metric, int unsolvedRounds) {
    super(new AnchoredRound(draw), pilot);
    this.metric = metric;
    this.unsolvedRounds = unsolvedRounds;
  }

  /** Plans the round of this number, anchored at an estimate. */
  static Step<FitResult> from(Estimate estimate, Pilot pilot, int number, int unsolvedRounds) {
    Problem problem = estimate.problem;
    FitOptions options = problem.options;
    Metric metric = new Metric(estimate, pilot.sample);
    int size = AnchoredSizes.sample(estimate, pilot.sample);
    // The stopping rule asks for every row's leverage, whatever draws the rows.
    ImportanceMeasure measure =
        new ImportanceMeasure(options.criterion, metric.inverse, problem.preconditioner, true);
    SamplingRule rule =
        new SamplingRule(measure, guardsFor(options), size, problem.rows, options.shrinkage);
    if (!rule.keepsAll()) {
      rule.calibrate(
          pilot.sample,
          problem.newDerivatives(),
          estimate.beta,
          options.cap,
          SamplingRule.Allocation.FILLED_UP);
    }
    Draw draw = new Draw(estimate, number, size, SampleSizes.blocks(problem, size), rule);
    return rule.keepsAll()
        ? new WholeTable(draw, pilot)
        : new AnchoredStep(draw, pilot, metric, unsolvedRounds).withExactCap();
  }

  private static List<Guard> guardsFor(FitOptions options) {
    if (options.criterion != Criterion.LEVERAGE) {
      return List.of();
    }
    return options.robust ? List.of(Guard.values()) : List.of(Guard.DISTANCE, Guard.MISFIT);
  }

  @Override
  protected Outcome<FitResult> judge(Combination combination) {
    Draw draw = round.draw;
    AnchoredSums sums = (AnchoredSums) combination.scan();
    Estimate estimate = Estimate.cautious(draw.problem, combination.aggregate, sums.rowsUsed());
    Displacement displacement =
        new Displacement(
            metric,
            Vectors.minus(estimate.beta, draw.anchor.beta),
            draw.problem.options.criterion == Criterion.LEVERAGE ? combination.plotted : List.of(),
            pilot.sample.batches());
    Optional<String> objection = StoppingRule.objection(estimate, sums.undrawn, displacement);
    int unsolved = combination.aggregate.has(BlockFit.Status.UNSOLVED) ? unsolvedRounds + 1 : 0;
    boolean outOfRounds = draw.number >= draw.problem.options.maxRounds;
    boolean hopeless =
        unsolved
            >= (estimate.identification.hasSeparation()
                ? MAX_SEPARATED_ROUNDS
                : MAX_UNSOLVED_ROUNDS);
    if (objection.isPresent() && !outOfRounds && !hopeless) {
      return Outcome.goOn(from(estimate, pilot, draw.number + 1, unsolved));
    }
    String advice = outOfRounds ? ". Raise --max-rounds or --sample-size." : ".";
    return combination.result(
        estimate,
        Combination.Evidence.ALL_ROWS,
        objection.map(reason -> reason + advice),
        List.of());
  }
}
