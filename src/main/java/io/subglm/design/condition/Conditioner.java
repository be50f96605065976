package io.subglm.design.condition;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.ExpandedRows;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Slot;
import io.subglm.design.frame.FrameBatch;
import io.subglm.linalg.Embedding;
import io.subglm.table.RowBatch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses a {@link Preconditioner} from the pilot's rows. Columns that are fine are left alone. */
public final class Conditioner {
  /**
   * A number is centred when its mean is this many standard deviations from zero. Left alone it
   * would cost the sums of squares the square of that ratio, so at most two of their sixteen
   * digits.
   */
  private static final double FAR_FROM_ZERO = 10;

  private final Design design;
  private final List<ExpandedRows> rows;
  private final Preconditioner preconditioner;

  /** The column of each cell, among the terms that are made of factors alone. */
  private final Map<Map<Integer, Integer>, Integer> indicatorColumns = new HashMap<>();

  /** The slots of one formula, by their numbers. No step reaches from one formula to another. */
  private final SortedMap<Integer, Slot> slots = new TreeMap<>();

  private Conditioner(
      Design design, List<FrameBatch> rows, Preconditioner preconditioner, boolean zeroPart) {
    this.design = design;
    this.rows =
        rows.stream()
            .map(batch -> new ExpandedRows(design.frame(), batch))
            .collect(Collectors.toList());
    this.preconditioner = preconditioner;
    for (int s = 0; s < design.width(); s++) {
      if (design.isInZeroPart(design.slots().get(s).firstColumn()) == zeroPart) {
        slots.put(s, design.slots().get(s));
      }
    }
    slots.values().stream()
        .filter(slot -> slot.isIndicator() && isPlain(slot))
        .forEach(
            slot ->
                slot.cells().forEach((column, cell) -> indicatorColumns.putIfAbsent(cell, column)));
  }

  private static List<Conditioner> byPart(
      Design design, List<FrameBatch> rows, Preconditioner preconditioner) {
    return Stream.of(false, true)
        .limit(design.zeroColumns() > 0 ? 2 : 1)
        .map(zeroPart -> new Conditioner(design, rows, preconditioner, zeroPart))
        .collect(Collectors.toList());
  }

  public static Preconditioner preconditionerFor(Design design, List<FrameBatch> rows) {
    Preconditioner preconditioner = Preconditioner.plain(design);
    byPart(design, rows, preconditioner).forEach(part -> part.center(part::centerOf));
    new Decorrelator(design, rows, preconditioner, false).addSteps();
    if (design.zeroColumns() > 0) {
      new Decorrelator(design, rows, preconditioner, true).addSteps();
    }
    return preconditioner;
  }

  /** The same working columns for a design with further levels, which get the same centres. */
  public static Preconditioner extended(Preconditioner early, Design late, Embedding columns) {
    return extended(early, late, columns, new double[late.size()]).orElseThrow();
  }

  /**
   * The same where some columns have also risen by a constant, as a smooth's do when it is centred
   * on other rows. Nothing where the design does not span that constant.
   */
  public static Optional<Preconditioner> extended(
      Preconditioner early, Design late, Embedding columns, double[] rises) {
    Preconditioner preconditioner = Preconditioner.plain(late);
    for (Conditioner conditioner : byPart(late, List.of(), preconditioner)) {
      for (int s : conditioner.slots.keySet()) {
        double rise = rises[late.slots().get(s).firstColumn()];
        if (early.center(s) + rise != 0
            && !conditioner.centerIfSpanned(s, early.center(s) + rise)
            && rise != 0) {
          return Optional.empty();
        }
      }
    }
    preconditioner.addDenseSteps(early, columns);
    return Optional.of(preconditioner);
  }

  /** The working columns that have these centres, by column, as far as the design's span allows. */
  public static Preconditioner centredAt(Design design, double[] centres) {
    Preconditioner preconditioner = Preconditioner.plain(design);
    byPart(design, List.of(), preconditioner)
        .forEach(part -> part.center(slot -> centres[slot.firstColumn()]));
    return preconditioner;
  }

  /**
   * Penalised columns are never taken off others, so their penalty stays diagonal in the working
   * columns.
   */
  private boolean isPlain(Slot slot) {
    return design.isPlain(slot.firstColumn());
  }

  private void center(ToDoubleFunction<Slot> centers) {
    for (int s : slots.keySet()) {
      Slot slot = design.slots().get(s);
      double center =
          slot.isIndicator() || slot.isMoving() || !isPlain(slot) ? 0 : centers.applyAsDouble(slot);
      if (center != 0) {
        centerIfSpanned(s, center);
      }
    }
  }

  /** Centring keeps the span only if the indicator of each of the slot's cells lies in it. */
  private boolean centerIfSpanned(int slot, double center) {
    Map<Integer, Map<Integer, Double>> indicators = new TreeMap<>();
    for (Map.Entry<Integer, Map<Integer, Integer>> cell :
        design.slots().get(slot).cells().entrySet()) {
      Map<Integer, Double> parts = new TreeMap<>();
      if (!addIndicator(cell.getValue(), 1, parts)) {
        return false;
      }
      indicators.put(cell.getKey(), parts);
    }
    preconditioner.addCentering(slot, center, indicators);
    return true;
  }

  /** The mean of a slot's number where that is far from zero, and else zero. */
  private double centerOf(Slot slot) {
    double[] values = new double[RowBatch.CAPACITY];
    double first = Double.NaN;
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (ExpandedRows batch : rows) {
      slot.multiply(batch, values);
      first = count == 0 ? values[0] : first;
      for (int i = 0; i < batch.size; i++) {
        sum += values[i] - first;
        squares += (values[i] - first) * (values[i] - first);
      }
      count += batch.size;
    }
    double mean = first + sum / count;
    double variance = squares / count - (sum / count) * (sum / count);
    return variance > Decorrelator.ROUNDING * mean * mean
            && Math.abs(mean) > FAR_FROM_ZERO * Math.sqrt(variance)
        ? mean
        : 0;
  }

  /** Writes a cell's indicator as a signed sum of the design's columns; false if it is not one. */
  private boolean addIndicator(
      Map<Integer, Integer> cell, double sign, Map<Integer, Double> parts) {
    Integer column = indicatorColumns.get(cell);
    if (column != null) {
      parts.merge(column, sign, Double::sum);
      return true;
    } else if (cell.isEmpty()) {
      // Without an intercept, the columns of a term that keeps all its levels add up to one.
      Optional<Slot> whole =
          slots.values().stream()
              .filter(slot -> slot.isIndicator() && slot.keepsAllLevels() && isPlain(slot))
              .findFirst();
      whole.ifPresent(
          slot -> slot.cells().keySet().forEach(c -> parts.merge(c, sign, Double::sum)));
      return whole.isPresent();
    }
    for (Map.Entry<Integer, Integer> entry : cell.entrySet()) {
      if (entry.getValue() == 0) {
        // A reference level is what its factor's other levels leave.
        Map<Integer, Integer> other = new TreeMap<>(cell);
        other.remove(entry.getKey());
        boolean spanned = addIndicator(other, sign, parts);
        for (int level = 1; spanned && level < design.levelsOf(entry.getKey()).size(); level++) {
          other.put(entry.getKey(), level);
          spanned = addIndicator(other, -sign, parts);
        }
        return spanned;
      }
    }
    return false;
  }
}
