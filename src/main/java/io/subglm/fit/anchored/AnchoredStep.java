package io.subglm.fit.anchored;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.cluster.SandwichStep;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.round.Combination;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.RoundStep;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Displacement;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Sample;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import java.util.List;
import java.util.Optional;

/** One anchored round. Each starts from the last one's estimate, until the tolerance is met. */
public final class AnchoredStep extends RoundStep {
  private static final long serialVersionUID = 1L;

  /**
   * After this many unsolved rounds in a row the fit ends. Each has had a hundred Newton steps, so
   * an optimum inside the domain would have been reached; it is half the default --max-rounds.
   */
  private static final int MAX_UNSOLVED_ROUNDS = 6;

  /** The same under separation, which explains the failure: the second round only confirms it. */
  private static final int MAX_SEPARATED_ROUNDS = 2;

  private static final String MORE_ROUNDS = ". Raise --max-rounds or --sample-size.";

  private final Metric metric;

  /** How many rounds in a row have ended unsolved before this one. */
  private final int unsolvedRounds;

  AnchoredStep(AnchoredRound round, Pilot pilot, Metric metric, int unsolvedRounds) {
    super(round, pilot);
    this.metric = metric;
    this.unsolvedRounds = unsolvedRounds;
  }

  /** What follows the pilot: round 1, or a warm-up where that would hardly meet the tolerance. */
  public static Step<FitResult> afterPilot(Pilot pilot) {
    Estimate estimate = pilot.fit.alone(pilot.problem).cautious(pilot.problem.rows);
    if (pilot.plan.warmsUpOnAllRows && !pilot.chunks.isAll()) {
      return WarmUp.onAllRows(estimate, pilot);
    }
    NextRound next = new NextRound(estimate, pilot, pilot.chunks);
    Optional<Chunks> chunks =
        pilot.chunks.isAll()
            ? Optional.empty()
            : pilot.plan.warmUpChunks(pilot.problem, next.error);
    return chunks.isPresent() ? next.warmUp(chunks.get()) : next.round(1, 0);
  }

  /** The round that follows so many, anchored at an estimate from all rows. */
  public static Step<FitResult> after(int rounds, Estimate estimate, Pilot pilot) {
    return new NextRound(estimate, pilot, Chunks.ALL).round(rounds + 1, 0);
  }

  @Override
  protected RoundStep settledBy(ScanTotals scan) {
    AnchoredRound scanned = (AnchoredRound) round;
    Optional<CompletedProblem> found = scanned.completedBy(scan);
    if (found.isEmpty()) {
      return this;
    }
    CompletedProblem wide = found.get();
    double earlyRows = (double) (wide.problem.rows - wide.lateRows.size());
    Sample rows = wide.of(pilot.sample.scaled(earlyRows / pilot.sample.population()), 1);
    return new AnchoredStep(
        scanned.widened(wide),
        pilot.settled(wide.problem, rows, wide.oneSided),
        metric.in(wide.parameters),
        unsolvedRounds);
  }

  @Override
  protected Outcome<FitResult> judge(Combination combination) {
    Draw draw = round.draw;
    AnchoredSums sums = (AnchoredSums) combination.scan();
    if (!pilot.chunks.isAll()) {
      // The late levels did not fit into the design, or its smooths were guessed wrongly, so the
      // fit begins again with them.
      return Outcome.goOn(pilot.redraw.knowing(requireNonNull(sums.missed).late.levels));
    }
    Estimate estimate = combination.aggregate.cautious(sums.rowsUsed());
    UndrawnRows undrawn = new UndrawnRows(draw.anchor.beta, metric, sums.undrawn);
    Displacement step =
        undrawn.at(
            draw.problem.newDerivatives(),
            estimate.beta,
            draw.problem.options.criterion,
            combination.sample,
            pilot.sample.batches());
    Optional<String> objection =
        new StoppingRule(estimate)
            .objection(List.of(step))
            .or(
                () ->
                    Optional.of("the last round drew far more rows than were planned")
                        .filter(reason -> combination.overflowed()));
    int unsolved = combination.aggregate.isUnsettled() ? unsolvedRounds + 1 : 0;
    boolean hopeless =
        unsolved
            >= (estimate.identification.hasSeparation()
                    || combination.aggregate.has(BlockFit.Status.RIVALLED)
                ? MAX_SEPARATED_ROUNDS
                : MAX_UNSOLVED_ROUNDS);
    if (objection.isPresent() && hasRoundsLeft() && !hopeless) {
      return Outcome.goOn(
          new NextRound(estimate, pilot, Chunks.ALL).round(draw.number + 1, unsolved));
    }
    String advice = hasRoundsLeft() ? "." : MORE_ROUNDS;
    FitResult result =
        combination.result(
            FitResult.Kind.SKETCH, estimate, undrawn, objection.map(reason -> reason + advice));
    return draw.problem.options.reportsClusteredErrors() && result.diagnosis.converged()
        ? new SandwichStep.AfterFit().after(result).then(new InClusteredErrors())
        : Outcome.done(result);
  }

  private boolean hasRoundsLeft() {
    return round.draw.number < round.draw.problem.maxRounds();
  }

  /** Clustered errors take a read of their own, and may be far smaller than the model's. */
  private final class InClusteredErrors implements Sequel<FitResult, FitResult> {
    private static final long serialVersionUID = 1L;

    @Override
    public Outcome<FitResult> after(FitResult fit) {
      Optional<String> objection = new StoppingRule(fit.estimate).ofCoefficients();
      if (objection.isEmpty()) {
        return Outcome.done(fit);
      }
      return hasRoundsLeft()
          ? Outcome.goOn(AnchoredStep.after(round.draw.number, fit.estimate, pilot))
          : Outcome.done(
              fit.with(
                  fit.diagnosis.failingAfter(round.draw.number, objection.get() + MORE_ROUNDS)));
    }
  }
}
