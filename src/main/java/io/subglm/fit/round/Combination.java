package io.subglm.fit.round;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.inference.Aggregate;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.fit.solve.ColumnScales;
import io.subglm.sampling.Sample;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Job 3's view of a round: the blocks' fits joined, and what the scan has counted. */
public final class Combination {
  public final Aggregate aggregate;

  /** A bounded, weighted part of the sample in the working columns. */
  public final Sample sample = new Sample();

  /** Of the drawn rows that it lacks, where a sketch is to be kept. */
  private final UndrawnRowBound dropped = new UndrawnRowBound();

  private final Round round;
  private final @Nullable Pilot pilot;
  private final int pilotRows;
  private final List<String> oneSidedLevels;
  private @Nullable ScanTotals scan;
  private boolean anySolved;
  private boolean overflowed;

  Combination(Round round, Pilot pilot) {
    this(round, pilot, pilot.sample.size(), pilot.oneSidedLevels);
  }

  /** That of one fit to stored sketches, which have outlived their pilot. */
  public Combination(
      Round round,
      BlockFit fit,
      ScanTotals scan,
      Sample rows,
      int pilotRows,
      OneSidedLevels levels) {
    this(round, null, pilotRows, levels.found());
    add(new BlockResult(fit, scan, rows, new UndrawnRowBound(), false));
  }

  private Combination(
      Round round, @Nullable Pilot pilot, int pilotRows, List<String> oneSidedLevels) {
    this.round = round;
    this.pilot = pilot;
    this.pilotRows = pilotRows;
    this.oneSidedLevels = oneSidedLevels;
    aggregate = new Aggregate(round.draw.problem);
  }

  void add(BlockResult block) {
    aggregate.add(block.fit, 1);
    (round.draw.problem.keepsSketch() ? withoutCopies(block.sample) : block.sample)
        .batches()
        .forEach(sample::add);
    dropped.combine(block.dropped);
    overflowed |= block.overflowed;
    scan = block.scan;
    anySolved |= block.fit.status == BlockFit.Status.SOLVED;
  }

  /** Every block has a Kth of each certain row. The first one's copy is made to stand for all. */
  private Sample withoutCopies(Sample ofBlock) {
    return round.draw.blocks == 1
        ? ofBlock
        : ofBlock.withUnsummedScaled(scan == null ? round.draw.blocks : 0);
  }

  /** Whether some block has dropped rows blindly, certain ones too. */
  public boolean overflowed() {
    return overflowed;
  }

  public ScanTotals scan() {
    return requireNonNull(scan, "no block was fitted");
  }

  /** Whether any block of this round has solved its own equation. */
  public boolean anySolved() {
    return anySolved;
  }

  /**
   * Ends the fit.
   *
   * @param undrawn null where no rows were summed beside the sample
   * @param objection why the estimate cannot be trusted, as a sentence
   */
  public FitResult result(
      FitResult.Kind kind,
      Estimate found,
      @Nullable UndrawnRows undrawn,
      Optional<String> objection) {
    Problem problem = found.problem;
    OptionalInt constant =
        problem.options.isPenalised()
            ? scan().unreachableResponse(problem.options.glm)
            : OptionalInt.empty();
    Estimate estimate = constant.isPresent() ? withFreeColumnSeparated(found) : found;
    Diagnosis diagnosis = Warnings.ofSeparation(estimate, kind, oneSidedLevels, constant, sample);
    // Separation is reason enough for an equation to have no solution.
    if (objection.isPresent() && (diagnosis.converged() || !aggregate.isUnsettled())) {
      diagnosis = diagnosis.failingAfter(round.draw.number, objection.get());
    }
    Sketch sketch = problem.keepsSketch() ? sketch(estimate, undrawn) : null;
    LastRound last =
        new LastRound(
            kind,
            round,
            scan(),
            pilotRows,
            sketch == null ? sample : new Sample(),
            sketch,
            problem.awaitsLambda() ? pilot : null);
    return new FitResult(last, estimate, Warnings.added(diagnosis, estimate, kind, scan().tally))
        .with(KeyedFindings.NONE.withRandom(estimate));
  }

  /**
   * The blocks have left their sums at the estimate, so that is where the sketch is fitted to them.
   */
  private Sketch sketch(Estimate estimate, @Nullable UndrawnRows undrawn) {
    UndrawnRows lacking =
        undrawn != null
            ? undrawn.and(dropped)
            : new UndrawnRows(estimate.beta, estimate.metric(sample), dropped);
    return estimate
        .problem
        .sketchOf(sample.allSummed())
        .through(estimate.beta, estimate.totals, lacking);
  }

  /**
   * A penalty keeps every coefficient finite but that of a constant column, which it leaves free.
   */
  private static Estimate withFreeColumnSeparated(Estimate estimate) {
    ColumnScales scales = ColumnScales.of(estimate.totals, estimate.problem.preconditioner);
    double[] means = estimate.problem.preconditioner.toDesignRow(estimate.totals.firstMoments);
    int free =
        IntStream.range(0, means.length)
            .filter(j -> scales.isConstant(j) && means[j] != 0)
            .findFirst()
            .orElse(-1);
    return estimate.withSeparated(j -> j == free);
  }
}
