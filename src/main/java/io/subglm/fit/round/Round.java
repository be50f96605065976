package io.subglm.fit.round;

import io.subglm.fit.inference.BlockFit;
import io.subglm.sampling.Sample;
import io.subglm.step.Blocks;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import java.util.List;
import java.util.Optional;

/** Job 2 of one round: how its tasks draw rows, and how a block fits them. */
public abstract class Round implements Scan, Blocks {
  private static final long serialVersionUID = 1L;

  public final Draw draw;

  protected Round(Draw draw) {
    this.draw = draw;
  }

  /** Solves the equation of one block's sample. */
  protected abstract BlockFit fitBlock(Sample sample, ScanTotals scan);

  /** The round as it stands once its scan is over, which may have shown more than the pilot. */
  protected Round settledBy(ScanTotals scan) {
    return this;
  }

  /** A block's sample, as the scan sent it, in this round's columns. */
  protected Sample restate(Sample sample) {
    return sample;
  }

  /** What a task has counted before its first row. */
  protected ScanTotals emptyTotals() {
    return new ScanTotals(draw.problem);
  }

  /** The most rows that a block expects. */
  protected int rowsPerBlock() {
    return draw.size / draw.blocks;
  }

  @Override
  public PoissonSubsampling collector(Outbox outbox) {
    return new PoissonSubsampling(draw, emptyTotals(), outbox);
  }

  @Override
  public final String name() {
    return "subsample " + draw.number;
  }

  @Override
  public final List<Column> columns() {
    return draw.problem.design.frame().columns();
  }

  @Override
  public final Optional<Blocks> blocks() {
    return Optional.of(this);
  }

  @Override
  public final int count() {
    return draw.blocks;
  }

  @Override
  public final Gatherer<BlockResult> worker() {
    return new Block(this);
  }

  @Override
  public final String conclusionName() {
    return "combine " + draw.number;
  }
}
