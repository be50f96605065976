package io.subglm.stored;

import io.subglm.step.Heap;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UTFDataFormatException;
import java.io.UncheckedIOException;

/**
 * One object in a {@link Frame}. The encoding is Java's, within the limits of {@link BoundedInput}.
 */
public final class StoredObjects {
  private StoredObjects() {}

  /** Closes the stream. */
  public static void write(Serializable value, OutputStream target) throws IOException {
    try (ObjectOutputStream out = new Output(new Frame.Output(target))) {
      out.writeObject(value);
    }
  }

  public static byte[] toBytes(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(value, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T read(Frame frame, Class<T> type) throws IOException {
    BoundedInput in = null;
    try {
      in = new BoundedInput(frame);
      Object value = in.readObject();
      if (!type.isInstance(value)) {
        throw new DamagedException(frame.source, "it holds no " + type.getSimpleName());
      }
      return type.cast(value);
    } catch (ObjectStreamException
        | EOFException
        | UTFDataFormatException
        | ClassNotFoundException
        | RuntimeException e) {
      if (e instanceof RuntimeException && Heap.ranOut(e)) {
        throw (RuntimeException) e;
      }
      IOException damaged =
          new DamagedException(
              frame.source,
              in == null || in.refusal.isEmpty()
                  ? "it cannot be decoded (" + e.getMessage() + ")"
                  : in.refusal);
      damaged.initCause(e);
      throw damaged;
    }
  }

  private static final class Output extends ObjectOutputStream {
    Output(OutputStream target) throws IOException {
      super(target);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      return BulkArray.insteadOf(object);
    }

    /**
     * A class that could not be read back is our own mistake, so it is named where it is written.
     */
    @Override
    protected void annotateClass(Class<?> type) {
      if (!StoredClasses.admits(type)) {
        throw new IllegalArgumentException(type.getName() + " is not among the StoredClasses");
      }
    }
  }
}
