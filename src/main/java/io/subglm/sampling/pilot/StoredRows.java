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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows as flat arrays, which are many times faster to serialise than an object each. */
public final class StoredRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] draws;
  private final double[] numbers;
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
    labels = new String[rows.size() * texts];
    for (int i = 0; i < rows.size(); i++) {
      draws[i] = rows.get(i).draw;
      System.arraycopy(rows.get(i).numbers, 0, numbers, i * width, width);
      System.arraycopy(rows.get(i).labels, 0, labels, i * texts, texts);
    }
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
      int texts = labels.length / draws.length;
      rows.add(
          new PilotRow(
              draws[i],
              Arrays.copyOfRange(numbers, i * width, (i + 1) * width),
              Arrays.copyOfRange(labels, i * texts, (i + 1) * texts)));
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
      batch.codes[column][row] =
          labels[cell] == null ? Labels.MISSING : batch.labels[column].add(labels[cell]);
    }
  }

  /** Writes the rows of some strata, and a row that is in several of them once. */
  static void write(Collection<Stratum> strata, ObjectOutputStream out) throws IOException {
    IdentityHashMap<PilotRow, Integer> places = new IdentityHashMap<>();
    List<PilotRow> rows = new ArrayList<>();
    for (Stratum stratum : strata) {
      int[] members = new int[stratum.rows().size()];
      int next = 0;
      for (PilotRow row : stratum.rows()) {
        Integer earlier = places.putIfAbsent(row, rows.size());
        members[next++] = earlier == null ? rows.size() : earlier;
        if (earlier == null) {
          rows.add(row);
        }
      }
      out.writeObject(members);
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
}
