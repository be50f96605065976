package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.formula.learn.LongMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The dense columns of a basis in one number, such as a smooth of an age. Each value of that number
 * is a cell, which takes its columns' values from the first row that has it.
 */
final class BasisBundle extends Bundle {
  /** Enough for ages, weeks of the year and percentages. */
  private static final int MOST_CELLS = 128;

  /** Fewer columns cost less in the dense kernels than a further bundle does. */
  private static final int LEAST_COLUMNS = 8;

  private final int variable;

  /** By the bits of a value: one more than its cell. */
  private final LongMap known = new LongMap();

  private BasisBundle(int variable, int[] columns) {
    super(columns, MOST_CELLS);
    this.variable = variable;
  }

  /** One for each wide basis whose working columns depend on its number alone. */
  static List<Bundle> of(Design design, Preconditioner preconditioner) {
    Map<Integer, List<Integer>> byVariable = new TreeMap<>();
    for (Slot slot : design.slots()) {
      if (slot.isDense() && !preconditioner.mixesInto(slot.firstColumn())) {
        slot.loneNumber()
            .ifPresent(
                v -> byVariable.computeIfAbsent(v, k -> new ArrayList<>()).add(slot.firstColumn()));
      }
    }
    List<Bundle> bundles = new ArrayList<>();
    byVariable.forEach(
        (v, columns) -> {
          if (columns.size() >= LEAST_COLUMNS
              && design.frame().variables().get(v).basis().isPresent()) {
            bundles.add(new BasisBundle(v, columns.stream().mapToInt(j -> j).toArray()));
          }
        });
    return bundles;
  }

  @Override
  boolean locate(FrameBatch source, DesignBatch rows) {
    double[] numbers = source.numbers[variable];
    for (int i = 0; i < rows.size; i++) {
      long key = Double.doubleToRawLongBits(numbers[i]);
      long found = known.get(key);
      if (found == 0) {
        if (cells.size() == capacity) {
          return false;
        }
        cells.add(cellOf(rows, i));
        found = cells.size();
        known.add(key, found);
      }
      cellOfRow[i] = (int) found - 1;
    }
    return true;
  }

  private Cell cellOf(DesignBatch rows, int row) {
    double[] values = new double[columns.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = rows.denseOf(columns[k])[row];
    }
    return new Cell(columns, values);
  }
}
