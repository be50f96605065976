package io.subglm.sampling.pilot;

import io.subglm.table.Column;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowOrigin;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows as flat arrays, which are many times faster to serialise than an object each. */
public final class StoredRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] draws;
  private final double[] numbers;

  /** Places in {@link #labels}. */
  private final int[] codes;

  /** Each once, and null for a missing text. */
  private final String[] labels;

  /** Where the rows that are handed out as batches come from. */
  private enum Origin implements RowOrigin {
    PILOT;

    @Override
    public String relativeName() {
      return "the pilot sample";
    }

    @Override
    public String describe(long position) {
      return relativeName();
    }
  }

  StoredRows(List<PilotRow> rows) {
    int width = rows.isEmpty() ? 0 : rows.get(0).numbers.length;
    int texts = rows.isEmpty() ? 0 : rows.get(0).labels.length;
    draws = new double[rows.size()];
    numbers = new double[rows.size() * width];
    codes = new int[rows.size() * texts];
    Map<String, Integer> known = new LinkedHashMap<>();
    Function<String, Integer> nextCode = unused -> known.size();
    for (int i = 0; i < rows.size(); i++) {
      draws[i] = rows.get(i).draw;
      System.arraycopy(rows.get(i).numbers, 0, numbers, i * width, width);
      for (int t = 0; t < texts; t++) {
        codes[i * texts + t] = known.computeIfAbsent(rows.get(i).labels[t], nextCode);
      }
    }
    labels = known.keySet().toArray(new String[0]);
  }

  /** The well-formed rows of a batch, as they were read. */
  public static StoredRows of(RowBatch batch) {
    return new StoredRows(
        IntStream.range(0, batch.size())
            .filter(row -> batch.fault(row) == null)
            .mapToObj(row -> PilotRow.of(0, batch, row))
            .collect(Collectors.toList()));
  }

  List<PilotRow> rows() {
    List<PilotRow> rows = new ArrayList<>();
    for (int i = 0; i < draws.length; i++) {
      int width = numbers.length / draws.length;
      String[] texts = new String[codes.length / draws.length];
      for (int t = 0; t < texts.length; t++) {
        texts[t] = labels[codes[i * texts.length + t]];
      }
      rows.add(
          new PilotRow(draws[i], Arrays.copyOfRange(numbers, i * width, (i + 1) * width), texts));
    }
    return rows;
  }

  /**
   * Rows that were stored as read, in one batch or more. Column j was stored at {@code places[j]}.
   */
  public List<RowBatch> batches(List<Column> columns, int[] places) {
    List<RowBatch> batches = new ArrayList<>();
    for (int first = 0; first == 0 || first < draws.length; first += RowBatch.CAPACITY) {
      RowBatch batch = new RowBatch(columns);
      batch.begin(Origin.PILOT);
      int size = Math.min(RowBatch.CAPACITY, draws.length - first);
      for (int i = 0; i < size; i++) {
        batch.positions[i] = (long) first + i;
        for (int j = 0; j < places.length; j++) {
          put((first + i) * (numbers.length / draws.length) + places[j], batch, j, i);
        }
      }
      batch.end(size, 0);
      batches.add(batch);
    }
    return batches;
  }

  private void put(int cell, RowBatch batch, int column, int row) {
    if (batch.numbers[column].length > 0) {
      batch.numbers[column][row] = numbers[cell];
    } else {
      String label = labels[codes[cell]];
      batch.codes[column][row] = label == null ? Labels.MISSING : batch.labels[column].add(label);
    }
  }

  /** Writes the rows of some strata, and a row that is in several of them once. */
  static void write(Collection<Stratum> strata, ObjectOutputStream out) throws IOException {
    List<PilotRow> rows = Stratum.distinctRows(strata);
    for (Stratum stratum : strata) {
      out.writeObject(stratum.rows().stream().mapToInt(row -> row.place).toArray());
    }
    out.writeObject(new StoredRows(rows));
  }

  /** Gives the strata back the rows that {@link #write} wrote. */
  static void read(Collection<Stratum> strata, ObjectInputStream in)
      throws IOException, ClassNotFoundException {
    List<int[]> members = new ArrayList<>();
    while (members.size() < strata.size()) {
      members.add((int[]) in.readObject());
    }
    List<PilotRow> rows = ((StoredRows) in.readObject()).rows();
    int next = 0;
    for (Stratum stratum : strata) {
      stratum.restore(
          Arrays.stream(members.get(next++))
              .mapToObj(rows::get)
              .collect(Collectors.toCollection(ArrayList::new)));
    }
  }

  /** The rows that one batch holds, where {@code columns} are the stored ones. */
  public RowBatch firstBatch(List<Column> columns) {
    return batches(columns, IntStream.range(0, columns.size()).toArray()).get(0);
  }
}
