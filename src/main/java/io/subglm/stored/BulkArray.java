package io.subglm.stored;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Stands in for a long array of numbers in a serialised stream. Java's own code takes such an array
 * apart byte by byte, and is slow until it is compiled; this copies it in blocks.
 */
final class BulkArray implements Externalizable {
  private static final long serialVersionUID = 1L;

  /** A shorter array is not worth a further object. */
  private static final int LEAST_LENGTH = 64;

  /** The elements that are copied at a time. */
  private static final int BLOCK = 512;

  /** A double[] or an int[]. */
  private Object array = new double[0];

  /** For Java's serialisation alone. */
  public BulkArray() {}

  /** The stand-in where the object is such an array, and else the object itself. */
  static Object insteadOf(Object object) {
    if (!(object instanceof double[] || object instanceof int[])
        || Array.getLength(object) < LEAST_LENGTH) {
      return object;
    }
    BulkArray standIn = new BulkArray();
    standIn.array = object;
    return standIn;
  }

  @Override
  public void writeExternal(ObjectOutput out) throws IOException {
    int length = Array.getLength(array);
    out.writeBoolean(array instanceof double[]);
    out.writeInt(length);
    byte[] bytes = new byte[bytesOf(Math.min(BLOCK, length))];
    ByteBuffer block = viewOf(bytes);
    for (int from = 0; from < length; from += BLOCK) {
      int count = Math.min(BLOCK, length - from);
      if (array instanceof double[]) {
        block.asDoubleBuffer().put((double[]) array, from, count);
      } else {
        block.asIntBuffer().put((int[]) array, from, count);
      }
      out.write(bytes, 0, bytesOf(count));
    }
  }

  @Override
  public void readExternal(ObjectInput in) throws IOException {
    boolean doubles = in.readBoolean();
    int length = in.readInt();
    ((BoundedInput) in).checkRoomFor((long) length * (doubles ? Double.BYTES : Integer.BYTES));
    array = doubles ? new double[length] : new int[length];
    byte[] bytes = new byte[bytesOf(Math.min(BLOCK, length))];
    ByteBuffer block = viewOf(bytes);
    for (int from = 0; from < length; from += BLOCK) {
      int count = Math.min(BLOCK, length - from);
      in.readFully(bytes, 0, bytesOf(count));
      if (doubles) {
        block.asDoubleBuffer().get((double[]) array, from, count);
      } else {
        block.asIntBuffer().get((int[]) array, from, count);
      }
    }
  }

  /** In the usual processors' order, so that a block is copied as it is. */
  private static ByteBuffer viewOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private int bytesOf(int elements) {
    return elements * (array instanceof double[] ? Double.BYTES : Integer.BYTES);
  }

  private Object readResolve() {
    return array;
  }
}
