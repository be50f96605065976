package io.subglm.design.frame;

import io.subglm.formula.basis.Basis;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The usable rows of one batch, as the values of a {@link ModelFrame}'s variables. */
public final class FrameBatch {
  /** By variable and row, for the variables that are numbers. Not to be changed. */
  public final double[][] numbers;

  /** By variable and row, for the factors: codes into their {@link Levels}. */
  public final int[][] codes;

  /** Where each row stands in the batch that was read. */
  public final int[] sourceRows = new int[RowBatch.CAPACITY];

  public int size;

  /** The offset of every row of the batch that was read, usable or not, if it has a dictionary. */
  public @Nullable CodedNumbers codedOffset;

  private final ModelFrame frame;

  /** This admits the largest grid of decimals, whose table for nine slots takes 2.4 MB. */
  private static final int MOST_TABULATED = 40_000;

  /** By variable: the table of a basis whose argument has a dictionary in these rows. */
  private final @Nullable BasisTable[] tables;

  public FrameBatch(ModelFrame frame) {
    this.frame = frame;
    List<Variable> variables = frame.variables();
    numbers = new double[variables.size()][];
    codes = new int[variables.size()][];
    tables = new BasisTable[variables.size()];
    for (int v = 0; v < variables.size(); v++) {
      numbers[v] = new double[variables.get(v).isFactor() ? 0 : RowBatch.CAPACITY];
      codes[v] = new int[variables.get(v).isFactor() ? RowBatch.CAPACITY : 0];
    }
  }

  /** {@code coded} has the variable in all rows of the batch that was read. */
  void tabulate(int variable, @Nullable CodedNumbers coded) {
    if (frame.offsetCount() == 1 && variable == frame.predictorCount()) {
      codedOffset = coded;
    }
    BasisTable table = tables[variable];
    if (coded == null
        || coded.dictionary.length > MOST_TABULATED
        || frame.variables().get(variable).basis().isEmpty()) {
      tables[variable] = null;
      return;
    } else if (table == null || !coded.sharesDictionary(table.rows)) {
      table =
          new BasisTable(frame.variables().get(variable).basis().orElseThrow(), coded.dictionary);
      tables[variable] = table;
    }
    for (int i = 0; i < size; i++) {
      table.rows.entries[i] = coded.entries[sourceRows[i]];
    }
  }

  /** Writes the slots of a variable's basis; see {@link Basis#expand}. */
  public void expand(int variable, Basis basis, double[][] values, int[][] columns) {
    BasisTable table = tables[variable];
    if (table != null) {
      table.expand(size, values, columns);
    } else {
      basis.expand(numbers[variable], size, values, columns);
    }
  }

  /**
   * Writes each row's response, if the frame has one. As in R, a factor's first level is failure
   * and every other is success, unless each is a class of its own; one that the fit did not see is
   * NaN.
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
    int last = frame.variables().get(frame.response()).isClass() ? Integer.MAX_VALUE : 1;
    for (int i = 0; i < size; i++) {
      response[i] = levels[i] == Levels.UNSEEN ? Double.NaN : Math.min(levels[i], last);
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
