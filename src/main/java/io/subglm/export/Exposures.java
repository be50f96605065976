package io.subglm.export;

import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.Cell;
import io.subglm.linalg.Vectors;
import io.subglm.report.effect.Dimension;
import io.subglm.step.Mergeable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the scans of a tariff have found. A cell's extra is its exposure times the number. */
public final class Exposures implements Mergeable<Exposures> {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 4096;
  private static final int BANDS = 20;

  /** A number with no more values, such as an age, has a line for each. */
  private static final int FEW_VALUES = 200;

  final Cell total = new Cell();

  /** By the first variable of a dimension that is a number. */
  private final Map<Integer, Bins> numbers = new TreeMap<>();

  /** By effect, and by cell in the order of {@link Effect#cells}. */
  final Map<Integer, double[]> cells = new TreeMap<>();

  long rowsRead;

  Bins binsOf(Dimension number) {
    return numbers.computeIfAbsent(number.variable, fresh -> new Bins(BINS));
  }

  List<Cell> bandsOf(Dimension number) {
    return binsOf(number).bands(FEW_VALUES, BANDS);
  }

  @Override
  public void combine(Exposures other) {
    total.add(other.total);
    rowsRead += other.rowsRead;
    other.numbers.forEach(
        (variable, bins) ->
            numbers.computeIfAbsent(variable, fresh -> new Bins(BINS)).combine(bins));
    other.cells.forEach(
        (effect, sums) ->
            Vectors.addTo(
                cells.computeIfAbsent(effect, fresh -> new double[sums.length]),
                1,
                sums,
                sums.length));
  }
}
