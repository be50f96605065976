package io.subglm.engine.mapreduce;

import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.report.SampleCsv;
import io.subglm.step.Collector;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.List;

/** Draws a round's rows again, and sends them as the lines of one model's sample.csv. */
final class SampleScan implements Scan {
  private static final long serialVersionUID = 1L;

  /** What a task holds back, over all models. */
  private static final int HELD_CHARACTERS = 1 << 20;

  private final Round round;
  private final SampleCsv csv;
  private final String file;
  private final int place;
  private final int models;

  /** Some lines of a file. */
  static final class Lines implements Serializable {
    private static final long serialVersionUID = 1L;
    final String file;

    /** Empty but in each task's first parcel. */
    final String header;

    final String text;

    Lines(String file, String header, String text) {
      this.file = file;
      this.header = header;
      this.text = text;
    }
  }

  /** The file has this place among those of the models that share the read. */
  SampleScan(Round round, boolean withOtherColumns, String file, int place, int models) {
    this.round = round;
    this.file = file;
    this.place = place;
    this.models = models;
    csv = new SampleCsv(round.draw.problem.design.frame(), withOtherColumns);
  }

  @Override
  public String name() {
    return "keep sample";
  }

  @Override
  public List<Column> columns() {
    return csv.columns();
  }

  /** Each file is an addressee of its own, so that the shuffle brings its lines together. */
  @Override
  public Collector collector(Outbox outbox) {
    outbox.send(place, new Lines(file, csv.header(), ""));
    StringBuilder lines = new StringBuilder();
    PoissonSubsampling subsampling = round.collector((block, rows) -> {});
    subsampling.showTo((batch, row, probability) -> csv.append(lines, batch, row, probability));
    return new Collector() {
      @Override
      public void accept(RowBatch batch) {
        subsampling.accept(batch);
        if (lines.length() > HELD_CHARACTERS / models) {
          flush();
        }
      }

      @Override
      public Mergeable<?> finish() {
        flush();
        return subsampling.finish();
      }

      private void flush() {
        outbox.send(place, new Lines(file, "", lines.toString()));
        lines.setLength(0);
      }
    };
  }
}
