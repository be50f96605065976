package io.subglm.design.frame;

import io.subglm.family.Glm;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.formula.syntax.Syntax;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntPredicate;

/** Decides which rows of a batch the model can use, and accounts for the others. */
final class RowScreen {
  private static final boolean[] NO_SUSPECT = new boolean[RowBatch.CAPACITY];

  private final ModelFrame frame;
  private final Glm glm;
  private final RowTally tally;
  private final FrameValues values;
  private final int[][] columnsOf;
  private final long[] missingByColumn;
  private final List<Exclusion.Finder> exclusions = new ArrayList<>();
  private final boolean[] suspect = new boolean[RowBatch.CAPACITY];

  /** The sum of 0 * value over a row's variables: zero, or NaN if any is missing or infinite. */
  private final double[] poison = new double[RowBatch.CAPACITY];

  RowScreen(ModelFrame frame, Glm glm, RowTally tally, FrameValues values) {
    this.values = values;
    this.frame = frame;
    this.glm = glm;
    this.tally = tally;
    columnsOf = frame.variables().stream().map(frame::columnsOf).toArray(int[][]::new);
    missingByColumn = new long[frame.columns().size()];
    frame.exclusions().forEach(exclusion -> exclusions.add(exclusion.finder()));
  }

  /** Writes the usable rows' numbers into {@code kept} and returns their count. */
  int select(RowBatch batch, int[] kept) {
    int count = batch.size();
    if (!markSuspects(count) && !batch.hasFaults() && !frame.hasSubset()) {
      System.arraycopy(RowBatch.EVERY_ROW, 0, kept, 0, count);
    } else {
      count = sortOut(batch, kept);
    }
    for (Exclusion.Finder exclusion : exclusions) {
      int left = remove(exclusion.rowsOf(batch, values.levelKeys), kept, count);
      tally.countSeparated((long) count - left);
      count = left;
    }
    values.noteUnreadDates(tally);

    tally.countBatch(batch, count);
    for (int j = 0; j < missingByColumn.length; j++) {
      if (missingByColumn[j] > 0) {
        tally.countMissing(frame.columns().get(j).name(), missingByColumn[j]);
        missingByColumn[j] = 0;
      }
    }
    return count;
  }

  private int sortOut(RowBatch batch, int[] kept) {
    int count = 0;
    int outside = 0;
    for (int i = 0; i < batch.size(); i++) {
      String fault = batch.hasFaults() ? batch.fault(i) : null;
      if (fault != null) {
        tally.countBad(batch.origin(), batch.positions[i], fault);
      } else if (!values.isInSubset(i)) {
        outside++;
      } else if (suspect[i]) {
        accountFor(batch, i);
      } else {
        kept[count++] = i;
      }
    }
    tally.countOutsideSubset(outside);
    return count;
  }

  private static int remove(IntPredicate excluded, int[] kept, int count) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      if (!excluded.test(kept[i])) {
        kept[left++] = kept[i];
      }
    }
    return left;
  }

  /** True if there is any. Each test has a loop of its own, whose branch is almost never taken. */
  private boolean markSuspects(int size) {
    Arrays.fill(poison, 0);
    Arrays.fill(suspect, false);
    values.levelKeys.markMissing(suspect);
    for (int v = 0; v < columnsOf.length; v++) {
      if (values.isFactor(v)) {
        markMissing(values.texts(v).codes, size);
      } else {
        Vectors.addTo(poison, 0, values.numbers(v), size);
      }
    }
    markBelow(poison, 0, size);
    markBelow(numbersOf(frame.weight()), Double.MIN_VALUE, size);
    markBelow(numbersOf(frame.trials()), 0, size);
    markInadmissible(numbersOf(frame.response()), size);
    return !Arrays.equals(suspect, NO_SUSPECT);
  }

  private void markMissing(int[] codes, int size) {
    int signs = 0;
    for (int i = 0; i < size; i++) {
      signs |= codes[i];
    }
    for (int i = signs < 0 ? 0 : size; i < size; i++) {
      suspect[i] |= codes[i] == Labels.MISSING;
    }
  }

  /** NaN counts as below. */
  private void markBelow(double[] numbers, double least, int size) {
    for (int i = 0; i < Math.min(size, numbers.length); i++) {
      if (!(numbers[i] >= least)) {
        suspect[i] = true;
      }
    }
  }

  private void markInadmissible(double[] response, int size) {
    for (int i = 0; i < Math.min(size, response.length); i++) {
      if (!glm.admits(response[i])) {
        suspect[i] = true;
      }
    }
  }

  /** Empty for a factor, and for a variable that the frame lacks. */
  private double[] numbersOf(int variable) {
    return variable == ModelFrame.ABSENT ? new double[0] : values.numbers(variable);
  }

  /** A row that would be dropped anyway is not also at fault for a value such as log(0). */
  private void accountFor(RowBatch batch, int row) {
    if (frame.weight() != ModelFrame.ABSENT && values.numbers(frame.weight())[row] == 0) {
      tally.countZeroWeight();
      return;
    }
    for (int v = 0; v < columnsOf.length; v++) {
      for (int column : columnsOf[v]) {
        if (values.isMissing(v, row) && isMissing(batch, column, row)) {
          missingByColumn[column]++;
          return;
        }
      }
    }
    for (int v = 0; v < columnsOf.length; v++) {
      if (frame.variables().get(v).isPartial() && values.isMissing(v, row)) {
        tally.countMissing(frame.variables().get(v).name(), 1);
        return;
      }
    }
    Optional<Syntax> lacking = values.levelKeys.missingIn(row);
    if (lacking.isEmpty()) {
      tally.countBad(batch.origin(), batch.positions[row], faultOf(batch, row));
    } else if (lacking.get().kind == Syntax.Kind.NAME) {
      missingByColumn[frame.columnsOf(lacking.get())[0]]++;
    } else {
      tally.countMissing(lacking.get().toString(), 1);
    }
  }

  private String faultOf(RowBatch batch, int row) {
    for (int v = 0; v < columnsOf.length; v++) {
      if (values.isFactor(v)
          ? values.isMissing(v, row)
          : !Double.isFinite(values.numbers(v)[row])) {
        return frame.variables().get(v).name()
            + " is not a finite number where "
            + sources(batch, v, row);
      }
    }
    if (frame.trials() != ModelFrame.ABSENT && values.numbers(frame.trials())[row] < 0) {
      return "the counts of "
          + frame.variables().get(frame.response()).name()
          + " cannot be negative, and "
          + sources(batch, frame.trials(), row);
    } else if (frame.weight() != ModelFrame.ABSENT && values.numbers(frame.weight())[row] < 0) {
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
      sources.add(
          "column '" + frame.columns().get(column).name() + "' holds " + shown(batch, column, row));
    }
    return sources.toString();
  }

  private static String shown(RowBatch batch, int column, int row) {
    if (isMissing(batch, column, row)) {
      return "nothing";
    }
    return batch.codes[column].length > 0
        ? "'" + batch.labels[column].get(batch.codes[column][row]) + "'"
        : RNumbers.level(batch.numbers[column][row]);
  }

  private static boolean isMissing(RowBatch batch, int column, int row) {
    return batch.codes[column].length > 0
        ? batch.codes[column][row] == Labels.MISSING
        : Double.isNaN(batch.numbers[column][row]);
  }
}
