package io.subglm.engine.job;

import io.subglm.stored.Records;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Writes a reducer's parcels as {@link Records}. A reader of Hadoop's sequence files would believe
 * any length.
 */
public final class ParcelOutputFormat extends FileOutputFormat<LongWritable, BytesWritable> {
  @Override
  public RecordWriter<LongWritable, BytesWritable> getRecordWriter(TaskAttemptContext context)
      throws IOException {
    Path file = getDefaultWorkFile(context, "");
    Records.Writer records =
        new Records.Writer(file.getFileSystem(context.getConfiguration()).create(file));
    return new RecordWriter<>() {
      @Override
      public void write(LongWritable key, BytesWritable parcel) throws IOException {
        records.add(key.get(), parcel.getBytes(), parcel.getLength());
      }

      @Override
      public void close(TaskAttemptContext unused) throws IOException {
        records.close();
      }
    };
  }
}
