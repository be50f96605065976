package io.subglm.engine.runtime;

import io.subglm.stored.Frame;
import io.subglm.stored.StoredObjects;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataOutputBuffer;

/** {@link StoredObjects} in Hadoop's shuffle, and in the files that one job leaves to the next. */
public final class Stored {
  private Stored() {}

  public static BytesWritable toBytes(Serializable value) throws IOException {
    DataOutputBuffer bytes = new DataOutputBuffer();
    StoredObjects.write(value, bytes);
    return new BytesWritable(bytes.getData(), bytes.getLength());
  }

  /** Closes the stream. */
  public static void write(Serializable value, OutputStream target) throws IOException {
    StoredObjects.write(value, new BufferedOutputStream(target, 1 << 16));
  }

  public static Object fromBytes(BytesWritable bytes) throws IOException {
    return StoredObjects.read(
        Frame.of("a task's parcel", bytes.getBytes(), bytes.getLength()), Object.class);
  }

  public static <T> T read(Configuration conf, Path file, Class<T> type) throws IOException {
    try (FSDataInputStream in = file.getFileSystem(conf).open(file)) {
      return StoredObjects.read(frameOf(file, in), type);
    }
  }

  /** Checks a file that the caller has opened, and will close. */
  public static Frame frameOf(Path file, FSDataInputStream in) throws IOException {
    return Frame.of(file.toString(), in, () -> in.seek(0));
  }
}
