package io.subglm.fit.select;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.GroupKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Draws;
import io.subglm.sampling.Sample;
import io.subglm.settings.Option;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Deals the rows to the folds of a cross-validation, in the same way in every scan. */
final class Folds implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The round whose draws deal the rows. No round that samples has this number. */
  private static final int ROUND = Integer.MIN_VALUE;

  final int count;

  /** Of the design's columns, over all rows. */
  final double[] means;

  private final long seed;
  private final String column;
  private final ModelFrame frame;

  /** The round that drew the sample, and the sorted draws by which its rows are known again. */
  private final Draw draw;

  private final double[] sampleDraws;

  Folds(FitResult fit, FitOptions options, Sample sample) {
    count = options.selection.folds;
    seed = options.seed;
    column = options.settings.text(Option.FOLD_COLUMN, "");
    frame = fit.problem.design.frame();
    Sums totals = fit.estimate.totals;
    means =
        Vectors.plus(
            new double[fit.problem.order()],
            1 / totals.weight,
            fit.problem.preconditioner.toDesignRow(totals.firstMoments));
    draw = fit.round.draw;
    sampleDraws =
        sample.batches().stream()
            .flatMapToDouble(batch -> Arrays.stream(batch.draws, 0, batch.size()))
            .sorted()
            .toArray();
  }

  /** The frame's columns, and then any that holds the folds. */
  List<Column> columns() {
    return Column.union(frame.columns(), column.isEmpty() ? List.of() : List.of(foldColumn()));
  }

  private Column foldColumn() {
    return new Column(column, ColumnType.NUMBER);
  }

  /** One task's means of dealing rows. */
  final class Dealer {
    /**
     * Bits of a filter that spares all but one row in fifty the search among the sample's draws.
     */
    private static final int FILTER_BITS = 1 << 22;

    /** By usable row of the last batch. */
    final int[] folds = new int[RowBatch.CAPACITY];

    private final BitSet mayBeSampled = new BitSet(FILTER_BITS);
    private final byte[] sampleFolds;
    private final int place = Column.placeIn(columns(), foldColumn());

    /** Each sampled row that is met gets its fold, counted from 1, in {@code sampleFolds}. */
    Dealer(byte[] sampleFolds) {
      this.sampleFolds = sampleFolds;
      Arrays.stream(sampleDraws).forEach(uniform -> mayBeSampled.set(bitOf(uniform)));
    }

    private int bitOf(double uniform) {
      // The leading bits would not do, since drawn rows have small draws.
      return (int) (long) (uniform * 0x1p53) & (FILTER_BITS - 1);
    }

    /** By a hash of the row's place or, where there are clusters, of its cluster in any file. */
    void deal(RowBatch batch, FrameBatch usable, GroupKeys groups) {
      boolean clustered = !frame.clusters().isEmpty();
      long[] keys = clustered ? groups.keys(0) : batch.positions;
      Draws dealing = new Draws(seed, ROUND, clustered ? "" : batch.origin().relativeName());
      Draws sampling = draw.drawsFor(batch);
      for (int i = 0; i < usable.size; i++) {
        int row = usable.sourceRows[i];
        folds[i] = column.isEmpty() ? (int) (dealing.at(keys[row]) * count) : given(batch, row);
        double uniform = sampling.at(batch.positions[row]);
        int found =
            mayBeSampled.get(bitOf(uniform)) ? Arrays.binarySearch(sampleDraws, uniform) : -1;
        if (found >= 0) {
          sampleFolds[found] = (byte) (folds[i] + 1);
        }
      }
    }

    private int given(RowBatch batch, int row) {
      double value = batch.numbers[place][row];
      if (!(value >= 1 && value <= count && value == Math.rint(value))) {
        throw new InputException(
            batch.origin().describe(batch.positions[row])
                + ": the --fold-column '"
                + column
                + "' holds "
                + (Double.isNaN(value) ? "nothing" : RNumbers.level(value))
                + ", and must be a whole number from 1 to "
                + count
                + " (--folds)");
      }
      return (int) value - 1;
    }
  }

  int sampleSize() {
    return sampleDraws.length;
  }

  /** The sample by fold, as the dealers have found it. */
  List<Sample> split(Sample sample, byte[] sampleFolds) {
    List<Sample> parts = new ArrayList<>();
    for (int fold = 1; fold <= count; fold++) {
      int wanted = fold;
      parts.add(
          sample.whereDraw(
              uniform -> sampleFolds[Arrays.binarySearch(sampleDraws, uniform)] == wanted));
    }
    if (parts.stream().mapToInt(Sample::size).sum() != sample.size()) {
      throw new InputException(
          "some sampled rows were not found again: the input changed during the fit");
    }
    return parts;
  }
}
