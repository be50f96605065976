package io.subglm.fit.round;

import io.subglm.design.frame.FrameBatch;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.sampling.Draws;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.pilot.LateRows;
import io.subglm.step.Collector;
import io.subglm.step.Outbox;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1, general Poisson subsampling: each row is kept with its own probability
 * p, whatever becomes of the others. {@link BlockFitter#ofSample} is its estimation step.
 */
public class PoissonSubsampling implements Collector {
  /** The values that a task holds back before it hands rows on, over all blocks: 8 MB. */
  private static final int BUFFERED_VALUES = 1 << 20;

  protected final Draw draw;

  /** The current batch's usable rows. The arrays below go by them. */
  public final AnchoredRows current;

  protected final double[] probabilities = new double[RowBatch.CAPACITY];
  protected final boolean[] drawn = new boolean[RowBatch.CAPACITY];

  private final double[] uniforms = new double[RowBatch.CAPACITY];
  private final int[] drawnRows = new int[RowBatch.CAPACITY];
  private final ScanTotals totals;
  private final LikelihoodSums.Adder likelihood;
  private final Outbox outbox;
  private final SampleBatch[] pending;
  private Witness witness = (batch, row, probability) -> {};

  /** Sees each drawn row as it was read. */
  public interface Witness {
    void drawn(RowBatch batch, int row, double probability);
  }

  protected PoissonSubsampling(Draw draw, ScanTotals totals, Outbox outbox) {
    this(draw, totals, outbox, null);
  }

  /** Rows with other levels than the design's go to {@code late}. */
  protected PoissonSubsampling(
      Draw draw, ScanTotals totals, Outbox outbox, @Nullable LateRows late) {
    this.draw = draw;
    this.totals = totals;
    this.outbox = outbox;
    likelihood = totals.likelihoodAdder();
    current = new AnchoredRows(draw, totals.tally, late, outbox.senders());
    int fitting = BUFFERED_VALUES / draw.blocks / SampleLimits.valuesPerRow(current.rows.width());
    int capacity = Math.max(1, Math.min(RowBatch.CAPACITY, fitting));
    pending = new SampleBatch[draw.blocks];
    Arrays.setAll(pending, block -> SampleBatch.empty(current.rows, capacity));
  }

  public final void showTo(Witness watching) {
    witness = watching;
  }

  @Override
  public void accept(RowBatch batch) {
    FrameBatch usable = current.read(batch);
    likelihood.accept(current.rows, usable);
    totals.noteResponses(current.rows);
    int[] sourceRows = usable.sourceRows;
    findProbabilities(batch, sourceRows);
    int count = drawRows(batch, sourceRows);
    totals.drawn += count;
    for (int k = 0; k < count; k++) {
      int i = drawnRows[k];
      keep(i, uniforms[i]);
      witness.drawn(batch, sourceRows[i], probabilities[i]);
    }
  }

  /** Fills {@link #drawn} and {@link #drawnRows}, and returns how many those are. */
  private int drawRows(RowBatch batch, int[] sourceRows) {
    Draws draws = draw.drawsFor(batch);
    int count = 0;
    for (int i = 0; i < current.rows.size; i++) {
      uniforms[i] = draws.at(batch.positions[sourceRows[i]]);
      drawn[i] = uniforms[i] < probabilities[i];
      drawnRows[count] = i;
      count += drawn[i] ? 1 : 0;
    }
    return count;
  }

  /**
   * Fills {@link #probabilities}. Row i of the current ones is {@code sourceRows[i]} of the batch.
   */
  protected void findProbabilities(RowBatch batch, int[] sourceRows) {
    draw.rule.probabilities(
        current.importances, current.derivatives, current.rows.size, probabilities);
  }

  /** Sends a drawn row to its block, with the weight 1/p. */
  protected void keep(int row, double uniform) {
    send(blockOf(uniform), row, 1 / probabilities[row], false, uniform);
  }

  /** Rows are dealt to blocks by hash, so sorted data and split sizes make no difference. */
  protected final int blockOf(double uniform) {
    return Draws.deal(uniform, Draws.Purpose.BLOCK, draw.blocks);
  }

  /** {@code summed} says that the row is also in sums that the scan takes. */
  protected final void send(
      int block, int row, double inverseProbability, boolean summed, double uniform) {
    SampleBatch batch = pending[block];
    batch.append(current.rows, row, inverseProbability, summed, uniform);
    if (batch.isFull()) {
      pending[block] = SampleBatch.empty(current.rows, batch.size());
      outbox.send(block, batch);
    }
  }

  @Override
  public ScanTotals finish() {
    current.finish();
    for (int block = 0; block < draw.blocks; block++) {
      if (pending[block].size() > 0) {
        outbox.send(block, pending[block].trimmed());
      }
    }
    return totals;
  }
}
