package io.subglm.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.estimate.Round;
import io.subglm.estimate.Subsampler;
import io.subglm.io.Table;
import io.subglm.report.ResultFiles;
import io.subglm.report.SampleCsv;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The job of --keep-sample. Draws are a hash of a row's place, so it finds the last round's rows by
 * drawing again, and only this one scan has to read the columns that the model does not use.
 */
final class SampleJob {
  private static final int PARCEL_CHARACTERS = 1 << 18;

  private SampleJob() {}

  /** Adds sample.csv to {@code result}, for the round that began and ended in the other stages. */
  static void run(JobRunner runner, Table table, Path roundFolder, Path blocks, Path result)
      throws IOException {
    FileSystem fs = result.getFileSystem(runner.conf);
    Path target = new Path(result, ResultFiles.SAMPLE);
    if (fs.exists(target)) {
      return;
    }
    Round round = runner.work.read(roundFolder, SideFile.ROUND);
    ModelFrame frame = round.problem.design.frame();
    Step step =
        new Step("keep sample", runner.work.stage("sample"), FileReducer.class, 1)
            .with(SideFile.ROUND, SubsampleJob.drawnBy(round, roundFolder, blocks));
    try {
      scan(runner, table, step, new SampleCsv(frame, true), "sample-all");
    } catch (InputException e) {
      // A fault in a column that the model does not use must not cost the fit.
      runner.progress.accept(
          ResultFiles.SAMPLE + " gets only the model's columns, since " + e.getMessage());
      scan(runner, table, step, new SampleCsv(frame, false), "sample-model");
    }
    if (!fs.rename(new Path(step.output, ResultFiles.SAMPLE), target)) {
      throw new IOException("could not write " + target);
    }
  }

  private static void scan(JobRunner runner, Table table, Step step, SampleCsv csv, String name)
      throws IOException {
    Path folder = runner.work.stage(name);
    runner.work.write(folder, SideFile.SAMPLE, csv);
    runner.scan(step.with(SideFile.SAMPLE, folder), table, csv.columns(), LineMapper.class);
  }

  /** Sends the drawn rows as lines of text. */
  public static final class LineMapper extends ScanMapper {
    @Override
    Serializable scan(Context context, Parcels parcels) throws IOException, InterruptedException {
      SampleCsv csv = SideFile.SAMPLE.load(context.getConfiguration());
      StringBuilder lines = new StringBuilder();
      Subsampler subsampler =
          new Subsampler(
              SideFile.ROUND.load(context.getConfiguration()),
              new Subsampler.Sink() {
                @Override
                public void accept(int block, SampleBatch rows) {}

                @Override
                public void drawn(RowBatch batch, int row, double probability) {
                  csv.append(lines, batch, row, probability);
                }
              });
      while (context.nextKeyValue()) {
        subsampler.accept(context.getCurrentValue());
        if (lines.length() > PARCEL_CHARACTERS) {
          parcels.send(0, lines.toString());
          lines.setLength(0);
        }
      }
      parcels.send(0, lines.toString());
      return subsampler.finish();
    }
  }

  /** Streams the lines, which come in the table's order, into one file. */
  public static final class FileReducer extends ParcelReducer<String, Serializable> {
    @Override
    void gather(Context context) throws IOException, InterruptedException {
      try (OutputStream out = NamedFilesOutputFormat.create(context, ResultFiles.SAMPLE)) {
        out.write(SideFile.SAMPLE.load(context.getConfiguration()).header().getBytes(UTF_8));
        while (context.nextKeyValue()) {
          Object parcel = Stored.fromBytes(context.getCurrentValue());
          if (parcel instanceof String) {
            out.write(((String) parcel).getBytes(UTF_8));
          }
        }
      }
    }
  }
}
