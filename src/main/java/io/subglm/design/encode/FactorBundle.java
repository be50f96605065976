package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sparse slots of indicators that follow each other. A cell has a digit for each: 0, or one more
 * than its column's place.
 */
final class FactorBundle extends Bundle {
  /** With a dozen numbers a line, the table of so many stays in a second-level cache. */
  private static final int MOST_CELLS = 4096;

  private final int firstSlot;
  private final List<int[]> slots;

  private FactorBundle(int firstSlot, List<int[]> slots, int capacity) {
    super(slots.stream().flatMapToInt(Arrays::stream).toArray(), capacity);
    this.firstSlot = firstSlot;
    this.slots = slots;
  }

  /** As few as hold all of a design's sparse slots. */
  static List<Bundle> of(List<Slot> sparse) {
    List<Bundle> bundles = new ArrayList<>();
    List<int[]> slots = new ArrayList<>();
    int size = 1;
    for (int s = 0; s < sparse.size(); s++) {
      int[] columns = sparse.get(s).cells().keySet().stream().mapToInt(column -> column).toArray();
      if (!slots.isEmpty() && size * (columns.length + 1) > MOST_CELLS) {
        bundles.add(new FactorBundle(s - slots.size(), slots, size));
        slots = new ArrayList<>();
        size = 1;
      }
      slots.add(columns);
      size *= columns.length + 1;
    }
    if (!slots.isEmpty()) {
      bundles.add(new FactorBundle(sparse.size() - slots.size(), slots, size));
    }
    return bundles;
  }

  private void crossWith(int[] slot) {
    List<Cell> coarser = List.copyOf(cells);
    double[] ones = new double[slots.size()];
    Arrays.fill(ones, 1);
    for (int column : slot) {
      for (Cell cell : coarser) {
        int[] finer = Arrays.copyOf(cell.columns, cell.columns.length + 1);
        finer[cell.columns.length] = column;
        cells.add(new Cell(finer, ones));
      }
    }
  }

  @Override
  boolean locate(FrameBatch source, DesignBatch rows) {
    // They are listed only now, since many a scan decides against cells.
    if (cells.isEmpty()) {
      cells.add(new Cell(new int[0], new double[0]));
      slots.forEach(this::crossWith);
    }
    Arrays.fill(cellOfRow, 0);
    int stride = 1;
    for (int s = 0; s < slots.size(); s++) {
      addDigit(rows, firstSlot + s, slots.get(s)[0] - 1, stride);
      stride *= slots.get(s).length + 1;
    }
    return true;
  }

  private void addDigit(DesignBatch rows, int slot, int before, int stride) {
    int[] places = rows.sparseColumns[slot];
    double[] values = rows.sparseValues[slot];
    int[] result = cellOfRow;
    for (int i = 0; i < rows.size; i++) {
      // The bit that tells 1 from 0 without a branch.
      int present = (int) (Double.doubleToRawLongBits(values[i]) >>> 61) & 1;
      result[i] += present * (places[i] - before) * stride;
    }
  }
}
