package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.List;

/** Columns whose values are the same in all rows of a cell. See {@link CellProducts}. */
abstract class Bundle {
  /** All its columns, which no other bundle has. */
  final int[] columns;

  /** The most cells that it can have. */
  final int capacity;

  /** Those that are known so far. */
  final List<Cell> cells = new ArrayList<>();

  final int[] cellOfRow = new int[RowBatch.CAPACITY];

  Bundle(int[] columns, int capacity) {
    this.columns = columns;
    this.capacity = capacity;
  }

  /** Finds the cells of the rows that a batch was just filled with. False if they are too many. */
  abstract boolean locate(FrameBatch source, DesignBatch rows);

  /** A cell's part x of a row of the design, without its zeros. */
  static final class Cell {
    /** They rise. */
    final int[] columns;

    /** One for each column. Any further ones are unused. */
    final double[] values;

    Cell(int[] columns, double[] values) {
      this.columns = columns;
      this.values = values;
    }

    double dot(double[] vector) {
      double sum = 0;
      for (int k = 0; k < columns.length; k++) {
        sum += values[k] * vector[columns[k]];
      }
      return sum;
    }

    /** vector += factor × x. */
    void addTo(double[] vector, double factor) {
      for (int k = 0; k < columns.length; k++) {
        vector[columns[k]] += factor * values[k];
      }
    }
  }
}
