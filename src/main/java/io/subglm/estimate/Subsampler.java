package io.subglm.estimate;

import io.subglm.design.encode.DesignBatch;
import io.subglm.estimate.Sums.Part;
import io.subglm.sampling.Draws;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.Scorer;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The second stage's work on one task's rows: draw each with its probability, and sum them all. */
public final class Subsampler {
  /** The values that a task holds back before it hands rows on, over all blocks. */
  private static final int BUFFERED_VALUES = 1 << 20;

  private final Round round;
  private final Sink sink;
  private final ScanSums sums;
  private final ScoredRows scored;
  private final Set<Part> parts;
  private final NullScan nullScan;
  private final SampleBatch[] pending;
  private final BlockRules.@Nullable Scan blockRules;
  private final double[] probabilities = new double[RowBatch.CAPACITY];
  private final double[] summedCounts = new double[RowBatch.CAPACITY];

  /** Takes the rows that are drawn. */
  public interface Sink {
    /** Rows for one block. The batch is the sink's to keep. */
    void accept(int block, SampleBatch rows);

    /** Called once for each row that is drawn, for those who want it as it was read. */
    default void drawn(RowBatch batch, int row, double probability) {}
  }

  public Subsampler(Round round, Sink sink) {
    this.round = round;
    this.sink = sink;
    sums = new ScanSums(round);
    scored = new ScoredRows(round, sums.tally);
    parts = round.problem.parts();
    nullScan = new NullScan(round, sums.nullModel);
    int capacity =
        Math.max(
            1,
            Math.min(
                RowBatch.CAPACITY, BUFFERED_VALUES / round.blocks / (scored.rows.width() + 5)));
    blockRules = round.blockRules == null ? null : round.blockRules.new Scan(round.problem);
    pending = new SampleBatch[round.blocks];
    Arrays.setAll(pending, block -> SampleBatch.empty(scored.rows, capacity));
  }

  public void accept(RowBatch batch) {
    int[] sourceRows = scored.read(batch);
    DesignBatch rows = scored.rows;
    if (blockRules == null) {
      round.rule.probabilities(scored.scores, scored.terms, rows.size, probabilities);
    } else {
      blockRules.probabilities(batch, sourceRows, rows, probabilities);
    }
    draw(batch, sourceRows);
    if (round.isAnchored()) {
      sums.model.accept(rows, scored.terms, summedCounts, parts);
      nullScan.accept(rows, summedCounts);
    }
  }

  private void draw(RowBatch batch, int[] sourceRows) {
    Draws draws =
        new Draws(round.problem.options.seed, round.number, batch.origin().relativeName());
    double[] reach = Scorer.reachIn(scored.scores);
    double[] leverage = Scorer.leverageIn(scored.scores);
    for (int i = 0; i < scored.rows.size; i++) {
      double draw = draws.at(batch.positions[sourceRows[i]]);
      summedCounts[i] = probabilities[i] < 1 ? 1 : 0;
      if (draw < probabilities[i]) {
        keep(i, draw);
        sink.drawn(batch, sourceRows[i], probabilities[i]);
      } else {
        sums.omissions.accept(reach[i], leverage[i]);
      }
    }
  }

  /**
   * Rows are dealt to blocks by hash, so sorted data and split sizes make no difference. In an
   * anchored round a certain row is in no sum, and all blocks share it as they share the sums.
   */
  private void keep(int row, double draw) {
    sums.kept++;
    if (round.isAnchored() && probabilities[row] == 1) {
      for (int block = 0; block < round.blocks; block++) {
        append(block, row, 1.0 / round.blocks, false, draw);
      }
    } else {
      append(
          blockRules != null ? blockRules.blocks[row] : (int) (Draws.again(draw, 2) * round.blocks),
          row,
          1 / probabilities[row],
          round.isAnchored(),
          draw);
    }
  }

  private void append(int block, int row, double count, boolean summed, double draw) {
    SampleBatch batch = pending[block];
    batch.append(scored.rows, row, count, summed, draw);
    if (batch.isFull()) {
      pending[block] = SampleBatch.empty(scored.rows, batch.size());
      sink.accept(block, batch);
    }
  }

  /** Hands on the last rows and returns the sums; call it after the last batch. */
  public ScanSums finish() {
    nullScan.finish();
    for (int block = 0; block < round.blocks; block++) {
      if (pending[block].size() > 0) {
        sink.accept(block, pending[block].trimmed());
      }
    }
    return sums;
  }
}
