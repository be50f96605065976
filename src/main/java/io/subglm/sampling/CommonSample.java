package io.subglm.sampling;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowOrigin;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One uniform pilot for several models: the rows of smallest draw among those that every model can
 * use. Rows are held as they were read, so that each model can compute its own variables.
 */
public final class CommonSample implements Mergeable<CommonSample> {
  private static final long serialVersionUID = 1L;

  private final long seed;
  private final int size;
  private final List<ModelFrame> frames = new ArrayList<>();
  private final List<Glm> glms = new ArrayList<>();
  private final List<RowTally> tallies = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private double bound = 1;
  private long usable;

  /** By column of the sample; a missing text is null. */
  private static final class Row implements Serializable {
    private static final long serialVersionUID = 1L;

    final double draw;
    final double[] numbers;
    final @Nullable String[] texts;

    Row(double draw, RowBatch batch, int row) {
      this.draw = draw;
      numbers = new double[batch.numbers.length];
      texts = new String[numbers.length];
      for (int j = 0; j < numbers.length; j++) {
        if (batch.numbers[j].length > 0) {
          numbers[j] = batch.numbers[j][row];
        } else if (batch.codes[j][row] != Labels.MISSING) {
          texts[j] = batch.labels[j].get(batch.codes[j][row]);
        }
      }
    }
  }

  /** Where the rows that a sample hands out come from. */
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

  public CommonSample(long seed, int size) {
    this.seed = seed;
    this.size = size;
  }

  /** Adds a model, before any row. */
  public void require(ModelFrame frame, Glm glm, long maxBadRows) {
    frames.add(frame);
    glms.add(glm);
    tallies.add(new RowTally(maxBadRows));
    for (Column column : frame.columns()) {
      if (placeOf(column) < 0) {
        columns.add(column);
      } else if (columns.get(placeOf(column)).type() != column.type()) {
        throw new InputException(
            "the column '" + column.name() + "' is text in one model and a number in another");
      }
    }
  }

  /** What to ask a reader for. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  private int placeOf(Column column) {
    return columns.stream().map(Column::name).collect(Collectors.toList()).indexOf(column.name());
  }

  /** Takes one task's batches. */
  public Consumer<RowBatch> collector() {
    List<FrameReader> readers = new ArrayList<>();
    List<RowBatch> views = new ArrayList<>();
    for (int m = 0; m < frames.size(); m++) {
      readers.add(FrameReader.discovering(frames.get(m), glms.get(m), tallies.get(m)));
      views.add(new RowBatch(frames.get(m).columns()));
    }
    return batch -> {
      int[] users = new int[batch.size()];
      for (int m = 0; m < frames.size(); m++) {
        FrameBatch used = readers.get(m).read(showIn(views.get(m), batch));
        Arrays.stream(used.sourceRows, 0, used.size).forEach(row -> users[row]++);
      }
      Draws draws = new Draws(seed, 0, batch.origin().relativeName());
      for (int i = 0; i < users.length; i++) {
        double draw = draws.at(batch.positions[i]);
        usable += users[i] == frames.size() ? 1 : 0;
        if (users[i] == frames.size() && draw < bound) {
          rows.add(new Row(draw, batch, i));
        }
      }
      if (rows.size() > size + size / 2) {
        trim();
      }
    };
  }

  /** Makes the view show the batch's rows, with one model's columns in that model's order. */
  private RowBatch showIn(RowBatch view, RowBatch batch) {
    view.begin(batch.origin());
    for (int j = 0; j < view.numbers.length; j++) {
      int place = placeOf(view.columns().get(j));
      view.numbers[j] = batch.numbers[place];
      view.codes[j] = batch.codes[place];
      view.labels[j] = batch.labels[place];
      view.assumedMissing[j] = batch.assumedMissing[place];
    }
    System.arraycopy(batch.positions, 0, view.positions, 0, batch.size());
    for (int i = 0; batch.hasFaults() && i < batch.size(); i++) {
      String fault = batch.fault(i);
      if (fault != null) {
        view.reject(i, fault);
      }
    }
    view.end(batch.size(), batch.skipped());
    return view;
  }

  private void trim() {
    rows.sort(Comparator.comparingDouble(row -> row.draw));
    if (rows.size() > size) {
      bound = rows.get(size).draw;
      rows.subList(size, rows.size()).clear();
    }
  }

  @Override
  public void combine(CommonSample other) {
    for (int m = 0; m < tallies.size(); m++) {
      tallies.get(m).combine(other.tallies.get(m));
    }
    usable += other.usable;
    rows.addAll(other.rows);
    trim();
  }

  /** The rows of the table that every model can use. */
  public long usableRows() {
    return usable;
  }

  /** What one model made of the table's rows. */
  public RowTally tally(int model) {
    return tallies.get(model);
  }

  public int size() {
    return Math.min(size, rows.size());
  }

  /** The sample with one model's columns. */
  public List<RowBatch> batchesOf(ModelFrame frame) {
    trim();
    List<RowBatch> batches = new ArrayList<>();
    for (int first = 0; first < rows.size(); first += RowBatch.CAPACITY) {
      List<Row> part = rows.subList(first, Math.min(rows.size(), first + RowBatch.CAPACITY));
      RowBatch batch = new RowBatch(frame.columns());
      batch.begin(Origin.PILOT);
      for (int j = 0; j < batch.numbers.length; j++) {
        fill(batch, j, part);
      }
      for (int i = 0; i < part.size(); i++) {
        batch.positions[i] = (long) first + i;
      }
      batch.end(part.size(), 0);
      batches.add(batch);
    }
    return batches;
  }

  private void fill(RowBatch batch, int column, List<Row> part) {
    int place = placeOf(batch.columns().get(column));
    for (int i = 0; i < part.size(); i++) {
      String text = part.get(i).texts[place];
      if (batch.numbers[column].length > 0) {
        batch.numbers[column][i] = part.get(i).numbers[place];
      } else {
        batch.codes[column][i] = text == null ? Labels.MISSING : batch.labels[column].add(text);
      }
    }
  }
}
