package io.subglm.evaluate.sums;

import io.subglm.formula.learn.LongMap;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.step.Mergeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Rows grouped by a number. Each value has a bin of its own until there are too many; then numbers
 * share one if their leading bits agree. As few bits are dropped as will do, so the bins do not
 * depend on the order of the rows or on the splits.
 */
public final class Bins implements Mergeable<Bins> {
  private static final long serialVersionUID = 1L;

  private final int limit;
  private int droppedBits;
  private List<Cell> cells = new ArrayList<>();

  /** From a bin's key to one more than its place among the cells. */
  private LongMap places = new LongMap();

  public Bins(int limit) {
    this.limit = limit;
  }

  /** Adds a row under a value that is not NaN. */
  public void add(double number, ScoredRows rows, int row) {
    double value = number + 0.0; // −0 and 0 are one value.
    Cell cell = cellOf(value);
    cell.add(rows, row);
    if (value < cell.least) {
      cell.least = value;
    }
    if (value > cell.most) {
      cell.most = value;
    }
    if (cells.size() > limit) {
      coarsen();
    }
  }

  private Cell cellOf(double value) {
    long key = Double.doubleToRawLongBits(value) >>> droppedBits;
    long place = places.get(key);
    if (place == 0) {
      cells.add(new Cell());
      place = cells.size();
      places.add(key, place);
    }
    return cells.get((int) place - 1);
  }

  private void coarsen() {
    while (cells.size() > limit) {
      regroup(droppedBits + 1);
    }
  }

  private void regroup(int bits) {
    List<Cell> finer = cells;
    droppedBits = bits;
    cells = new ArrayList<>();
    places = new LongMap();
    finer.forEach(cell -> cellOf(cell.least).add(cell));
  }

  @Override
  public void combine(Bins other) {
    if (other.droppedBits > droppedBits) {
      regroup(other.droppedBits);
    }
    other.cells.forEach(cell -> cellOf(cell.least).add(cell));
    coarsen();
  }

  /** In ascending order. Their ranges do not overlap. */
  public List<Cell> sorted() {
    List<Cell> sorted = new ArrayList<>(cells);
    sorted.sort(Comparator.comparingDouble(cell -> cell.least));
    return sorted;
  }

  /**
   * The bins themselves if there are at most {@code mostValues}, and else about {@code count} runs
   * of whole bins with about equal exposure. Their sums are exact.
   */
  public List<Cell> bands(int mostValues, int count) {
    List<Cell> bins = sorted();
    if (bins.size() <= mostValues) {
      return bins;
    }
    double total = Cell.totalOf(bins).exposure;
    // A value that outweighs a band stands alone, and the others share out the remaining bands.
    List<Cell> light =
        bins.stream().filter(bin -> bin.exposure < total / count).collect(Collectors.toList());
    double target =
        Cell.totalOf(light).exposure / Math.max(1, count - (bins.size() - light.size()));
    List<Cell> bands = new ArrayList<>();
    Cell band = new Cell();
    for (Cell bin : bins) {
      if (band.rows > 0 && (band.exposure + bin.exposure / 2 > target || bin.exposure > target)) {
        bands.add(band);
        band = new Cell();
      }
      band.add(bin);
    }
    bands.add(band);
    // Heavy values leave slivers between them.
    while (bands.size() > count) {
      int lightest =
          IntStream.range(1, bands.size())
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      b -> bands.get(b - 1).exposure + bands.get(b).exposure))
              .orElseThrow();
      bands.get(lightest - 1).add(bands.remove(lightest));
    }
    return bands;
  }

  /** Labels for ascending bands, with enough digits to tell each one's end from the next start. */
  public static List<String> labelsOf(List<Cell> bands) {
    double[] ends =
        bands.stream()
            .flatMapToDouble(band -> DoubleStream.of(band.least, band.most))
            .distinct()
            .toArray();
    int digits =
        IntStream.range(6, 17)
            .filter(
                tried ->
                    Arrays.stream(ends)
                            .mapToObj(end -> RNumbers.general(end, tried))
                            .distinct()
                            .count()
                        == ends.length)
            .findFirst()
            .orElse(17);
    return bands.stream().map(band -> band.range(digits)).collect(Collectors.toList());
  }
}
