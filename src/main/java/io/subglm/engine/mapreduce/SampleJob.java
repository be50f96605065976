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
import io.subglm.fit.many.ManyResult;
import io.subglm.fit.many.Member;
import io.subglm.fit.round.FitResult;
import io.subglm.io.Table;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import io.subglm.report.ResultFiles;
import io.subglm.step.Scan;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The job of --keep-sample. Draws are a hash of a row's place, so it finds the last round's rows by
 * drawing again, and only this one scan has to read the columns that the model does not use.
 */
final class SampleJob {
  /** It lies beside the result. The underscore keeps it from being published. */
  static final SideFile<Plan> PLAN = new SideFile<>("_samples", Plan.class);

  private SampleJob() {}

  /** The one scan that writes the samples of all of a result's models. */
  static final class Plan implements Serializable {
    private static final long serialVersionUID = 1L;

    /** From the result's folder. */
    private final List<String> files;

    private final Scan allColumns;
    private final Scan modelColumns;

    private Plan(List<String> files, Function<Boolean, Scan> scanOf) {
      this.files = files;
      allColumns = scanOf.apply(true);
      modelColumns = scanOf.apply(false);
    }

    static Plan of(FitResult fit) {
      return new Plan(
          List.of(ResultFiles.SAMPLE),
          all -> new SampleScan(fit.last.round(), all, ResultFiles.SAMPLE, 0, 1));
    }

    /** {@code members} go by their folders. */
    static Plan of(ManyResult result, Map<String, Member> members) {
      List<Member> fitted = new ArrayList<>(members.values());
      List<String> files =
          members.keySet().stream()
              .map(folder -> folder + "/" + ResultFiles.SAMPLE)
              .collect(Collectors.toList());
      return new Plan(
          files,
          all -> {
            Map<Integer, Scan> scans = new TreeMap<>();
            for (int k = 0; k < files.size(); k++) {
              Member member = fitted.get(k);
              scans.put(
                  member.number,
                  new SampleScan(
                      member.result().orElseThrow().last.round(),
                      all,
                      files.get(k),
                      k,
                      files.size()));
            }
            return result.share(scans);
          });
    }
  }

  /** Adds each model's sample.csv to the stage that holds a fit's result. */
  static void run(JobRunner runner, Table table, Path result) throws IOException {
    Plan plan = runner.work.read(result, PLAN);
    Path output = runner.work.stage("sample");
    try {
      scan(runner, table, plan.allColumns, "sample-all", output);
    } catch (InputException e) {
      // A fault in a column that the model does not use must not cost the fit.
      runner.progress.accept(
          ResultFiles.SAMPLE + " gets only the model's columns, since " + e.getMessage());
      scan(runner, table, plan.modelColumns, "sample-model", output);
    }
    Parallel.forEach(
        runner.conf,
        plan.files,
        file -> runner.work.moveOnce(Locations.child(output, file), Locations.child(result, file)));
  }

  private static void scan(JobRunner runner, Table table, Scan scan, String name, Path output)
      throws IOException {
    Path folder = runner.work.stage(name);
    runner.work.write(folder, ScanMapper.SCAN, scan);
    runner.scan(new JobSpec(scan.name(), output, FileReducer.class, 1), table, scan, folder);
  }

  /**
   * Streams the lines, which come model by model and in the table's order, into each model's file.
   */
  public static final class FileReducer extends ParcelReducer<String, Serializable> {
    private SampleScan.@Nullable Lines next;

    @Override
    protected void gather(Context context) throws IOException, InterruptedException {
      advance(context);
      while (next != null) {
        SampleScan.Lines first = next;
        NamedFilesOutputFormat.Streamed lines =
            out -> {
              out.write(first.header.getBytes(UTF_8));
              for (; next != null && next.file.equals(first.file); advance(context)) {
                out.write(next.text.getBytes(UTF_8));
              }
            };
        context.write(first.file, lines);
      }
    }

    /** Passes over the tasks' summaries. */
    private void advance(Context context) throws IOException, InterruptedException {
      next = null;
      while (next == null && context.nextKeyValue()) {
        Object parcel = Stored.fromBytes(context.getCurrentValue());
        next = parcel instanceof SampleScan.Lines ? (SampleScan.Lines) parcel : null;
      }
    }
  }
}
