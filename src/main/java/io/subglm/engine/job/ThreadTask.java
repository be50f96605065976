package io.subglm.engine.job;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.RawComparator;
import org.apache.hadoop.io.serializer.WritableSerialization;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Counter;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.Partitioner;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.StatusReporter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskCounter;
import org.apache.hadoop.mapreduce.TaskID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.counters.GenericCounter;
import org.apache.hadoop.mapreduce.lib.map.WrappedMapper;
import org.apache.hadoop.mapreduce.lib.reduce.WrappedReducer;
import org.apache.hadoop.mapreduce.task.MapContextImpl;
import org.apache.hadoop.mapreduce.task.ReduceContextImpl;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One mapper or reducer of a {@link ThreadSubmission}, in the contexts that Hadoop would give it.
 */
final class ThreadTask extends StatusReporter {
  private final JobContext job;
  private final TaskAttemptID id;
  private final @Nullable InputSplit split;
  private final double readingShare;
  private final Map<String, Counter> counters = new ConcurrentHashMap<>();
  private @Nullable RecordReader<Object, Object> reading;
  private volatile boolean done;

  /** A reducer has no split. */
  ThreadTask(JobContext job, TaskType type, int number, @Nullable InputSplit split) {
    this.job = job;
    this.split = split;
    readingShare = JobProgress.readingShare(job);
    id = new TaskAttemptID(new TaskID(job.getJobID(), type, number), 0);
  }

  /** For the job as a whole, once it is sure that the job may write its output. */
  OutputCommitter committer() throws IOException, InterruptedException, ClassNotFoundException {
    OutputFormat<Object, Object> format = make(job.getOutputFormatClass());
    format.checkOutputSpecs(job);
    return format.getOutputCommitter(newContext());
  }

  private TaskAttemptContext newContext() {
    JobConf conf = new JobConf(job.getConfiguration());
    // Avro's are slow to load, and a shuffle holds only Writables.
    conf.set(CommonConfigurationKeys.IO_SERIALIZATIONS_KEY, WritableSerialization.class.getName());
    return new TaskAttemptContextImpl(conf, id, this);
  }

  ThreadTask run(ShuffleFile shuffle)
      throws IOException, InterruptedException, ClassNotFoundException {
    TaskAttemptContext context = newContext();
    OutputFormat<Object, Object> format = make(job.getOutputFormatClass());
    OutputCommitter committer = format.getOutputCommitter(context);
    committer.setupTask(context);
    RecordWriter<Object, Object> writer =
        split != null && job.getNumReduceTasks() > 0
            ? new ToShuffle(shuffle, make(job.getPartitionerClass()))
            : format.getRecordWriter(context);
    try (Closing closing = () -> writer.close(context)) {
      if (split != null) {
        map(context, split, writer, committer);
      } else {
        reduce(context, shuffle, writer, committer);
      }
    }
    if (committer.needsTaskCommit(context)) {
      committer.commitTask(context);
    }
    done = true;
    counters.forEach(
        (name, counter) ->
            LoggerFactory.getLogger(ThreadTask.class)
                .info("{} {}={}", id, name, counter.getValue()));
    return this;
  }

  /** A {@code RecordWriter} is not {@code Closeable}. */
  private interface Closing extends AutoCloseable {
    @Override
    void close() throws IOException, InterruptedException;
  }

  private void map(
      TaskAttemptContext task,
      InputSplit input,
      RecordWriter<Object, Object> writer,
      OutputCommitter committer)
      throws IOException, InterruptedException, ClassNotFoundException {
    InputFormat<Object, Object> format = make(job.getInputFormatClass());
    Mapper<Object, Object, Object, Object> mapper = make(job.getMapperClass());
    try (RecordReader<Object, Object> reader = format.createRecordReader(input, task)) {
      Mapper<Object, Object, Object, Object>.Context context =
          new WrappedMapper<>()
              .getMapContext(
                  new MapContextImpl<>(
                      task.getConfiguration(), id, reader, writer, committer, this, input));
      reader.initialize(input, context);
      reading = reader;
      mapper.run(context);
    } finally {
      reading = null;
    }
  }

  private void reduce(
      TaskAttemptContext task,
      ShuffleFile shuffle,
      RecordWriter<Object, Object> writer,
      OutputCommitter committer)
      throws IOException, InterruptedException, ClassNotFoundException {
    Reducer<LongWritable, BytesWritable, Object, Object> reducer = make(job.getReducerClass());
    @SuppressWarnings("unchecked") // Hadoop's comparators have no type argument.
    RawComparator<LongWritable> sameKey = new LongWritable.Comparator();
    reducer.run(
        new WrappedReducer<LongWritable, BytesWritable, Object, Object>()
            .getReducerContext(
                new ReduceContextImpl<>(
                    task.getConfiguration(),
                    id,
                    shuffle.sortedFor(id.getTaskID().getId()),
                    getCounter(TaskCounter.REDUCE_INPUT_GROUPS),
                    getCounter(TaskCounter.REDUCE_INPUT_RECORDS),
                    writer,
                    committer,
                    this,
                    sameKey,
                    LongWritable.class,
                    BytesWritable.class)));
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A job names raw classes.
  private <T> T make(Class<?> type) {
    return (T) ReflectionUtils.newInstance(type, job.getConfiguration());
  }

  boolean isDone() {
    return done;
  }

  @Override
  public Counter getCounter(Enum<?> name) {
    return getCounter(name.getDeclaringClass().getSimpleName(), name.name());
  }

  @Override
  public Counter getCounter(String group, String name) {
    return counters.computeIfAbsent(group + ": " + name, key -> new GenericCounter(name, name));
  }

  /** On Hadoop's scale. Only the task's own thread asks. */
  @Override
  public float getProgress() {
    try {
      return reading == null ? 0 : (float) (reading.getProgress() * readingShare);
    } catch (IOException e) {
      return 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 0;
    }
  }

  /** Nothing here takes a silent task for dead. */
  @Override
  public void progress() {}

  @Override
  public void setStatus(String status) {}

  private final class ToShuffle extends RecordWriter<Object, Object> {
    private final ShuffleFile shuffle;
    private final Partitioner<Object, Object> partitioner;

    ToShuffle(ShuffleFile shuffle, Partitioner<Object, Object> partitioner) {
      this.shuffle = shuffle;
      this.partitioner = partitioner;
    }

    @Override
    public void write(Object key, Object parcel) throws IOException {
      shuffle.add(
          partitioner.getPartition(key, parcel, job.getNumReduceTasks()),
          ((LongWritable) key).get(),
          (BytesWritable) parcel);
    }

    @Override
    public void close(TaskAttemptContext unused) {}
  }
}
