package io.subglm.engine.job;

import static java.util.Objects.requireNonNull;

import io.subglm.engine.runtime.Stored;
import io.subglm.stored.Records;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.CombineFileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.CombineFileSplit;
import org.jspecify.annotations.Nullable;

/** Reads a stage that {@link ParcelOutputFormat} has written. */
public final class ParcelInputFormat extends CombineFileInputFormat<LongWritable, BytesWritable> {
  /** Hadoop's own listing takes the folder's name for a glob. */
  @Override
  protected List<FileStatus> listStatus(JobContext job) throws IOException {
    Path stage = getInputPaths(job)[0];
    return Arrays.asList(
        stage
            .getFileSystem(job.getConfiguration())
            .listStatus(stage, path -> path.getName().startsWith("part-")));
  }

  /** A file is checked as a whole. */
  @Override
  protected boolean isSplitable(JobContext job, Path file) {
    return false;
  }

  @Override
  public RecordReader<LongWritable, BytesWritable> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    return new Reader(((CombineFileSplit) split).getPaths(), context.getConfiguration());
  }

  private static final class Reader extends RecordReader<LongWritable, BytesWritable> {
    private final Path[] files;
    private final Configuration conf;
    private int opened;
    private @Nullable FSDataInputStream in;
    private @Nullable Records records;

    Reader(Path[] files, Configuration conf) {
      this.files = files;
      this.conf = conf;
    }

    @Override
    public void initialize(InputSplit split, TaskAttemptContext context) {}

    @Override
    public boolean nextKeyValue() throws IOException {
      while (records == null || !records.next()) {
        if (opened == files.length) {
          return false;
        }
        close();
        Path file = files[opened++];
        in = file.getFileSystem(conf).open(file);
        records = new Records(Stored.frameOf(file, in));
      }
      return true;
    }

    @Override
    public LongWritable getCurrentKey() {
      return new LongWritable(requireNonNull(records).key());
    }

    @Override
    public BytesWritable getCurrentValue() {
      return new BytesWritable(requireNonNull(records).bytes());
    }

    @Override
    public float getProgress() {
      return opened / (files.length + 1f);
    }

    @Override
    public void close() throws IOException {
      if (in != null) {
        in.close();
      }
    }
  }
}
