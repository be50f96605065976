package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Smooth;
import io.subglm.design.frame.Variable;

/** The rows of a {@link FrameBatch}, with the number of each basis turned into the basis' slots. */
public final class ExpandedRows {
  public int size;

  /** By predictor, slot and row. A plain number has one slot. */
  final double[][][] values;

  /** By predictor that is a basis, slot and row: the column within the basis. */
  final int[][][] columns;

  /** By variable and row, for the factors. */
  int[][] codes = new int[0][];

  private final ModelFrame frame;

  public ExpandedRows(ModelFrame frame, FrameBatch rows) {
    this(frame, rows.size);
    expand(rows);
  }

  /** Room for so many rows, for a scan that refills it. */
  public ExpandedRows(ModelFrame frame, int capacity) {
    this.frame = frame;
    values = new double[frame.predictorCount()][][];
    columns = new int[frame.predictorCount()][][];
    for (int v = 0; v < values.length; v++) {
      Variable variable = frame.variables().get(v);
      values[v] = new double[variable.slotCount()][variable.isExpanded() ? capacity : 0];
      columns[v] = new int[variable.slotCount()][variable.basis().isPresent() ? capacity : 0];
    }
  }

  void expand(FrameBatch rows) {
    size = rows.size;
    codes = rows.codes;
    for (int v = 0; v < values.length; v++) {
      Variable variable = frame.variables().get(v);
      if (variable.basis().isPresent()) {
        rows.expand(v, variable.basis().get(), values[v], columns[v]);
      } else if (variable.isExpanded()) {
        Smooth smooth = variable.smooth().orElseThrow();
        smooth.surface().expand(rows.numbers[v], rows.numbers[smooth.second], size, values[v]);
      } else {
        values[v][0] = rows.numbers[v];
      }
    }
  }
}
