package io.subglm.fit.round;

import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.step.Gatherer;

/** Gathers one block's rows and the scan's totals from all tasks, then fits them. */
final class Block implements Gatherer<BlockResult> {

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
      sample.addAll((SampleBatch) parcel, SampleLimits.mostHeld(round.rowsPerBlock()));
    } else {
      scan.combine((ScanTotals) parcel);
    }
  }

  @Override
  public BlockResult finish() {
    Round settled = round.settledBy(scan);
    Sample rows = settled.restate(sample);
    UndrawnRowBound dropped = new UndrawnRowBound();
    Sample carried =
        round.draw.problem.keepsSketch()
            ? settled.restate(SecondPhase.of(round.draw, sample, dropped))
            : rows.thinned(SampleLimits.PLOTTED_ROWS / round.count());
    return new BlockResult(
        settled.fitBlock(rows, scan), scan, carried, dropped, sample.isThinned());
  }
}
