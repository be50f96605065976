package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Writes each record as a file named by its key: bytes as they are, and other objects serialised.
 */
public final class NamedFilesOutputFormat extends FileOutputFormat<String, Serializable> {
  /** A file in the attempt's own folder, for content that is too large to be one record. */
  public static OutputStream create(TaskInputOutputContext<?, ?, ?, ?> context, String name)
      throws IOException, InterruptedException {
    Path file = new Path(getWorkOutputPath(context), name);
    return file.getFileSystem(context.getConfiguration()).create(file);
  }

  @Override
  public RecordWriter<String, Serializable> getRecordWriter(TaskAttemptContext context)
      throws IOException {
    // The attempt's own folder, so that only the attempt which is committed counts.
    Path folder = getDefaultWorkFile(context, "").getParent();
    FileSystem fs = folder.getFileSystem(context.getConfiguration());
    return new RecordWriter<>() {
      @Override
      public void write(String name, Serializable content) throws IOException {
        try (OutputStream out = fs.create(new Path(folder, name))) {
          if (content instanceof byte[]) {
            out.write((byte[]) content);
          } else {
            Stored.write(content, out);
          }
        }
      }

      @Override
      public void close(TaskAttemptContext unused) {}
    };
  }
}
