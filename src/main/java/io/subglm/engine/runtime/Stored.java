package io.subglm.engine.runtime;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataOutputBuffer;

/** Objects as bytes, for the shuffle and for the files that one job leaves to the next. */
public final class Stored {
  /** Nothing but our own classes and the JDK's collections is ever read back. */
  private static final ObjectInputFilter ALLOWED =
      ObjectInputFilter.Config.createFilter("io.subglm.**;java.lang.*;java.util.*;!*");

  private Stored() {}

  public static BytesWritable toBytes(Serializable value) throws IOException {
    DataOutputBuffer bytes = new DataOutputBuffer();
    writeUnbuffered(value, bytes);
    return new BytesWritable(bytes.getData(), bytes.getLength());
  }

  /** Closes the stream. */
  public static void write(Serializable value, OutputStream target) throws IOException {
    writeUnbuffered(value, new BufferedOutputStream(target, 1 << 16));
  }

  private static void writeUnbuffered(Serializable value, OutputStream target) throws IOException {
    try (ObjectOutputStream out = new BulkOutput(target)) {
      out.writeObject(value);
    }
  }

  private static final class BulkOutput extends ObjectOutputStream {
    BulkOutput(OutputStream target) throws IOException {
      super(target);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      return BulkArray.insteadOf(object);
    }
  }

  public static Object fromBytes(BytesWritable bytes) throws IOException {
    return read(new ByteArrayInputStream(bytes.getBytes(), 0, bytes.getLength()));
  }

  public static <T> T read(Configuration conf, Path file, Class<T> type) throws IOException {
    return type.cast(read(new BufferedInputStream(file.getFileSystem(conf).open(file), 1 << 16)));
  }

  private static Object read(InputStream source) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(source)) {
      in.setObjectInputFilter(ALLOWED);
      return in.readObject();
    } catch (ClassNotFoundException e) {
      IOException foreign =
          new InvalidClassException("a work file was written by another build of subglm");
      foreign.initCause(e);
      throw foreign;
    }
  }
}
