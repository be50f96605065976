package io.subglm.design.frame;

import io.subglm.formula.basis.Basis;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;

/** A basis at each entry of a dictionary, from which rows only look their values up. */
final class BasisTable {
  /** Of the batch's usable rows. */
  final CodedNumbers rows;

  /** By slot and entry. */
  private final double[][] values;

  private final int[][] columns;

  BasisTable(Basis basis, double[] dictionary) {
    rows = new CodedNumbers(dictionary, new int[RowBatch.CAPACITY]);
    values = new double[basis.slots()][dictionary.length];
    columns = new int[basis.slots() < basis.columns() ? basis.slots() : 0][dictionary.length];
    basis.expand(
        dictionary,
        dictionary.length,
        values,
        columns.length > 0 ? columns : new int[basis.slots()][dictionary.length]);
  }

  /** See {@link Basis#expand}. The columns are left out where slot k is column k. */
  void expand(int size, double[][] valuesOfSlots, int[][] columnsOfSlots) {
    for (int s = 0; s < values.length; s++) {
      rows.gather(values[s], size, valuesOfSlots[s]);
    }
    for (int s = 0; s < columns.length; s++) {
      for (int i = 0; i < size; i++) {
        columnsOfSlots[s][i] = columns[s][rows.entries[i]];
      }
    }
  }
}
