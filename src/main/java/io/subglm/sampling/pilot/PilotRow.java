package io.subglm.sampling.pilot;

import io.subglm.table.Labels;
import io.subglm.table.RowBatch;

/** A row that a pilot holds. Text is held as labels, since no task knows all the levels. */
final class PilotRow {
  /** The row's draw, which also identifies it. */
  final double draw;

  final double[] numbers;

  /** Null for a missing text. */
  final String[] labels;

  PilotRow(double draw, double[] numbers, String[] labels) {
    this.draw = draw;
    this.numbers = numbers;
    this.labels = labels;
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
