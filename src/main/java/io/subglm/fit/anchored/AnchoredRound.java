package io.subglm.fit.anchored;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Minimum;
import io.subglm.sampling.Sample;
import io.subglm.step.Outbox;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Job 2 of an anchored round. A block solves U − H (β − β0) + Σ e(β) x / p = 0. */
final class AnchoredRound extends Round {
  private static final long serialVersionUID = 1L;

  /**
   * Dampings towards the anchor, as multiples of the information, for an equation with no solution.
   * They shorten the step by a tenth, a half, and to a tenth and a hundredth.
   */
  private static final double[] DAMPINGS = {0.1, 1, 10, 100};

  /** The draw as the tasks make it. It is the round's own unless the scan has widened that. */
  private final Draw scanned;

  private final boolean afterChunks;

  /** What made this round of the scanned one. Only the reducer that has settled it needs this. */
  private final transient @Nullable CompletedProblem completed;

  AnchoredRound(Draw draw, boolean afterChunks) {
    this(draw, draw, afterChunks, null);
  }

  private AnchoredRound(
      Draw draw, Draw scanned, boolean afterChunks, @Nullable CompletedProblem completed) {
    super(draw);
    this.completed = completed;
    this.scanned = scanned;
    this.afterChunks = afterChunks;
  }

  /**
   * Nothing where the pilot has read all rows, or the scan has shown what no added column mends.
   */
  Optional<CompletedProblem> completedBy(ScanTotals scan) {
    return Optional.ofNullable(((AnchoredSums) scan).missed)
        .flatMap(seen -> CompletedProblem.of(scanned.problem, seen, scan.rowsUsed()));
  }

  @Override
  protected AnchoredRound settledBy(ScanTotals scan) {
    return completedBy(scan).map(this::widened).orElse(this);
  }

  AnchoredRound widened(CompletedProblem wide) {
    Draw restated = scanned.restated(wide.problem, scanned.anchor.in(wide.parameters));
    return new AnchoredRound(restated, scanned, afterChunks, wide);
  }

  @Override
  protected Sample restate(Sample sample) {
    return completed == null ? sample : completed.of(sample, 1.0 / draw.blocks);
  }

  @Override
  protected AnchoredSums emptyTotals() {
    return new AnchoredSums(scanned, afterChunks);
  }

  /** Every block gets the rows that are certain, which may be nearly all that are drawn. */
  @Override
  protected int rowsPerBlock() {
    return draw.size;
  }

  @Override
  public PoissonSubsampling collector(Outbox outbox) {
    return new AnchoredSubsampling(scanned, emptyTotals(), outbox);
  }

  @Override
  protected BlockFit fitBlock(Sample sample, ScanTotals scan) {
    AnchoredSums sums = (AnchoredSums) scan;
    Sums model = completed == null ? sums.model : sums.model.in(completed.parameters);
    double share = 1.0 / draw.blocks;
    return fit(
        BlockFitter.ofRemainder(draw.problem, sample, share, draw.anchor, model, sums.nullModel),
        model,
        share);
  }

  /** Damps with this share of the information in the sums, if there is no solution without. */
  static BlockFit fit(BlockFitter fitter, Sums model, double share) {
    Minimum minimum = fitter.solve();
    if (minimum.status != Minimum.Status.INDEFINITE) {
      return fitter.fit(minimum);
    }
    for (int attempt = 0;
        minimum.status == Minimum.Status.INDEFINITE && attempt < DAMPINGS.length;
        attempt++) {
      minimum = fitter.solveDamped(model.get(Part.INFORMATION).scaled(DAMPINGS[attempt] * share));
    }
    return fitter.damped(minimum);
  }
}
