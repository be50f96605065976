package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Writes each record as a file that its key names: bytes as they are, and other objects serialised.
 * The files get neutral names and a {@link Receipt}, since a committer may change a name, or drop a
 * file whose name begins with an underscore.
 */
public final class NamedFilesOutputFormat extends FileOutputFormat<String, Serializable> {
  /** Content that is too large for memory. It is written once, at the call that hands it over. */
  public interface Streamed extends Serializable {
    void writeTo(OutputStream out) throws IOException, InterruptedException;
  }

  @Override
  public RecordWriter<String, Serializable> getRecordWriter(TaskAttemptContext context)
      throws IOException {
    // The attempt's own folder, so that only the attempt which is committed counts.
    Path folder = getDefaultWorkFile(context, "").getParent();
    FileSystem fs = folder.getFileSystem(context.getConfiguration());
    Receipt receipt = new Receipt(context.getTaskAttemptID());
    return new RecordWriter<>() {
      @Override
      public void write(String name, Serializable content)
          throws IOException, InterruptedException {
        CountingOutputStream out =
            new CountingOutputStream(fs.create(new Path(folder, receipt.nextLabel())));
        try (out) {
          if (content instanceof byte[]) {
            // A local stream copies the whole of each write to native memory.
            IOUtils.writeChunked((byte[]) content, out);
          } else if (content instanceof Streamed) {
            ((Streamed) content).writeTo(out);
          } else {
            Stored.write(content, out);
          }
        }
        receipt.add(name, out.getByteCount());
      }

      @Override
      public void close(TaskAttemptContext unused) throws IOException {
        Stored.write(receipt, fs.create(new Path(folder, receipt.label())));
      }
    };
  }
}
