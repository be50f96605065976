package io.subglm.design.frame;

import io.subglm.table.RowBatch;
import java.util.List;

/** The usable rows of one batch, as the values of a {@link ModelFrame}'s variables. */
public final class FrameBatch {
  /** By variable and row, for the variables that are numbers. Not to be changed. */
  public final double[][] numbers;

  /** By variable and row, for the factors: codes into their {@link Levels}. */
  public final int[][] codes;

  /** Where each row stands in the batch that was read. */
  public final int[] sourceRows = new int[RowBatch.CAPACITY];

  public int size;

  public FrameBatch(ModelFrame frame) {
    List<Variable> variables = frame.variables();
    numbers = new double[variables.size()][];
    codes = new int[variables.size()][];
    for (int v = 0; v < variables.size(); v++) {
      numbers[v] = new double[variables.get(v).isFactor() ? 0 : RowBatch.CAPACITY];
      codes[v] = new int[variables.get(v).isFactor() ? RowBatch.CAPACITY : 0];
    }
  }
}
