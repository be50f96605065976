package io.subglm.fit.paper;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.fit.inference.Aggregate;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.round.Combination;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.RoundStep;
import io.subglm.fit.solve.Identification;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import io.subglm.step.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What the paper's algorithms share: one round, and no promise of a tolerance. */
abstract class PaperAlgorithm extends RoundStep {
  private static final long serialVersionUID = 1L;

  /**
   * A pilot has misled the draw when a row's curvature has changed by more than this, on the log
   * scale: its importance was then wrong by a factor of e.
   */
  private static final double POOR_PILOT = 1;

  /** The pilots that guide the draw: the one, or its parts where each block has its own. */
  final List<Pilot> guides;

  PaperAlgorithm(Round round, Pilot pilot, List<Pilot> guides) {
    super(round, pilot);
    this.guides = guides;
  }

  @Override
  protected final Outcome<FitResult> judge(Combination combination) {
    Aggregate aggregate = combination.aggregate;
    Estimate combined = aggregate.combined(combination.scan().rowsUsed());
    // Where every block only stepped from the pilot's fit, that fit's separation still stands.
    Estimate estimate = combination.anySolved() ? combined : withSeparationOfPilot(combined);
    List<String> cautions = new ArrayList<>();
    guides.stream()
        .flatMap(guide -> faultOf(guide, estimate).stream())
        .findFirst()
        .ifPresent(
            fault ->
                cautions.add(
                    "The pilot's fit is unusable: "
                        + fault
                        + ". The result may be much further from the full-data fit than its errors say; use --method anchored, or a larger --pilot-size."));
    if (aggregate.has(BlockFit.Status.LINEARISED)) {
      cautions.add(
          "A block's own equation had no finite solution, so it added one Newton step from the pilot's fit instead.");
    }
    return Outcome.done(
        combination
            .result(FitResult.Kind.SAMPLE, estimate, null, objection(estimate))
            .warning(cautions));
  }

  private Estimate withSeparationOfPilot(Estimate estimate) {
    Identification seen = PaperEstimator.estimateOf(pilot).identification;
    return estimate.withSeparated(j -> seen.isSeparated(j) && !estimate.isAliased(j));
  }

  private static Optional<String> objection(Estimate estimate) {
    if (estimate.subsampling.has(BlockFit.Status.RIVALLED)) {
      return Optional.of(StoppingRule.TWO_MAXIMA + ".");
    }
    boolean finite =
        Arrays.stream(estimate.beta).allMatch(Double::isFinite)
            && Double.isFinite(estimate.totals.deviance);
    boolean unsolved =
        estimate.subsampling.has(BlockFit.Status.UNSOLVED)
            && !estimate.subsampling.has(BlockFit.Status.SOLVED);
    return finite && !unsolved
        ? Optional.empty()
        : Optional.of(
            "neither the pilot's equation nor a block's could be solved; try --method anchored, or larger samples.");
  }

  private static Optional<String> faultOf(Pilot guide, Estimate estimate) {
    if (guide.fit.status != BlockFit.Status.SOLVED) {
      return Optional.of("it did not converge");
    }
    Identification seen = PaperEstimator.estimateOf(guide).identification;
    List<String> missed =
        estimate.namesWhere(j -> !seen.isEstimable(j) && estimate.identification.isEstimable(j));
    if (!missed.isEmpty()) {
      return Optional.of("it could not estimate " + Words.listed(missed));
    }
    return largestMove(guide, estimate) > POOR_PILOT
        ? Optional.of("it lies far from the result")
        : Optional.empty();
  }

  private static double largestMove(Pilot guide, Estimate estimate) {
    return guide
        .problem
        .sketchOf(guide.sample)
        .largestMove(
            guide.fit.beta,
            Vectors.minus(estimate.beta, guide.fit.beta),
            share -> share < BatchDerivatives.PERFECTLY_FITTED ? 0 : 1);
  }
}
