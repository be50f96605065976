package io.subglm.estimate;

import io.subglm.design.encode.LevelCautions;
import io.subglm.design.encode.Products;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.SampleBatch;
import io.subglm.settings.Words;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether a result can be trusted, and all that its user should know, in words. */
public final class Diagnosis {

  /** A pilot whose fitted values are off by more than this, typically, has misled the draw. */
  private static final double POOR_PILOT = 1;

  private final Problem problem;
  private final Estimate estimate;
  private final List<String> failures = new ArrayList<>();
  private final List<String> cautions = new ArrayList<>();

  Diagnosis(Progress progress, Estimate estimate, RowTally tally, Optional<String> objection) {
    this.problem = estimate.problem;
    this.estimate = estimate;
    Round round = progress.round;
    boolean seesAll = problem.options.isAnchored() || round.rule.keepsAll();
    checkSeparation(progress.pilot, seesAll);
    if (objection.isPresent()
        && (failures.isEmpty() || !estimate.aggregate.has(BlockFit.Status.UNSOLVED))) {
      failures.add(
          "No convergence after "
              + round.number
              + (round.number == 1 ? " round: " : " rounds: ")
              + objection.get()
              + "."
              + (round.isAnchored() && round.number == problem.options.maxRounds
                  ? " Raise --max-rounds or --sample-size."
                  : ""));
    }
    List<String> aliased = namesWhere(estimate::isAliased);
    if (!aliased.isEmpty()) {
      cautions.add(
          "Not estimated, because each is a combination of earlier columns"
              + (seesAll ? "" : " in the sample (--method anchored judges by all rows)")
              + ": "
              + Words.listed(aliased)
              + ".");
    }
    if (!seesAll) {
      checkPilots(progress.guides);
    }
    cautions.addAll(LevelCautions.of(problem.design));
    checkRows(tally);
  }

  /** The objection, if any, to a result of the paper's methods, which promise no tolerance. */
  static Optional<String> ofSubsample(Estimate estimate) {
    boolean finite =
        Arrays.stream(estimate.beta).allMatch(Double::isFinite)
            && Double.isFinite(estimate.totals.deviance);
    return finite
            && !(estimate.aggregate.has(BlockFit.Status.UNSOLVED)
                && !estimate.aggregate.has(BlockFit.Status.SOLVED))
        ? Optional.empty()
        : Optional.of(
            "neither the pilot's equation nor a block's could be solved; try --method anchored, or larger samples");
  }

  private void checkSeparation(Pilot pilot, boolean seesAll) {
    List<String> separated = namesWhere(estimate::isSeparated);
    List<String> levels = problem.options.ridge > 0 ? List.of() : pilot.oneSidedLevels;
    if (!separated.isEmpty() || !levels.isEmpty()) {
      failures.add(
          "Separation"
              + (seesAll || !levels.isEmpty() ? "" : " in the sample")
              + ": some rows can be fitted perfectly, so no finite estimate exists"
              + (separated.isEmpty() ? "" : " for " + Words.listed(separated))
              + "."
              + (levels.isEmpty()
                  ? ""
                  : " The response does not vary for " + Words.listed(levels) + ".")
              + " Merge or drop the levels or terms concerned, or add a penalty with --ridge 1.");
    }
  }

  /** What is wrong with a pilot, or nothing. */
  private String faultOf(Pilot pilot) {
    Identification seen = problem.identify(pilot.fit.sums);
    List<String> missed =
        namesWhere(j -> !seen.isEstimable(j) && estimate.identification.isEstimable(j));
    return pilot.fit.status != BlockFit.Status.SOLVED
        ? "it did not converge"
        : !missed.isEmpty()
            ? "it could not estimate " + Words.listed(missed)
            : largestMove(pilot) > POOR_PILOT ? "it lies far from the result" : "";
  }

  private void checkPilots(List<Pilot> pilots) {
    String fault =
        pilots.stream().map(this::faultOf).filter(text -> !text.isEmpty()).findFirst().orElse("");
    if (!fault.isEmpty()) {
      cautions.add(
          "The pilot's fit is unusable: "
              + fault
              + ". The result may be much further from the full-data fit than its errors say; use --method anchored, or a larger --pilot-size.");
    }
    if (estimate.aggregate.has(BlockFit.Status.LINEARISED)) {
      cautions.add(
          "A block's own equation had no finite solution, so it added one Newton step from the pilot's fit instead.");
    }
  }

  private double largestMove(Pilot pilot) {
    BatchDerivatives terms = problem.newTerms();
    double[] step = Vectors.minus(estimate.beta, pilot.fit.beta);
    double largest = 0;
    for (SampleBatch batch : pilot.sample.batches()) {
      terms.evaluate(batch.rows, pilot.fit.beta);
      double[] moves = new double[batch.size()];
      Products.addTimes(batch.rows, step, moves);
      for (int i = 0; i < batch.size(); i++) {
        largest =
            Math.max(largest, terms.isSaturated(i) ? 0 : Math.abs(moves[i]) * terms.sensitivity[i]);
      }
    }
    return largest;
  }

  private void checkRows(RowTally tally) {
    cautions.addAll(tally.cautions());
    if (estimate.residualDegreesOfFreedom() <= 0) {
      cautions.add(
          "There are no more rows than coefficients, so nothing is left to judge the fit by.");
    }
  }

  private List<String> namesWhere(IntPredicate test) {
    return IntStream.range(0, problem.design.size())
        .filter(test)
        .mapToObj(problem.design.names()::get)
        .collect(Collectors.toList());
  }

  public boolean converged() {
    return failures.isEmpty();
  }

  /** The reasons why the fit did not converge, if any, and then the cautions. */
  public List<String> warnings() {
    return Stream.concat(failures.stream(), cautions.stream()).collect(Collectors.toList());
  }
}
