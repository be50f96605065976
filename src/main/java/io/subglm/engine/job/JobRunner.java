package io.subglm.engine.job;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.io.Table;
import io.subglm.io.TableInputFormat;
import io.subglm.linalg.VectorApi;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowFilter;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapred.LocalJobRunner;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;

/** Sets up and runs the MapReduce jobs of a chain. Each leaves one stage in the work folder. */
public final class JobRunner {
  /** Two levels of this many serve 160,000 splits, which is 20 TB in blocks of 128 MB. */
  private static final int DEFAULT_FAN_IN = 400;

  public final Configuration conf;
  public final Settings settings;
  public final WorkFolder work;
  public final Consumer<String> progress;

  private boolean hasRead;

  /** The latest scan's estimate, which covers the job that concludes it too. */
  private long heapNeeded;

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
  public void scan(JobSpec spec, Table whole, Scan scan, Path scanFolder) throws IOException {
    spec.with(ScanMapper.SCAN, scanFolder);
    if (isReused(spec)) {
      return;
    }
    if (!scan.notice().isEmpty()) {
      progress.accept(scan.notice());
    }
    Table table = whole.only(scan::reads);
    int splits = TableInputFormat.countSplits(conf, table, scan.filter());
    heapNeeded =
        scan.heapNeeded(
            LocalRunner.isInUse(conf)
                ? Math.min(splits, conf.getInt(LocalJobRunner.LOCAL_MAX_MAPS, 1))
                : 1);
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
      read(job, table, scan.columns(), scan.filter());
      job.setMapperClass(ScanMapper.class);
      runStage(job, first);
    }
    if (merging) {
      relay(spec, first.output);
    }
  }

  /**
   * Runs a spec that has no reducers, and returns its mappers' files by name. They stay where the
   * committer has put them, until the work folder is cleared.
   */
  public SortedMap<String, Path> map(
      JobSpec spec, Table table, List<Column> columns, Class<? extends Mapper<?, ?, ?, ?>> mapper)
      throws IOException {
    Job job = newJob(spec);
    read(job, table, columns, null);
    job.setMapperClass(mapper);
    long start = System.nanoTime();
    SortedMap<String, Path> files = run(job, spec);
    showDone(spec, start);
    return files;
  }

  /** Delivers the parcels in {@code input} to the spec's reducers. */
  public void relay(JobSpec spec, Path input) throws IOException {
    Job job = newJob(spec);
    job.setInputFormatClass(ParcelInputFormat.class);
    FileInputFormat.setInputPaths(job, input);
    FileInputFormat.setMaxInputSplitSize(job, 256L << 20);
    job.setMapperClass(FanIn.RelayMapper.class);
    runStage(job, spec);
  }

  /** Whether any job of this runner has been given the table to read. */
  public boolean hasReadTable() {
    return hasRead;
  }

  private void read(Job job, Table table, List<Column> columns, @Nullable RowFilter filter)
      throws IOException {
    TableInputFormat.configure(job, table, columns, filter);
    JobTokens.obtain(job, table);
    hasRead = true;
  }

  private boolean isReused(JobSpec spec) throws IOException {
    boolean done = work.isDone(spec.output);
    if (done) {
      progress.accept(spec.name + ": reused from an earlier run");
    }
    return done;
  }

  private void runStage(Job job, JobSpec spec) throws IOException {
    long start = System.nanoTime();
    work.commit(run(job, spec), spec.output);
    work.remove(work.attempt(spec.output));
    showDone(spec, start);
  }

  /** Returns the job's files, once it is sure that they are all there. */
  private SortedMap<String, Path> run(Job job, JobSpec spec) throws IOException {
    Path attempt = work.attempt(spec.output);
    Path output = new Path(attempt, "output");
    FileOutputFormat.setOutputPath(job, output);
    job.getConfiguration().set(TaskFaults.FOLDER, new Path(attempt, "faults").toString());
    job.getConfiguration().setLong(TaskFaults.HEAP_NEEDED, heapNeeded);
    new JobWatch(job, spec.name, attempt, progress).run();
    int tasks =
        spec.reducers > 0 ? spec.reducers : job.getConfiguration().getInt(MRJobConfig.NUM_MAPS, 1);
    JobOutput written = new JobOutput(conf, spec.name, output, tasks);
    return spec.writesParcels ? written.parcels() : written.namedFiles();
  }

  private void showDone(JobSpec spec, long start) {
    progress.accept(
        String.format(
            Locale.ROOT, "%s: done in %.1f s", spec.name, (System.nanoTime() - start) / 1e9));
  }

  private Job newJob(JobSpec spec) throws IOException {
    String formula = settings.text(Option.FORMULA, "");
    Job job =
        JobTokens.newJob(
            conf,
            "subglm " + spec.name + ": " + formula.substring(0, Math.min(80, formula.length())));
    Configuration jobConf = job.getConfiguration();
    if (!LocalRunner.isInUse(conf)) {
      job.setJarByClass(JobRunner.class);
      for (String key :
          List.of(
              MRJobConfig.MAPRED_MAP_ADMIN_JAVA_OPTS, MRJobConfig.MAPRED_REDUCE_ADMIN_JAVA_OPTS)) {
        String options = jobConf.get(key, MRJobConfig.DEFAULT_MAPRED_ADMIN_JAVA_OPTS);
        jobConf.set(key, options + " " + VectorApi.JVM_OPTION);
      }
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
        spec.writesParcels ? ParcelOutputFormat.class : NamedFilesOutputFormat.class);

    return job;
  }
}
