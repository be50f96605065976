package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;

/** A row that a pilot holds. Text is held as labels, since no task knows all the levels. */
final class PilotRow {
  /** The row's draw, which also identifies it. */
  final double draw;

  final double[] numbers;

  /** Null for a missing text. */
  final String[] labels;

  /**
   * In the latest list of {@link Stratum#distinctRows}. A map by identity is several times slower.
   */
  int place;

  PilotRow(double draw, double[] numbers, String[] labels) {
    this.draw = draw;
    this.numbers = numbers;
    this.labels = labels;
  }

  /**
   * One of the reader's current rows, with a number for each variable and a label for each factor.
   */
  static PilotRow of(double draw, FrameReader reader, int[] factors, int row) {
    FrameBatch rows = reader.rows();
    PilotRow held = new PilotRow(draw, new double[rows.numbers.length], new String[factors.length]);
    for (int v = 0; v < rows.numbers.length; v++) {
      held.numbers[v] = rows.numbers[v].length > 0 ? rows.numbers[v][row] : 0;
    }
    for (int f = 0; f < factors.length; f++) {
      held.labels[f] = reader.levels(factors[f]).label(rows.codes[factors[f]][row]);
    }
    return held;
  }

  /** A well-formed row as it was read, with a number and a label for each column. */
  static PilotRow of(double draw, RowBatch batch, int row) {
    int width = batch.columns().size();
    PilotRow held = new PilotRow(draw, new double[width], new String[width]);
    for (int j = 0; j < width; j++) {
      if (batch.numbers[j].length > 0) {
        held.numbers[j] = batch.numbers[j][row];
      } else if (batch.codes[j][row] != Labels.MISSING) {
        held.labels[j] = batch.labels[j].get(batch.codes[j][row]);
      }
    }
    return held;
  }
}
