package io.subglm.fit.round;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.step.Gatherer;

/** Gathers one block's rows and the scan's totals from all tasks, then fits them. */
final class Block implements Gatherer<BlockResult> {
  /**
   * A block holds this many times its expected rows before it is thinned, however poor the pilot
   * was. That is the factor by which a default sample fits into a reducer.
   */
  private static final int OVERFLOW = 4;

  /** Further room, so that chance alone never thins a small block. */
  private static final int SPARE_ROWS = 10_000;

  /** Rows that go on to the report's plots, over all blocks: 1,000 for each of its 20 groups. */
  static final int PLOTTED_ROWS = 20_000;

  private final Round round;
  private final ScanTotals scan;
  private final Sample sample = new Sample();

  Block(Round round) {
    this.round = round;
    scan = round.emptyTotals();
  }

  @Override
  public void accept(Object parcel) {
    if (parcel instanceof SampleBatch) {
      sample.addAll((SampleBatch) parcel, OVERFLOW * round.rowsPerBlock() + SPARE_ROWS);
    } else {
      scan.combine((ScanTotals) parcel);
    }
  }

  @Override
  public BlockResult finish() {
    Sample plotted = new Sample();
    Problem problem = round.draw.problem;
    // Further fits need the whole of a default sample, whose size is random.
    int kept = problem.options.refits ? 2 * SampleSizes.most(problem.design.width()) : PLOTTED_ROWS;
    sample.batches().forEach(batch -> plotted.addAll(batch, kept / round.count()));
    return new BlockResult(round.fitBlock(sample, scan), scan, plotted);
  }
}
