package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.sampling.Draws;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The scan of {@code compare}, which draws a {@link CommonSample}. */
public final class CommonSampleStep implements Step<CommonSample>, Scan {
  private static final long serialVersionUID = 1L;

  private final long seed;
  private final int size;
  private final long maxBadRows;
  private final List<ModelFrame> frames = new ArrayList<>();
  private final List<Glm> glms = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();

  public CommonSampleStep(long seed, int size, long maxBadRows) {
    this.seed = seed;
    this.size = size;
    this.maxBadRows = maxBadRows;
  }

  /** Adds a model, before the scan. */
  public void require(ModelFrame frame, Glm glm) {
    frames.add(frame);
    glms.add(glm);
    for (Column column : frame.columns()) {
      if (placeOf(column) < 0) {
        columns.add(column);
      } else if (columns.get(placeOf(column)).type() != column.type()) {
        throw new InputException(
            "the column '" + column.name() + "' is text in one model and a number in another");
      }
    }
  }

  private int placeOf(Column column) {
    return columns.stream().map(Column::name).collect(Collectors.toList()).indexOf(column.name());
  }

  /** Where a model's columns stand among those of the scan. */
  int[] placesOf(ModelFrame frame) {
    return frame.columns().stream().mapToInt(this::placeOf).toArray();
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public String name() {
    return "pilot";
  }

  @Override
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Task();
  }

  @Override
  public Gatherer<Outcome<CommonSample>> conclusion() {
    return Gatherer.merging(CommonSample.class, Outcome::done);
  }

  private final class Task implements Collector {
    private final CommonSample sample =
        new CommonSample(CommonSampleStep.this, Stratum.random(size, 1));
    private final List<FrameReader> readers = new ArrayList<>();
    private final List<RowBatch> views = new ArrayList<>();
    private final List<int[]> places = new ArrayList<>();

    Task() {
      for (int m = 0; m < frames.size(); m++) {
        sample.tallies.add(new RowTally(maxBadRows));
        readers.add(FrameReader.discovering(frames.get(m), glms.get(m), sample.tally(m)));
        views.add(new RowBatch(frames.get(m).columns()));
        places.add(placesOf(frames.get(m)));
      }
    }

    @Override
    public void accept(RowBatch batch) {
      int[] users = new int[batch.size()];
      for (int m = 0; m < frames.size(); m++) {
        views.get(m).show(batch, places.get(m));
        FrameBatch used = readers.get(m).read(views.get(m));
        Arrays.stream(used.sourceRows, 0, used.size).forEach(row -> users[row]++);
      }
      Draws draws = new Draws(seed, 0, batch.origin().relativeName());
      for (int i = 0; i < users.length; i++) {
        if (users[i] == frames.size()) {
          double draw = draws.at(batch.positions[i]);
          sample.drawn.count(1);
          if (draw < sample.drawn.bound()) {
            sample.drawn.add(PilotRow.of(draw, batch, i));
          }
        }
      }
    }

    @Override
    public CommonSample finish() {
      return sample;
    }
  }
}
