package io.subglm.fit.anchored;

import io.subglm.fit.round.Draw;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.sampling.importance.Importances;
import io.subglm.step.Outbox;
import io.subglm.table.RowBatch;
import java.util.Set;

/**
 * Poisson subsampling that also sums U = Σ u x and H = Σ c x x' over the rows it might leave out.
 */
final class AnchoredSubsampling extends PoissonSubsampling {
  private final AnchoredSums sums;
  private final Set<Part> parts;
  private final NullScan nullScan;

  /** 1 for a row that enters the sums, and 0 for one that is certain to be drawn. */
  private final double[] summed = new double[RowBatch.CAPACITY];

  AnchoredSubsampling(Draw draw, AnchoredSums sums, Outbox outbox) {
    super(draw, sums, outbox, sums.missed == null ? null : sums.missed.late);
    this.sums = sums;
    parts = draw.problem.parts();
    nullScan = new NullScan(draw, sums.nullModel, outbox.senders());
  }

  @Override
  public void accept(RowBatch batch) {
    super.accept(batch);
    noteFates(current.importances);
    sums.model.accept(current.rows, current.derivatives, summed, parts);
    nullScan.accept(current.rows, current.usable(), summed);
    if (sums.missed != null) {
      sums.missed.oneSided.accept(current.usable(), current.rows.response, current.late);
    }
  }

  private void noteFates(Importances importances) {
    for (int i = 0; i < current.rows.size; i++) {
      summed[i] = probabilities[i] < 1 ? 1 : 0;
      if (!drawn[i]) {
        sums.undrawn.accept(importances, i);
      }
    }
  }

  /** A late row is certain. */
  @Override
  protected void findProbabilities(RowBatch batch, int[] sourceRows) {
    super.findProbabilities(batch, sourceRows);
    for (int i = current.hasLate() ? 0 : current.rows.size; i < current.rows.size; i++) {
      probabilities[i] = current.late[i] ? 1 : probabilities[i];
    }
  }

  /** A certain row is in no sum, and all blocks share it as they share the sums. */
  @Override
  protected void keep(int row, double uniform) {
    if (current.late[row]) {
      return;
    } else if (probabilities[row] < 1) {
      send(blockOf(uniform), row, 1 / probabilities[row], true, uniform);
      return;
    }
    for (int block = 0; block < draw.blocks; block++) {
      send(block, row, 1.0 / draw.blocks, false, uniform);
    }
  }

  @Override
  public ScanTotals finish() {
    nullScan.finish();
    return super.finish();
  }
}
