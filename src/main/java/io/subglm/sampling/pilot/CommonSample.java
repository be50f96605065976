package io.subglm.sampling.pilot;

import io.subglm.design.frame.ModelFrame;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One uniform pilot for several models: a random sample of the rows that every model can use. Rows
 * are held as they were read, so that each model can compute its own variables.
 */
public final class CommonSample implements Mergeable<CommonSample>, Counted {
  private static final long serialVersionUID = 1L;

  private final CommonSampleStep plan;
  final Stratum drawn;
  final List<RowTally> tallies = new ArrayList<>();

  CommonSample(CommonSampleStep plan, Stratum drawn) {
    this.plan = plan;
    this.drawn = drawn;
  }

  @Override
  public void combine(CommonSample other) {
    for (int m = 0; m < tallies.size(); m++) {
      tallies.get(m).combine(other.tallies.get(m));
    }
    drawn.combine(other.drawn);
  }

  @Override
  public long rowsRead() {
    return tallies.get(0).read();
  }

  /** The rows of the table that every model can use. */
  @Override
  public long rowsUsed() {
    return drawn.population();
  }

  /** What one model made of the table's rows. */
  public RowTally tally(int model) {
    return tallies.get(model);
  }

  public int size() {
    return drawn.rows().size();
  }

  /** The sample with one model's columns, in order of the draws. */
  public List<RowBatch> batchesOf(ModelFrame frame) {
    List<PilotRow> rows = new ArrayList<>(drawn.rows());
    rows.sort(Comparator.comparingDouble(row -> row.draw));
    return new StoredRows(rows).batches(frame.columns(), plan.placesOf(frame));
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    drawn.trim();
    out.defaultWriteObject();
    StoredRows.write(List.of(drawn), out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    StoredRows.read(List.of(drawn), in);
  }
}
