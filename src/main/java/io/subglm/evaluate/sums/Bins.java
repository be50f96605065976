package io.subglm.evaluate.sums;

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

  /** 2^64 over the golden ratio, for Fibonacci hashing. */
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  /** Where a {@link Cell}'s fields stand in a slot. */
  private static final int ROWS = 0;

  private static final int EXPOSURE = 1;
  private static final int ACTUAL = 2;
  private static final int EXPECTED = 3;
  private static final int EXTRA = 4;
  private static final int LEAST = 5;
  private static final int MOST = 6;
  private static final int SLOT = 8;

  private final int limit;
  private int droppedBits;
  private int size;

  /**
   * A hash table whose slots hold the sums themselves, since a scan's time goes into waiting for
   * memory. A slot without rows is free, and any other has the key of its least value.
   */
  private double[] slots = new double[64 * SLOT];

  /** {@code limit} is a power of two. */
  public Bins(int limit) {
    this.limit = limit;
  }

  /** Adds each row under its number, except those whose number is NaN. */
  public void add(double[] numbers, ScoredRows rows) {
    for (int i = 0; i < rows.size; i++) {
      double value = numbers[i] + 0.0; // −0 and 0 are one value.
      if (!Double.isNaN(value)) {
        int at = slotOf(value, value);
        slots[at + ROWS]++;
        slots[at + EXPOSURE] += rows.exposure[i];
        slots[at + ACTUAL] += rows.actual[i];
        slots[at + EXPECTED] += rows.expected[i];
        slots[at + EXTRA] += rows.extra[i];
        if (isCrowded()) {
          makeRoom();
        }
      }
    }
  }

  /** The slot of a range that lies within one bin. The caller must add rows to it. */
  private int slotOf(double least, double most) {
    long key = keyOf(least);
    int at =
        (int) (((key ^ (key >>> 32)) * MIXER) >>> Long.numberOfLeadingZeros(slots.length - 1))
            & -SLOT;
    while (slots[at + ROWS] != 0 && keyOf(slots[at + LEAST]) != key) {
      at = (at + SLOT) & (slots.length - 1);
    }
    boolean fresh = slots[at + ROWS] == 0;
    size += fresh ? 1 : 0;
    if (fresh || least < slots[at + LEAST]) {
      slots[at + LEAST] = least;
    }
    if (fresh || most > slots[at + MOST]) {
      slots[at + MOST] = most;
    }
    return at;
  }

  private long keyOf(double value) {
    return Double.doubleToRawLongBits(value) >>> droppedBits;
  }

  private boolean isCrowded() {
    return 2 * SLOT * size > slots.length;
  }

  /** The table doubles until it holds the limit, and from then on the bins grow wider. */
  private void makeRoom() {
    while (isCrowded()) {
      boolean full = slots.length >= 2 * SLOT * limit;
      regroup(full ? droppedBits + 1 : droppedBits, full ? slots.length : 2 * slots.length);
    }
  }

  private void regroup(int bits, int length) {
    double[] finer = slots;
    droppedBits = bits;
    slots = new double[length];
    size = 0;
    for (int from = 0; from < finer.length; from += SLOT) {
      addSlot(finer, from);
    }
  }

  private void addSlot(double[] source, int from) {
    if (source[from + ROWS] != 0) {
      int at = slotOf(source[from + LEAST], source[from + MOST]);
      for (int sum = ROWS; sum <= EXTRA; sum++) {
        slots[at + sum] += source[from + sum];
      }
    }
  }

  @Override
  public void combine(Bins other) {
    // In a smaller table the other's slots, which come in the order of their hashes, would collide.
    regroup(Math.max(droppedBits, other.droppedBits), Math.max(slots.length, other.slots.length));
    for (int from = 0; from < other.slots.length; from += SLOT) {
      addSlot(other.slots, from);
      makeRoom();
    }
  }

  /** In ascending order. Their ranges do not overlap. */
  public List<Cell> sorted() {
    List<Cell> sorted = new ArrayList<>();
    for (int at = 0; at < slots.length; at += SLOT) {
      if (slots[at + ROWS] != 0) {
        Cell cell = new Cell();
        cell.rows = slots[at + ROWS];
        cell.exposure = slots[at + EXPOSURE];
        cell.actual = slots[at + ACTUAL];
        cell.expected = slots[at + EXPECTED];
        cell.extra = slots[at + EXTRA];
        cell.least = slots[at + LEAST];
        cell.most = slots[at + MOST];
        sorted.add(cell);
      }
    }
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
