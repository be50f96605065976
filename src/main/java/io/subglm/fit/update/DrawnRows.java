package io.subglm.fit.update;

import io.subglm.sampling.Draws;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The rows that tasks draw from one part, as they were read, so that they suit any later design.
 */
final class DrawnRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /** After a row's columns come its weight, which is negative if it is in no sum, and its draw. */
  private static final int FURTHER = 2;

  private final boolean[] text;
  private final int width;

  /** By row. A text is its place in {@link #labels}, or {@link Labels#MISSING}. */
  private double[] cells = new double[0];

  private int size;
  private final Map<String, Integer> labels = new LinkedHashMap<>();

  /** Each drawn row is held with this probability. */
  private double retention = 1;

  DrawnRows(List<Column> columns) {
    text = new boolean[columns.size()];
    IntStream.range(0, text.length)
        .forEach(j -> text[j] = columns.get(j).type() == ColumnType.TEXT);
    width = text.length + FURTHER;
  }

  int size() {
    return size;
  }

  boolean isThinned() {
    return retention < 1;
  }

  void add(RowBatch batch, int row, double probability, double draw) {
    if (!retains(draw)) {
      return;
    }
    int at = newRow();
    for (int j = 0; j < text.length; j++) {
      cells[at + j] =
          !text[j]
              ? batch.numbers[j][row]
              : batch.codes[j][row] == Labels.MISSING
                  ? Labels.MISSING
                  : codeOf(batch.labels[j].get(batch.codes[j][row]));
    }
    cells[at + text.length] = probability < 1 ? 1 / probability : -1;
    cells[at + text.length + 1] = draw;
  }

  private int codeOf(String label) {
    return labels.computeIfAbsent(label, unused -> labels.size());
  }

  private int newRow() {
    if ((size + 1) * width > cells.length) {
      cells = Arrays.copyOf(cells, 2 * (size + 1) * width);
    }
    return width * size++;
  }

  private boolean retains(double draw) {
    return retention == 1 || Draws.again(draw, Draws.Purpose.THINNING) < retention;
  }

  /** Drops half of the rows by their draws, and of all that come later. */
  void halve() {
    retention /= 2;
    refill(emptied());
  }

  void combine(DrawnRows other) {
    if (other.retention < retention) {
      retention = other.retention;
      refill(emptied());
    }
    refill(other);
  }

  /** Hands the rows over to another, and leaves this one without any. */
  private DrawnRows emptied() {
    DrawnRows held = new DrawnRows(this);
    cells = new double[0];
    size = 0;
    labels.clear();
    return held;
  }

  private DrawnRows(DrawnRows like) {
    text = like.text;
    width = like.width;
    cells = like.cells;
    size = like.size;
    labels.putAll(like.labels);
  }

  private void refill(DrawnRows source) {
    List<String> texts = new ArrayList<>(source.labels.keySet());
    for (int from = 0; from < source.size * width; from += width) {
      if (retains(source.cells[from + width - 1])) {
        int at = newRow();
        System.arraycopy(source.cells, from, cells, at, width);
        for (int j = 0; j < text.length; j++) {
          if (text[j] && cells[at + j] != Labels.MISSING) {
            cells[at + j] = codeOf(texts.get((int) cells[at + j]));
          }
        }
      }
    }
  }

  PackedRows packed() {
    double[][] columns = new double[text.length + 1][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < text.length; j++) {
        columns[j][i] = cells[i * width + j];
      }
      // A weight multiplies only a remainder, so a float's digits are enough.
      columns[text.length][i] = (float) (cells[i * width + text.length] / retention);
    }
    return PackedRows.of(new ArrayList<>(labels.keySet()), columns);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    cells = Arrays.copyOf(cells, size * width);
    out.defaultWriteObject();
  }
}
