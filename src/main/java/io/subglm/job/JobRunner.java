package io.subglm.job;

import io.subglm.io.Table;
import io.subglm.io.TableInputFormat;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowFilter;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.lib.input.CombineSequenceFileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;
import org.jspecify.annotations.Nullable;

/** Sets up and runs the MapReduce jobs of a chain. Each leaves one stage in the work folder. */
final class JobRunner {
  private static final int DEFAULT_FAN_IN = 400;

  final Configuration conf;
  final Settings settings;
  final WorkFolder work;
  final Consumer<String> progress;

  JobRunner(Configuration conf, Settings settings, WorkFolder work, Consumer<String> progress) {
    this.conf = conf;
    this.settings = settings;
    this.work = work;
    this.progress = progress;
  }

  /**
   * Runs a mapper over the table. With very many splits, √splits reducers merge its output first.
   */
  void scan(Step step, Table table, List<Column> columns, Class<? extends ScanMapper> mapper)
      throws IOException {
    scan(step, table, columns, null, mapper);
  }

  void scan(
      Step step,
      Table table,
      List<Column> columns,
      @Nullable RowFilter filter,
      Class<? extends ScanMapper> mapper)
      throws IOException {
    if (isReused(step)) {
      return;
    }
    int splits = TableInputFormat.countSplits(conf, table);
    boolean merging = splits > settings.count(Option.FAN_IN, DEFAULT_FAN_IN, 1, Integer.MAX_VALUE);
    Step first = step;
    if (merging) {
      first =
          new Step(
                  step.name + " scan",
                  step.output.suffix("-merged"),
                  FanIn.MergeReducer.class,
                  (int) Math.ceil(Math.sqrt(splits)))
              .writingParcels();
    }
    if (!isReused(first)) {
      Job job = newJob(first);
      if (merging) {
        step.sideFiles.forEach((file, folder) -> file.ship(job, folder));
        job.getConfiguration().setBoolean(Parcels.MERGING, true);
        job.setPartitionerClass(Parcels.BySender.class);
      }
      TableInputFormat.configure(job, table, columns, filter);
      job.setMapperClass(mapper);
      run(job, first);
    }
    if (merging) {
      relay(step, first.output);
    }
  }

  /** Runs a step that has no reducers: its mappers write the files. */
  void map(Step step, Table table, List<Column> columns, Class<? extends Mapper<?, ?, ?, ?>> mapper)
      throws IOException {
    Job job = newJob(step);
    TableInputFormat.configure(job, table, columns, null);
    job.setMapperClass(mapper);
    run(job, step);
  }

  /** Delivers the parcels in {@code input} to the step's reducers. */
  void relay(Step step, Path input) throws IOException {
    Job job = newJob(step);
    job.setInputFormatClass(CombineSequenceFileInputFormat.class);
    FileInputFormat.setInputPaths(
        job, new Path(input.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0")));
    FileInputFormat.setMaxInputSplitSize(job, 256L << 20);
    job.setMapperClass(FanIn.RelayMapper.class);
    run(job, step);
  }

  private boolean isReused(Step step) throws IOException {
    boolean done = work.isDone(step.output);
    if (done) {
      progress.accept(step.name + ": reused from an earlier run");
    }
    return done;
  }

  private void run(Job job, Step step) throws IOException {
    Path attempt = work.attempt(step.output);
    Path output = new Path(attempt, "output");
    FileOutputFormat.setOutputPath(job, output);
    job.getConfiguration().set(TaskFaults.FOLDER, new Path(attempt, "faults").toString());
    long start = System.nanoTime();
    new JobWatch(job, step.name, attempt, progress).run();
    work.commit(output, step.output);
    work.remove(attempt);
    progress.accept(
        String.format(
            Locale.ROOT, "%s: done in %.1f s", step.name, (System.nanoTime() - start) / 1e9));
  }

  private Job newJob(Step step) throws IOException {
    String formula = settings.text(Option.FORMULA, "");
    Job job =
        Job.getInstance(
            conf,
            "subglm " + step.name + ": " + formula.substring(0, Math.min(80, formula.length())));
    Configuration jobConf = job.getConfiguration();
    if (!LocalRunner.isInUse(conf)) {
      job.setJarByClass(JobRunner.class);
    }
    // Reducers have nothing to do until the last mapper ends, and would only hold containers.
    jobConf.setFloat(MRJobConfig.COMPLETED_MAPS_FOR_REDUCE_SLOWSTART, 1);
    step.sideFiles.forEach((file, folder) -> file.ship(job, folder));
    job.setMapOutputKeyClass(LongWritable.class);
    job.setMapOutputValueClass(BytesWritable.class);
    job.setPartitionerClass(Parcels.ByAddressee.class);
    if (step.reducer != null) {
      job.setReducerClass(step.reducer);
    }
    job.setNumReduceTasks(step.reducers);
    job.setOutputKeyClass(LongWritable.class);
    job.setOutputValueClass(BytesWritable.class);
    job.setOutputFormatClass(
        step.writesParcels ? SequenceFileOutputFormat.class : NamedFilesOutputFormat.class);
    FileOutputFormat.setCompressOutput(job, false);
    return job;
  }
}
