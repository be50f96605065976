package io.subglm.stored;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Many records in one {@link Frame}, read one at a time. Each is a key of 8 bytes, a size of 4, and
 * that many bytes.
 */
public final class Records {
  private static final int HEAD = Long.BYTES + Integer.BYTES;

  private final Frame frame;
  private final DataInputStream in;
  private long left;
  private long key;
  private byte[] bytes = new byte[0];

  public Records(Frame frame) {
    this.frame = frame;
    in = new DataInputStream(frame.content);
    left = frame.length;
  }

  /** Goes to the next record, and says if there is one. */
  public boolean next() throws IOException {
    if (left == 0) {
      return false;
    } else if (left < HEAD) {
      throw new DamagedException(frame.source, "it ends within a record");
    }
    key = in.readLong();
    int size = in.readInt();
    left -= (long) HEAD + size;
    if (size < 0 || left < 0) {
      throw new DamagedException(frame.source, "a record states more bytes than are left");
    }
    bytes = new byte[size];
    in.readFully(bytes);
    return true;
  }

  public long key() {
    return key;
  }

  /** They are the caller's to keep. */
  public byte[] bytes() {
    return bytes;
  }

  /** Closing it ends the frame and closes the target. */
  public static final class Writer implements Closeable {
    private final DataOutputStream out;

    public Writer(OutputStream target) throws IOException {
      out = new DataOutputStream(new BufferedOutputStream(new Frame.Output(target)));
    }

    /** Adds the first {@code size} of these bytes. */
    public void add(long key, byte[] bytes, int size) throws IOException {
      out.writeLong(key);
      out.writeInt(size);
      out.write(bytes, 0, size);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
