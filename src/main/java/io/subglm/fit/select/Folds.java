package io.subglm.fit.select;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sums;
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

  Folds(FitResult fit) {
    FitOptions options = fit.problem.options;
    count = options.selection.folds;
    seed = options.seed;
    column = options.settings.text(Option.FOLD_COLUMN, "");
    frame = fit.problem.design.frame();
    Sums totals = fit.estimate.totals;
    means =
        Vectors.scaled(
            1 / totals.weight, fit.problem.preconditioner.toDesignRow(totals.firstMoments));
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

    /** By usable row of the last batch. */
    final int[] folds = new int[RowBatch.CAPACITY];

    private final int place = Column.placeIn(columns(), foldColumn());

    /** By a hash of the row's place or, where there are clusters, of its cluster in any file. */
    void deal(RowBatch batch, FrameBatch usable, LevelKeys groups) {
      boolean clustered = !frame.clusters().isEmpty();
      long[] keys = clustered ? groups.keys(0) : batch.positions;
      Draws dealing = new Draws(seed, ROUND, clustered ? "" : batch.origin().relativeName());

      for (int i = 0; i < usable.size; i++) {
        int row = usable.sourceRows[i];
        folds[i] = column.isEmpty() ? (int) (dealing.at(keys[row]) * count) : given(batch, row);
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

  /** The sample by fold, as the dealers have found it. */
  List<Sample> split(Sample sample, SampledRows sampled, byte[] sampleFolds) {
    List<Sample> parts = new ArrayList<>();
    for (int fold = 1; fold <= count; fold++) {
      int wanted = fold;
      parts.add(sample.whereDraw(uniform -> sampleFolds[sampled.numberOf(uniform)] == wanted));
    }
    if (parts.stream().mapToInt(Sample::size).sum() != sample.size()) {
      throw new InputException(
          "some sampled rows were not found again: the input changed during the fit");
    }
    return parts;
  }
}
