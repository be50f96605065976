package io.subglm.fit.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Writes the values of one compressed block. {@link SketchFile} has their layout. */
final class BlockWriter {
  /** How an array of numbers is held: the narrowest form that keeps every bit. */
  static final int DOUBLES = 0;

  static final int FLOATS = 1;
  static final int INTEGERS = 2;

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 12);

  private ByteBuffer room(int more) {
    if (bytes.remaining() < more) {
      bytes =
          ByteBuffer.allocate(Math.addExact(bytes.capacity(), Math.max(bytes.capacity(), more)))
              .put(bytes.flip());
    }
    return bytes;
  }

  void integer(int value) {
    room(Integer.BYTES).putInt(value);
  }

  void number(double value) {
    room(Double.BYTES).putDouble(value);
  }

  void text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    integer(encoded.length);
    room(encoded.length).put(encoded);
  }

  void texts(List<String> values) {
    list(values, this::text);
  }

  <T> void list(Collection<T> items, Consumer<T> item) {
    integer(items.size());
    items.forEach(item);
  }

  <T> void map(Map<String, T> entries, Consumer<T> value) {
    list(
        entries.entrySet(),
        entry -> {
          text(entry.getKey());
          value.accept(entry.getValue());
        });
  }

  void numbers(double[] values) {
    boolean whole = true;
    boolean narrow = true;
    for (double value : values) {
      whole &= Double.compare((int) value, value) == 0;
      narrow &= Double.compare((float) value, value) == 0;
    }
    integer(values.length);
    ByteBuffer out =
        room(1 + Double.BYTES * values.length)
            .put((byte) (whole ? INTEGERS : narrow ? FLOATS : DOUBLES));
    if (!whole && !narrow) {
      out.asDoubleBuffer().put(values);
      out.position(out.position() + Double.BYTES * values.length);
      return;
    }
    // Bytes of the same rank are alike, and compress best side by side.
    byte[] planes = new byte[Integer.BYTES * values.length];
    for (int i = 0; i < values.length; i++) {
      int bits = whole ? (int) values[i] : Float.floatToIntBits((float) values[i]);
      for (int rank = 0; rank < Integer.BYTES; rank++) {
        planes[rank * values.length + i] = (byte) (bits >> (Byte.SIZE * rank));
      }
    }
    out.put(planes);
  }

  byte[] deflated() {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 14)) {
      out.write(bytes.array(), 0, bytes.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }
}
