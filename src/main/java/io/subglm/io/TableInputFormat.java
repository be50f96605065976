package io.subglm.io;

import static java.util.Objects.requireNonNull;

import io.subglm.io.file.ReadPlan;
import io.subglm.stored.Frame;
import io.subglm.stored.StoredObjects;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** Gives a mapper the rows of a {@link Table} in batches. One batch is reused throughout a task. */
public final class TableInputFormat extends InputFormat<NullWritable, RowBatch> {
  private static final String PLAN_KEY = "subglm.input.plan";
  private static final String SCHEMAS_KEY = "subglm.input.schemas";
  private static final String TABLE_KEY = "subglm.input.table";

  /**
   * Hadoop asks for splits in the JVM that submits the job, so the table with its long list of
   * files waits here, for as long as its job is in use, and job.xml holds only a key to it.
   */
  private static final Map<Job, Table> TABLES = new WeakHashMap<>();

  private static long configured;

  /** Makes the job read these columns of the table. It must be submitted from this JVM. */
  public static void configure(
      Job job, Table table, List<Column> columns, @Nullable RowFilter filter) {

    job.setInputFormatClass(TableInputFormat.class);
    put(job, PLAN_KEY, table.plan(columns, filter));
    put(job, SCHEMAS_KEY, table.schemas);
    synchronized (TABLES) {
      job.getConfiguration().setLong(TABLE_KEY, ++configured);
      TABLES.put(job, table);
    }
  }

  /** The number of map tasks that a job with this configuration will have. */
  public static int countSplits(Configuration conf, Table table, @Nullable RowFilter filter) {
    return SplitPlanner.plan(conf, table, filter).size();
  }

  @Override
  public List<InputSplit> getSplits(JobContext context) throws IOException {
    Configuration conf = context.getConfiguration();
    synchronized (TABLES) {
      for (Map.Entry<Job, Table> entry : TABLES.entrySet()) {
        if (entry.getKey().getConfiguration().getLong(TABLE_KEY, 0)
            == conf.getLong(TABLE_KEY, -1)) {
          return new ArrayList<>(
              SplitPlanner.plan(
                  conf, entry.getValue(), get(conf, PLAN_KEY, ReadPlan.class).filter));
        }
      }
    }
    throw new IllegalStateException("TableInputFormat.configure was not called in this JVM");
  }

  @Override
  public RecordReader<NullWritable, RowBatch> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    return new BatchReader();
  }

  private static void put(Job job, String key, Serializable value) {
    job.getConfiguration()
        .set(key, Base64.getEncoder().encodeToString(StoredObjects.toBytes(value)));
  }

  private static <T> T get(Configuration conf, String key, Class<T> type) throws IOException {
    byte[] bytes = Base64.getDecoder().decode(conf.get(key));
    return StoredObjects.read(Frame.of("the job's key " + key, bytes, bytes.length), type);
  }

  private static final class BatchReader extends RecordReader<NullWritable, RowBatch> {
    private @Nullable PieceReader reader;
    private @Nullable RowBatch batch;

    @Override
    public void initialize(InputSplit split, TaskAttemptContext context) throws IOException {
      Configuration conf = context.getConfiguration();
      ReadPlan plan = get(conf, PLAN_KEY, ReadPlan.class);
      reader =
          new PieceReader(
              conf, plan, get(conf, SCHEMAS_KEY, Schemas.class), ((TableSplit) split).pieces);
      batch = new RowBatch(plan.columns);
    }

    @Override
    public boolean nextKeyValue() throws IOException {
      return requireNonNull(reader).next(getCurrentValue());
    }

    @Override
    public NullWritable getCurrentKey() {
      return NullWritable.get();
    }

    @Override
    public RowBatch getCurrentValue() {
      return requireNonNull(batch);
    }

    @Override
    public float getProgress() {
      return reader == null ? 0 : reader.progress();
    }

    @Override
    public void close() throws IOException {
      if (reader != null) {
        reader.close();
      }
    }
  }
}
