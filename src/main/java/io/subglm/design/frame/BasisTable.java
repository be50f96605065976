package io.subglm.design.frame;

import io.subglm.formula.basis.Basis;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;

/** A basis at each entry of a dictionary, from which rows only look their values up. */
final class BasisTable {
  /** Of the batch's usable rows. */
  final CodedNumbers rows;

  private final int slots;

  /** By entry, and within that by slot, so that a row's values lie together. */
  private final double[] values;

  /** By slot and entry. */
  private final int[][] columns;

  BasisTable(Basis basis, double[] dictionary) {
    rows = new CodedNumbers(dictionary, new int[RowBatch.CAPACITY]);
    slots = basis.slots();
    double[][] bySlot = new double[slots][dictionary.length];
    int[][] found = new int[slots][dictionary.length];
    basis.expand(dictionary, dictionary.length, bySlot, found);
    columns = slots < basis.columns() ? found : new int[0][];
    values = new double[slots * dictionary.length];
    for (int s = 0; s < slots; s++) {
      spread(bySlot[s], s);
    }
  }

  private void spread(double[] ofSlot, int slot) {
    for (int entry = 0; entry < ofSlot.length; entry++) {
      values[entry * slots + slot] = ofSlot[entry];
    }
  }

  /** See {@link Basis#expand}. The columns are left out where slot k is column k. */
  void expand(int size, double[][] valuesOfSlots, int[][] columnsOfSlots) {
    for (int s = 0; s < slots; s++) {
      gather(s, size, valuesOfSlots[s]);
    }
    for (int s = 0; s < columns.length; s++) {
      for (int i = 0; i < size; i++) {
        columnsOfSlots[s][i] = columns[s][rows.entries[i]];
      }
    }
  }

  private void gather(int slot, int size, double[] result) {
    int[] entries = rows.entries;
    for (int i = 0; i < size; i++) {
      result[i] = values[entries[i] * slots + slot];
    }
  }
}
