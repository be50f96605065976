package io.subglm.design.frame;

import io.subglm.table.RowBatch;
import java.util.Arrays;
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

  private final ModelFrame frame;

  public FrameBatch(ModelFrame frame) {
    this.frame = frame;
    List<Variable> variables = frame.variables();
    numbers = new double[variables.size()][];
    codes = new int[variables.size()][];
    for (int v = 0; v < variables.size(); v++) {
      numbers[v] = new double[variables.get(v).isFactor() ? 0 : RowBatch.CAPACITY];
      codes[v] = new int[variables.get(v).isFactor() ? RowBatch.CAPACITY : 0];
    }
  }

  /**
   * Writes each row's response, if the frame has one. As in R, a factor's first level is failure
   * and every other is success; one that the fit did not see is NaN.
   */
  public void copyResponse(double[] response) {
    if (frame.response() == ModelFrame.ABSENT) {
      return;
    }
    int[] levels = codes[frame.response()];
    if (levels.length == 0) {
      System.arraycopy(numbers[frame.response()], 0, response, 0, size);
      return;
    }
    for (int i = 0; i < size; i++) {
      response[i] = levels[i] == Levels.UNSEEN ? Double.NaN : Math.min(levels[i], 1);
    }
  }

  /** Writes each row's weight, which is 1 where the frame has none. */
  public void copyWeights(double[] weights) {
    if (frame.weight() == ModelFrame.ABSENT) {
      Arrays.fill(weights, 0, size, 1);
    } else {
      System.arraycopy(numbers[frame.weight()], 0, weights, 0, size);
    }
  }
}
