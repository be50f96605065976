package io.subglm.design.frame;

import io.subglm.family.Glm;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.StringJoiner;

/** Decides which rows of a batch the model can use, and accounts for the others. */
final class RowScreen {
  private final ModelFrame frame;
  private final Glm glm;
  private final RowTally tally;
  private final int[][] columnsOf;
  private final long[] missingByColumn;
  private final boolean[] suspect = new boolean[RowBatch.CAPACITY];

  /** The sum of 0 * value over a row's variables: zero, or NaN if any is missing or infinite. */
  private final double[] poison = new double[RowBatch.CAPACITY];

  RowScreen(ModelFrame frame, Glm glm, RowTally tally) {
    this.frame = frame;
    this.glm = glm;
    this.tally = tally;
    columnsOf = frame.variables().stream().map(frame::columnsOf).toArray(int[][]::new);
    missingByColumn = new long[frame.columns().size()];
  }

  /**
   * Writes the usable rows' numbers into {@code kept} and returns their count.
   *
   * @param values each variable's values; empty for a text factor
   */
  int select(RowBatch batch, double[][] values, int[] kept) {
    markSuspects(batch, values);
    int count = 0;
    for (int i = 0; i < batch.size(); i++) {
      if (suspect[i] || (batch.hasFaults() && batch.fault(i) != null)) {
        accountFor(batch, values, i);
      } else {
        kept[count++] = i;
      }
    }
    tally.countBatch(batch, count);
    for (int j = 0; j < missingByColumn.length; j++) {
      if (missingByColumn[j] > 0) {
        tally.countMissing(frame.columns().get(j).name(), missingByColumn[j]);
        missingByColumn[j] = 0;
      }
    }
    return count;
  }

  private void markSuspects(RowBatch batch, double[][] values) {
    int size = batch.size();
    Arrays.fill(poison, 0);
    Arrays.fill(suspect, false);
    for (int v = 0; v < values.length; v++) {
      if (values[v].length > 0) {
        Vectors.addTo(poison, 0, values[v], size);
      } else {
        int[] codes = batch.codes[columnsOf[v][0]];
        for (int i = 0; i < size; i++) {
          suspect[i] |= codes[i] == Labels.MISSING;
        }
      }
    }
    double[] response =
        frame.response() == ModelFrame.ABSENT ? new double[0] : values[frame.response()];
    boolean ranged = response.length > 0 && !frame.variables().get(frame.response()).isFactor();
    for (int i = 0; i < size; i++) {
      suspect[i] |=
          poison[i] != 0
              || (ranged && !glm.admits(response[i]))
              || (frame.weight() != ModelFrame.ABSENT && values[frame.weight()][i] <= 0);
    }
  }

  /** A row that would be dropped anyway is not also at fault for a value such as log(0). */
  private void accountFor(RowBatch batch, double[][] values, int row) {
    String fault = batch.fault(row);
    if (fault == null) {
      if (frame.weight() != ModelFrame.ABSENT && values[frame.weight()][row] == 0) {
        tally.countZeroWeight();
        return;
      }
      for (int v = 0; v < values.length; v++) {
        for (int column : columnsOf[v]) {
          if ((values[v].length == 0 || Double.isNaN(values[v][row]))
              && isMissing(batch, column, row)) {
            missingByColumn[column]++;
            return;
          }
        }
      }
      fault = faultOf(batch, values, row);
    }
    tally.countBad(batch.origin(), batch.positions[row], fault);
  }

  private String faultOf(RowBatch batch, double[][] values, int row) {
    for (int v = 0; v < values.length; v++) {
      if (values[v].length > 0 && !Double.isFinite(values[v][row])) {
        return frame.variables().get(v).name()
            + " is not a finite number where "
            + sources(batch, v, row);
      }
    }
    if (frame.weight() != ModelFrame.ABSENT && values[frame.weight()][row] < 0) {
      return "a weight cannot be negative, and " + sources(batch, frame.weight(), row);
    }
    return "the response "
        + frame.variables().get(frame.response()).name()
        + " must be "
        + glm.range()
        + " for the "
        + Words.of(glm.family())
        + " family, and "
        + sources(batch, frame.response(), row);
  }

  private String sources(RowBatch batch, int variable, int row) {
    StringJoiner sources = new StringJoiner(" and ");
    for (int column : columnsOf[variable]) {
      String value =
          isMissing(batch, column, row)
              ? "nothing"
              : batch.codes[column].length > 0
                  ? "'" + batch.labels[column].get(batch.codes[column][row]) + "'"
                  : RNumbers.level(batch.numbers[column][row]);
      sources.add("column '" + frame.columns().get(column).name() + "' holds " + value);
    }
    return sources.toString();
  }

  private static boolean isMissing(RowBatch batch, int column, int row) {
    return batch.codes[column].length > 0
        ? batch.codes[column][row] == Labels.MISSING
        : Double.isNaN(batch.numbers[column][row]);
  }
}
