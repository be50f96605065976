package io.subglm.engine.mapreduce;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.job.JobRunner;
import io.subglm.engine.job.JobSpec;
import io.subglm.engine.job.NamedFilesOutputFormat;
import io.subglm.engine.job.ParcelReducer;
import io.subglm.engine.job.ScanMapper;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.runtime.Stored;
import io.subglm.error.InputException;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.io.Table;
import io.subglm.report.ResultFiles;
import io.subglm.report.SampleCsv;
import io.subglm.step.Collector;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The job of --keep-sample. Draws are a hash of a row's place, so it finds the last round's rows by
 * drawing again, and only this one scan has to read the columns that the model does not use.
 */
final class SampleJob {
  /** It lies beside the result. The underscore keeps it from being published. */
  static final SideFile<Round> LAST_ROUND = new SideFile<>("_round", Round.class);

  private static final int PARCEL_CHARACTERS = 1 << 18;

  private SampleJob() {}

  /** Adds sample.csv to the stage that holds a fit's result. */
  static void run(JobRunner runner, Table table, Path result) throws IOException {
    FileSystem fs = result.getFileSystem(runner.conf);
    Path target = new Path(result, ResultFiles.SAMPLE);
    if (fs.exists(target)) {
      return;
    }
    Round round = runner.work.read(result, LAST_ROUND);
    Path output = runner.work.stage("sample");
    try {
      scan(runner, table, new LineScan(round, true), "sample-all", output);
    } catch (InputException e) {
      // A fault in a column that the model does not use must not cost the fit.
      runner.progress.accept(
          ResultFiles.SAMPLE + " gets only the model's columns, since " + e.getMessage());
      scan(runner, table, new LineScan(round, false), "sample-model", output);
    }
    if (!fs.rename(new Path(output, ResultFiles.SAMPLE), target)) {
      throw new IOException("could not write " + target);
    }
  }

  private static void scan(JobRunner runner, Table table, LineScan scan, String name, Path output)
      throws IOException {
    Path folder = runner.work.stage(name);
    runner.work.write(folder, ScanMapper.SCAN, scan);
    runner.scan(new JobSpec(scan.name(), output, FileReducer.class, 1), table, scan, folder);
  }

  /** Sends the drawn rows as lines of text. */
  static final class LineScan implements Scan {
    private static final long serialVersionUID = 1L;

    private final Round round;
    private final SampleCsv csv;

    LineScan(Round round, boolean withOtherColumns) {
      this.round = round;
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

    @Override
    public Collector collector(Outbox outbox) {
      StringBuilder lines = new StringBuilder();
      PoissonSubsampling subsampling = round.collector((block, rows) -> {});
      subsampling.showTo((batch, row, probability) -> csv.append(lines, batch, row, probability));
      return new Collector() {
        @Override
        public void accept(RowBatch batch) {
          subsampling.accept(batch);
          if (lines.length() > PARCEL_CHARACTERS) {
            outbox.send(0, lines.toString());
            lines.setLength(0);
          }
        }

        @Override
        public Mergeable<?> finish() {
          outbox.send(0, lines.toString());
          return subsampling.finish();
        }
      };
    }
  }

  /** Streams the lines, which come in the table's order, into one file. */
  public static final class FileReducer extends ParcelReducer<String, Serializable> {
    @Override
    protected void gather(Context context) throws IOException, InterruptedException {
      LineScan scan = (LineScan) ScanMapper.SCAN.load(context.getConfiguration());
      NamedFilesOutputFormat.Streamed lines =
          out -> {
            out.write(scan.csv.header().getBytes(UTF_8));
            while (context.nextKeyValue()) {
              Object parcel = Stored.fromBytes(context.getCurrentValue());
              if (parcel instanceof String) {
                out.write(((String) parcel).getBytes(UTF_8));
              }
            }
          };
      context.write(ResultFiles.SAMPLE, lines);
    }
  }
}
