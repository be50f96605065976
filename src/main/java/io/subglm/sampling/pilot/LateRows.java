package io.subglm.sampling.pilot;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.step.Mergeable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The rows of a full scan that have a level which the pilot's chunks did not show. */
public final class LateRows implements Mergeable<LateRows> {
  private static final long serialVersionUID = 1L;

  private final int limit;
  private final int[] factors;

  /** Of all rows, early and late. */
  public final FoundLevels levels;

  private transient List<PilotRow> rows = new ArrayList<>();
  private long count;

  /** Beyond {@code limit} rows, only their levels are kept. */
  public LateRows(ModelFrame frame, int limit) {
    this.limit = limit;
    factors = frame.factors();
    levels = new FoundLevels(frame);
  }

  /** Keeps one of the reader's current rows. */
  public void add(FrameReader reader, int row, double draw) {
    if (++count <= limit) {
      rows.add(PilotRow.of(draw, reader, factors, row));
    }
  }

  /** Notes the reader's levels. Call it once, after its last batch. */
  public void finish(FrameReader reader) {
    levels.addAll(reader);
  }

  @Override
  public void combine(LateRows other) {
    count += other.count;
    levels.combine(other.levels);
    if (isWhole()) {
      rows.addAll(other.rows);
    }
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Whether all of them were kept. */
  public boolean isWhole() {
    return count <= limit;
  }

  /** The sorted levels of every factor, early and late, by its name. */
  public Map<String, List<String>> levels() {
    return levels.sorted();
  }

  /** The rows, which must be whole, in order of their draws, for a design with their levels. */
  public WeightedFrame rows(Design design) {
    WeightedFrame frame = new WeightedFrame(design);
    rows.stream()
        .sorted(Comparator.comparingDouble(row -> row.draw))
        .forEach(row -> frame.add(row, 1));
    return frame;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(new StoredRows(isWhole() ? rows : List.of()));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    rows = ((StoredRows) in.readObject()).rows();
  }
}
