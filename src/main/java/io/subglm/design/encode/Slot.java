package io.subglm.design.encode;

import io.subglm.design.encode.Term.Axis;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * One of the values that hold a row of the design matrix: a product of numbers, placed in the
 * column of the row's cell. A term of factors and plain numbers has one slot, whatever the number
 * of levels.
 */
public final class Slot implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By the sign bit of a level. */
  private static final double[] PRESENCE = {1, 0};

  private final int firstColumn;
  private boolean moving;
  private final List<Axis> factors = new ArrayList<>();
  private final List<Part> numbers = new ArrayList<>();

  Slot(int firstColumn) {
    this.firstColumn = firstColumn;
  }

  Slot withFactor(Axis factor) {
    Slot slot = movedBy(0);
    slot.factors.add(factor);
    return slot;
  }

  /** With one slot of a number; {@code moving} says that its column differs from row to row. */
  Slot withNumber(Axis number, int part, boolean moving) {
    Slot slot = movedBy(moving ? 0 : part * number.stride);
    slot.numbers.add(new Part(number, part, moving));
    slot.moving |= moving;
    return slot;
  }

  private Slot movedBy(int columns) {
    Slot slot = new Slot(firstColumn + columns);
    slot.factors.addAll(factors);
    slot.numbers.addAll(numbers);
    slot.moving = moving;
    return slot;
  }

  /** Whether it is made of factors alone, so that each of its columns marks a cell. */
  public boolean isIndicator() {
    return numbers.isEmpty();
  }

  /** The variable of its one number, if it has no other and no factor. */
  OptionalInt loneNumber() {
    return factors.isEmpty() && numbers.size() == 1
        ? OptionalInt.of(numbers.get(0).axis.variable)
        : OptionalInt.empty();
  }

  /** Whether every level has a column. */
  public boolean keepsAllLevels() {
    return factors.stream().allMatch(factor -> factor.first == 0);
  }

  /** Whether a row's column depends on more than its cell, as a B-spline's does on the interval. */
  public boolean isMoving() {
    return moving;
  }

  /** Whether it has the same column in every row. */
  boolean isDense() {
    return !isMoving() && factors.stream().allMatch(factor -> factor.width == 1);
  }

  public int firstColumn() {
    return firstColumn;
  }

  /** For a slot that is not moving: by column in order, the level of each factor there. */
  public Map<Integer, Map<Integer, Integer>> cells() {
    Map<Integer, Map<Integer, Integer>> cells = Map.of(firstColumn, Map.of());
    for (Axis factor : factors) {
      Map<Integer, Map<Integer, Integer>> crossed = new TreeMap<>();
      cells.forEach(
          (column, cell) -> {
            for (int k = 0; k < factor.width; k++) {
              Map<Integer, Integer> finer = new TreeMap<>(cell);
              finer.put(factor.variable, factor.first + k);
              crossed.put(column + k * factor.stride, finer);
            }
          });
      cells = crossed;
    }
    return cells;
  }

  /** Writes each row's product of numbers. */
  public void multiply(ExpandedRows rows, double[] values) {
    if (numbers.isEmpty()) {
      Arrays.fill(values, 0, rows.size, 1);
    } else {
      System.arraycopy(numbers.get(0).values(rows), 0, values, 0, rows.size);
    }
    for (int n = 1; n < numbers.size(); n++) {
      Vectors.multiply(values, values, numbers.get(n).values(rows), rows.size);
    }
  }

  /** Writes each row's value less {@code center}, and its column; a reference cell has value 0. */
  void fill(ExpandedRows rows, double center, double[] values, int[] columns) {
    int size = rows.size;
    multiply(rows, values);
    if (center != 0) {
      for (int i = 0; i < size; i++) {
        values[i] -= center;
      }
    }
    if (!factors.isEmpty() || isMoving()) {
      Arrays.fill(columns, 0, size, firstColumn);
    }
    for (Part part : numbers) {
      if (part.moving) {
        place(
            rows.columns[part.axis.variable][part.slot],
            0,
            part.axis.stride,
            values,
            columns,
            size);
      }
    }
    for (Axis factor : factors) {
      place(rows.codes[factor.variable], factor.first, factor.stride, values, columns, size);
    }
  }

  private static void place(
      int[] codes, int first, int stride, double[] values, int[] columns, int size) {
    // A level without a column is negative. Levels come in any order, so a branch would miss.
    for (int i = 0; i < size; i++) {
      int level = codes[i] - first;
      columns[i] += (level & ~(level >> 31)) * stride;
    }
    for (int i = 0; i < size; i++) {
      values[i] *= PRESENCE[(codes[i] - first) >>> 31];
    }
  }

  /** One slot of one number. */
  private static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;

    final Axis axis;
    final int slot;
    final boolean moving;

    Part(Axis axis, int slot, boolean moving) {
      this.axis = axis;
      this.slot = slot;
      this.moving = moving;
    }

    double[] values(ExpandedRows rows) {
      return rows.values[axis.variable][slot];
    }
  }
}
