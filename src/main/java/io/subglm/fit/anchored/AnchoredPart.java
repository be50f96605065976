package io.subglm.fit.anchored;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.round.AnchoredRows;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.OneSidedLevels;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.table.RowBatch;

/** An anchored scan of one part of a table, whose sketch is added to those of the others. */
public final class AnchoredPart {
  /** The latest batch's usable rows. */
  public final AnchoredRows current;

  /** These are complete after {@link #finish}. */
  public final ScanTotals totals;

  public final Sums model;
  public final Sums nullModel;
  public final UndrawnRowBound undrawn;

  /** Among the rows that are not late. */
  public final OneSidedLevels oneSided;

  private final AnchoredSubsampling subsampling;

  /** The witness gets the drawn rows. A row with a level that the design lacks is certain. */
  public AnchoredPart(Draw draw, PoissonSubsampling.Witness witness) {
    AnchoredSums sums = new AnchoredSums(draw, true);
    subsampling = new AnchoredSubsampling(draw, sums, (block, rows) -> {});
    subsampling.showTo(witness);
    current = subsampling.current;
    totals = sums;
    model = sums.model;
    nullModel = sums.nullModel;
    undrawn = sums.undrawn;
    oneSided = requireNonNull(sums.missed).oneSided;
  }

  public void accept(RowBatch batch) {
    subsampling.accept(batch);
  }

  public void finish() {
    subsampling.finish();
  }

  /** Solves the equation of all the parts, whose sums these are, as a block solves its own. */
  public static BlockFit fit(BlockFitter fitter, Sums model) {
    return AnchoredRound.fit(fitter, model, 1);
  }

  /** The round that would draw from the whole table. */
  public static Round roundOf(Draw draw) {
    return new AnchoredRound(draw, false);
  }
}
