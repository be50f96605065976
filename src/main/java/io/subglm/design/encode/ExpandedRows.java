package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Smooth;
import io.subglm.formula.basis.Basis;
import java.util.Optional;

/** The rows of a {@link FrameBatch}, with the number of each basis turned into the basis' slots. */
public final class ExpandedRows {
  public final int size;

  /** By predictor, slot and row. A plain number has one slot. */
  final double[][][] values;

  /** By predictor that is a basis, slot and row: the column within the basis. */
  final int[][][] columns;

  /** By variable and row, for the factors. */
  final int[][] codes;

  public ExpandedRows(ModelFrame frame, FrameBatch rows) {
    size = rows.size;
    codes = rows.codes;
    values = new double[frame.predictorCount()][][];
    columns = new int[frame.predictorCount()][][];
    for (int v = 0; v < values.length; v++) {
      Optional<Basis> basis = frame.variables().get(v).basis();
      Smooth smooth = frame.variables().get(v).smooth().orElse(null);
      if (basis.isPresent()) {
        values[v] = new double[basis.get().slots()][size];
        columns[v] = new int[basis.get().slots()][size];
        rows.expand(v, basis.get(), values[v], columns[v]);
      } else if (smooth != null && smooth.isSurface()) {
        values[v] = new double[smooth.surface().columns()][size];
        smooth.surface().expand(rows.numbers[v], rows.numbers[smooth.second], size, values[v]);
      } else {
        values[v] = new double[][] {rows.numbers[v]};
      }
    }
  }
}
