package io.subglm.describe;

import io.subglm.describe.ColumnDescription.Figure;
import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.column.LevelOrder;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import java.util.List;

/** Of a numeric or logical column. */
final class NumberSums extends ColumnSums {
  private static final long serialVersionUID = 1L;

  /** A number with no more values than this is not put in bands. */
  private static final int FEW_VALUES = 30;

  private static final int BANDS = 20;

  private final Bins bins;
  private final Spread spread = new Spread();

  NumberSums(int capacity) {
    bins = new Bins(capacity);
  }

  @Override
  void accept(RowBatch batch, int place, ScoredRows rows) {
    double[] values = rows.numbers;
    for (int i = 0; i < rows.size; i++) {
      values[i] = batch.numbers[place][rows.source[i]];
    }
    bins.add(values, rows);
    int present = 0;
    for (int i = 0; i < rows.size; i++) {
      if (Double.isNaN(values[i])) {
        missing.add(rows, i);
      } else {
        values[present++] = values[i];
      }
    }
    spread.accept(values, present);
    distinct.accept(values, present);
  }

  @Override
  void combine(ColumnSums other) {
    super.combine(other);
    bins.combine(((NumberSums) other).bins);
    spread.combine(((NumberSums) other).spread);
  }

  @Override
  void describe(ColumnDescription column, long present) {
    List<Cell> sorted = bins.sorted();
    long mixed = sorted.stream().filter(bin -> bin.least < bin.most).count();
    column.distinct =
        mixed == 0 ? sorted.size() : distinct.estimate(sorted.size() + mixed, present);
    column.markIf(mixed > 0, Figure.DISTINCT);
    column.least = sorted.get(0).least;
    column.most = sorted.get(sorted.size() - 1).most;
    // Rounding would give a constant such as 0.1 a little spread.
    boolean constant = column.least == column.most && present > 1;
    column.mean = constant ? column.least : spread.mean();
    column.standardDeviation = constant ? 0 : spread.standardDeviation();
    boolean logical = column.type == ColumnType.LOGICAL;
    if (!logical) {
      Quantile.PROBABILITIES.forEach(p -> column.quantiles.add(new Quantile(p, sorted, present)));
      column.markIf(!column.quantiles.stream().allMatch(Quantile::isExact), Figure.QUANTILES);
    }
    List<Cell> bands = bins.bands(FEW_VALUES, BANDS);
    List<String> labels = Bins.labelsOf(bands);
    for (int b = 0; b < bands.size(); b++) {
      Cell band = bands.get(b);
      column.levels.add(
          new Level(
              logical ? LevelOrder.FALSE_AND_TRUE.get((int) band.least) : labels.get(b), band, 0));
    }
  }
}
