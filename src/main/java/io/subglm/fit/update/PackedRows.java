package io.subglm.fit.update;

import io.subglm.table.Column;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowOrigin;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A piece's sampled rows in their stored form, which an update copies as it is. Immutable. */
final class PackedRows implements Serializable {
  private static final long serialVersionUID = 1L;

  final int size;

  /** A block with the texts, the model's columns, and last the weights. */
  final byte[] block;

  /** Sees rows as they were read. */
  interface Visitor {
    /** A weight is the rows that each stands for, and is negative for one that is in no sum. */
    void accept(RowBatch batch, double[] weights);
  }

  private enum Origin implements RowOrigin {
    SKETCH;

    @Override
    public String relativeName() {
      return "the sketch's sample";
    }

    @Override
    public String describe(long position) {
      return relativeName();
    }
  }

  PackedRows(int size, byte[] block) {
    this.size = size;
    this.block = block;
  }

  static PackedRows of(List<String> labels, double[][] columns) {
    BlockWriter out = new BlockWriter();
    out.texts(labels);
    Arrays.stream(columns).forEach(out::numbers);
    return new PackedRows(columns[0].length, out.deflated());
  }

  /** Shows the certain rows, and of the others one in {@code stride} for them all. */
  void unpack(List<Column> wanted, int stride, Visitor visitor) {
    BlockReader in = new BlockReader(block);
    Labels labels = new Labels();
    in.texts().forEach(labels::add);
    double[][] columns = new double[wanted.size() + 1][];
    Arrays.setAll(columns, j -> in.numbers());
    in.end();
    BlockReader.check(
        Arrays.stream(columns).allMatch(column -> column.length == size),
        "its rows differ in length");
    double[] stored = columns[wanted.size()];
    int[] chosen = choose(stored, stride);
    RowBatch batch = new RowBatch(wanted);
    Arrays.fill(batch.labels, labels);
    for (int first = 0; first < chosen.length; first += RowBatch.CAPACITY) {
      int[] rows =
          Arrays.copyOfRange(chosen, first, Math.min(chosen.length, first + RowBatch.CAPACITY));
      batch.begin(Origin.SKETCH);
      for (int j = 0; j < wanted.size(); j++) {
        fill(batch, j, columns[j], rows);
      }
      batch.end(rows.length, 0);
      double[] weights = new double[rows.length];
      Arrays.setAll(weights, i -> stored[rows[i]] * (stored[rows[i]] < 0 ? 1 : stride));
      visitor.accept(batch, weights);
    }
  }

  private static int[] choose(double[] weights, int stride) {
    int[] chosen = new int[weights.length];
    int count = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] < 0 || i % stride == 0) {
        chosen[count++] = i;
      }
    }
    return Arrays.copyOf(chosen, count);
  }

  private static void fill(RowBatch batch, int column, double[] values, int[] rows) {
    for (int i = 0; i < rows.length; i++) {
      double value = values[rows[i]];
      if (batch.codes[column].length == 0) {
        batch.numbers[column][i] = value;
      } else {
        BlockReader.check(
            value >= Labels.MISSING && value < batch.labels[column].size(),
            "a row has a text that it lacks");
        batch.codes[column][i] = (int) value;
      }
    }
  }
}
