package io.subglm.fit.anchored;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.round.Draw;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRowBound;
import org.jspecify.annotations.Nullable;

/** What an anchored scan learns from all rows, drawn or not. */
final class AnchoredSums extends ScanTotals {
  private static final long serialVersionUID = 1L;

  /** At the anchor, over the rows with p below 1. The others enter the fit exactly. */
  final Sums model;

  final Sums nullModel;
  final UndrawnRowBound undrawn = new UndrawnRowBound();

  /** Null where the pilot has read the whole table. */
  final @Nullable MissedByPilot missed;

  AnchoredSums(Draw draw, boolean afterChunks) {
    super(draw.problem);
    missed = afterChunks ? new MissedByPilot(draw.problem) : null;
    model = new Sums(draw.anchor.beta.length);
    nullModel = new Sums(draw.anchor.nullBeta.length);
  }

  @Override
  public void combine(ScanTotals totals) {
    super.combine(totals);
    AnchoredSums other = (AnchoredSums) totals;
    model.combine(other.model);
    nullModel.combine(other.nullModel);
    undrawn.combine(other.undrawn);
    if (missed != null) {
      missed.combine(requireNonNull(other.missed));
    }
  }
}
