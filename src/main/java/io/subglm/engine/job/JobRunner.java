package io.subglm.engine.job;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.io.Table;
import io.subglm.io.TableInputFormat;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Scan;
import io.subglm.table.Column;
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

/** Sets up and runs the MapReduce jobs of a chain. Each leaves one stage in the work folder. */
public final class JobRunner {
  /** Two levels of this many serve 160,000 splits, which is 20 TB in blocks of 128 MB. */
  private static final int DEFAULT_FAN_IN = 400;

  public final Configuration conf;
  public final Settings settings;
  public final WorkFolder work;
  public final Consumer<String> progress;

  public JobRunner(
      Configuration conf, Settings settings, WorkFolder work, Consumer<String> progress) {
    this.conf = conf;
    this.settings = settings;
    this.work = work;
    this.progress = progress;
  }

  /**
   * Runs the scan, which {@code scanFolder} holds, over the table. With very many splits, √splits
   * reducers merge its output first.
   */
  public void scan(JobSpec spec, Table table, Scan scan, Path scanFolder) throws IOException {
    spec.with(ScanMapper.SCAN, scanFolder);
    if (isReused(spec)) {
      return;
    }
    int splits = TableInputFormat.countSplits(conf, table);
    boolean merging = splits > settings.count(Option.FAN_IN, DEFAULT_FAN_IN, 1, Integer.MAX_VALUE);
    JobSpec first = spec;
    if (merging) {
      first =
          new JobSpec(
                  spec.name + " scan",
                  spec.output.suffix("-merged"),
                  FanIn.MergeReducer.class,
                  (int) Math.ceil(Math.sqrt(splits)))
              .writingParcels();
    }
    if (!isReused(first)) {
      Job job = newJob(first);
      if (merging) {
        spec.sideFiles.forEach((file, folder) -> file.ship(job, folder));
        job.getConfiguration().setBoolean(Parcels.MERGING, true);
        job.setPartitionerClass(Parcels.BySender.class);
      }
      TableInputFormat.configure(job, table, scan.columns(), scan.filter());
      job.setMapperClass(ScanMapper.class);
      run(job, first);
    }
    if (merging) {
      relay(spec, first.output);
    }
  }

  /** Runs a spec that has no reducers: its mappers write the files. */
  public void map(
      JobSpec spec, Table table, List<Column> columns, Class<? extends Mapper<?, ?, ?, ?>> mapper)
      throws IOException {
    Job job = newJob(spec);
    TableInputFormat.configure(job, table, columns, null);
    job.setMapperClass(mapper);
    run(job, spec);
  }

  /** Delivers the parcels in {@code input} to the spec's reducers. */
  public void relay(JobSpec spec, Path input) throws IOException {
    Job job = newJob(spec);
    job.setInputFormatClass(CombineSequenceFileInputFormat.class);
    FileInputFormat.setInputPaths(
        job, new Path(input.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0")));
    FileInputFormat.setMaxInputSplitSize(job, 256L << 20);
    job.setMapperClass(FanIn.RelayMapper.class);
    run(job, spec);
  }

  private boolean isReused(JobSpec spec) throws IOException {
    boolean done = work.isDone(spec.output);
    if (done) {
      progress.accept(spec.name + ": reused from an earlier run");
    }
    return done;
  }

  private void run(Job job, JobSpec spec) throws IOException {
    Path attempt = work.attempt(spec.output);
    Path output = new Path(attempt, "output");
    FileOutputFormat.setOutputPath(job, output);
    job.getConfiguration().set(TaskFaults.FOLDER, new Path(attempt, "faults").toString());
    long start = System.nanoTime();
    new JobWatch(job, spec.name, attempt, progress).run();
    work.commit(output, spec.output);
    work.remove(attempt);
    progress.accept(
        String.format(
            Locale.ROOT, "%s: done in %.1f s", spec.name, (System.nanoTime() - start) / 1e9));
  }

  private Job newJob(JobSpec spec) throws IOException {
    String formula = settings.text(Option.FORMULA, "");
    Job job =
        Job.getInstance(
            conf,
            "subglm " + spec.name + ": " + formula.substring(0, Math.min(80, formula.length())));
    Configuration jobConf = job.getConfiguration();
    if (!LocalRunner.isInUse(conf)) {
      job.setJarByClass(JobRunner.class);
    }
    // Reducers have nothing to do until the last mapper ends, and would only hold containers.
    jobConf.setFloat(MRJobConfig.COMPLETED_MAPS_FOR_REDUCE_SLOWSTART, 1);
    spec.sideFiles.forEach((file, folder) -> file.ship(job, folder));
    job.setMapOutputKeyClass(LongWritable.class);
    job.setMapOutputValueClass(BytesWritable.class);
    job.setPartitionerClass(Parcels.ByAddressee.class);
    if (spec.reducer != null) {
      job.setReducerClass(spec.reducer);
    }
    job.setNumReduceTasks(spec.reducers);
    job.setOutputKeyClass(LongWritable.class);
    job.setOutputValueClass(BytesWritable.class);
    job.setOutputFormatClass(
        spec.writesParcels ? SequenceFileOutputFormat.class : NamedFilesOutputFormat.class);
    FileOutputFormat.setCompressOutput(job, false);
    return job;
  }
}
