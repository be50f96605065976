package io.subglm.engine.mapreduce;

import io.subglm.engine.job.NamedFilesOutputFormat;
import io.subglm.engine.job.TaskFaults;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.runtime.Stored;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.RawComparator;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableComparator;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.mapred.RawKeyValueIterator;
import org.apache.hadoop.mapreduce.Counter;
import org.apache.hadoop.mapreduce.Counters;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskCounter;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.lib.map.WrappedMapper;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.reduce.WrappedReducer;
import org.apache.hadoop.mapreduce.task.MapContextImpl;
import org.apache.hadoop.mapreduce.task.ReduceContextImpl;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.Progress;

/**
 * Drives one mapper or reducer with given records, in the manner of MRUnit. The task gets Hadoop's
 * own context classes, so a reducer's keys and values are reused between records as in a real job.
 */
final class TaskDriver {
  final Configuration conf;

  private final Path folder;

  /** What a task has written and counted. */
  static final class Output<K, V> extends RecordWriter<K, V> {
    final List<Map.Entry<K, V>> records = new ArrayList<>();
    final Counters counters = new Counters();

    /** Where the files are that the task has streamed. */
    java.nio.file.Path files;

    @Override
    public void write(K key, V value) throws IOException, InterruptedException {
      if (value instanceof NamedFilesOutputFormat.Streamed) {
        try (OutputStream out =
            Files.newOutputStream(Files.createDirectories(files).resolve(key.toString()))) {
          ((NamedFilesOutputFormat.Streamed) value).writeTo(out);
        }
        return;
      }
      records.add(Map.entry(copyOf(key), copyOf(value)));
    }

    @Override
    public void close(TaskAttemptContext context) {}

    V valueOf(K key) {
      return records.stream()
          .filter(record -> record.getKey().equals(key))
          .findFirst()
          .orElseThrow()
          .getValue();
    }

    long counter(String name) {
      return counters.findCounter("subglm", name).getValue();
    }

    @SuppressWarnings("unchecked") // Each copy has its original's class.
    private static <T> T copyOf(T value) {
      if (value instanceof BytesWritable) {
        return (T) new BytesWritable(((BytesWritable) value).copyBytes());
      }
      return value instanceof LongWritable
          ? (T) new LongWritable(((LongWritable) value).get())
          : value;
    }
  }

  TaskDriver(Configuration base, java.nio.file.Path folder) {
    conf = new Configuration(base);
    this.folder = new Path(folder.toUri());
    conf.set(TaskFaults.FOLDER, new Path(this.folder, "faults").toString());
  }

  <T extends Serializable> TaskDriver with(SideFile<T> file, T content) throws IOException {
    Path path = new Path(folder, file.name);
    Stored.write(content, path.getFileSystem(conf).create(path));
    conf.set(file.key(), path.toString());
    return this;
  }

  TaskDriver withReducers(int count) {
    conf.setInt(MRJobConfig.NUM_REDUCES, count);
    return this;
  }

  /** Runs map task number {@code task}. */
  <A, B, K, V> Output<K, V> map(Mapper<A, B, K, V> mapper, int task, List<Map.Entry<A, B>> records)
      throws IOException, InterruptedException {
    TaskAttemptID attempt = new TaskAttemptID("test", 1, TaskType.MAP, task, 0);
    Output<K, V> output = new Output<>();
    mapper.run(
        new WrappedMapper<A, B, K, V>()
            .getMapContext(
                new MapContextImpl<>(
                    conf,
                    attempt,
                    new Reader<>(records),
                    output,
                    committer(attempt, output),
                    new Reporter(output.counters),
                    null)));
    return output;
  }

  /** Sorts the records by key, as the shuffle does, and runs reduce task number {@code task}. */
  <K, V> Output<K, V> reduce(
      Reducer<LongWritable, BytesWritable, K, V> reducer,
      int task,
      List<Map.Entry<LongWritable, BytesWritable>> records)
      throws IOException, InterruptedException {
    TaskAttemptID attempt = new TaskAttemptID("test", 1, TaskType.REDUCE, task, 0);
    Output<K, V> output = new Output<>();
    @SuppressWarnings("unchecked") // Hadoop's comparators are raw.
    RawComparator<LongWritable> order = WritableComparator.get(LongWritable.class);
    reducer.run(
        new WrappedReducer<LongWritable, BytesWritable, K, V>()
            .getReducerContext(
                new ReduceContextImpl<>(
                    conf,
                    attempt,
                    new Shuffled(records),
                    output.counters.findCounter(TaskCounter.REDUCE_INPUT_GROUPS),
                    output.counters.findCounter(TaskCounter.REDUCE_INPUT_RECORDS),
                    output,
                    committer(attempt, output),
                    new Reporter(output.counters),
                    order,
                    LongWritable.class,
                    BytesWritable.class)));
    return output;
  }

  private FileOutputCommitter committer(TaskAttemptID attempt, Output<?, ?> output)
      throws IOException {
    FileOutputCommitter committer =
        new FileOutputCommitter(
            new Path(folder, "output"), new TaskAttemptContextImpl(conf, attempt));
    output.files = new File(committer.getWorkPath().toUri().getPath()).toPath();
    return committer;
  }

  private static final class Reporter extends TaskAttemptContextImpl.DummyReporter {
    private final Counters counters;

    Reporter(Counters counters) {
      this.counters = counters;
    }

    @Override
    public Counter getCounter(Enum<?> name) {
      return counters.findCounter(name);
    }

    @Override
    public Counter getCounter(String group, String name) {
      return counters.findCounter(group, name);
    }
  }

  private static final class Reader<K, V> extends RecordReader<K, V> {
    private final Iterator<Map.Entry<K, V>> records;
    private Map.Entry<K, V> current;

    Reader(List<Map.Entry<K, V>> records) {
      this.records = records.iterator();
    }

    @Override
    public void initialize(InputSplit split, TaskAttemptContext context) {}

    @Override
    public boolean nextKeyValue() {
      current = records.hasNext() ? records.next() : null;
      return current != null;
    }

    @Override
    public K getCurrentKey() {
      return current.getKey();
    }

    @Override
    public V getCurrentValue() {
      return current.getValue();
    }

    @Override
    public float getProgress() {
      return 0;
    }

    @Override
    public void close() {}
  }

  private static final class Shuffled implements RawKeyValueIterator {
    private final Reader<LongWritable, BytesWritable> sorted;

    Shuffled(List<Map.Entry<LongWritable, BytesWritable>> records) {
      List<Map.Entry<LongWritable, BytesWritable>> copy = new ArrayList<>(records);
      copy.sort(Map.Entry.comparingByKey());
      sorted = new Reader<>(copy);
    }

    @Override
    public boolean next() {
      return sorted.nextKeyValue();
    }

    @Override
    public DataInputBuffer getKey() {
      return bytesOf(sorted.getCurrentKey());
    }

    @Override
    public DataInputBuffer getValue() {
      return bytesOf(sorted.getCurrentValue());
    }

    @Override
    public Progress getProgress() {
      return new Progress();
    }

    @Override
    public void close() {}

    private static DataInputBuffer bytesOf(Writable value) {
      byte[] bytes = WritableUtils.toByteArray(value);
      DataInputBuffer buffer = new DataInputBuffer();
      buffer.reset(bytes, bytes.length);
      return buffer;
    }
  }
}
