package io.subglm.fit.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Reads what a {@link BlockWriter} wrote. No array is made that the bytes left could not fill. */
final class BlockReader {
  private final ByteBuffer in;

  BlockReader(byte[] deflated) {
    Inflater inflater = new Inflater();
    // The stream's own buffer is so small that the calls to zlib would take most of the time.
    try (InputStream inflated =
        new InflaterInputStream(
            new ByteArrayInputStream(deflated), inflater, deflated.length + 1)) {
      in = ByteBuffer.wrap(inflated.readAllBytes());
    } catch (IOException e) {
      throw new DamagedSketch("a block cannot be inflated", e);
    } finally {
      inflater.end();
    }
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new DamagedSketch(otherwise, null);
    }
  }

  private ByteBuffer holding(long bytes) {
    check(bytes >= 0 && bytes <= in.remaining(), "it states more than it holds");
    return in;
  }

  int integer() {
    return holding(Integer.BYTES).getInt();
  }

  double number() {
    return holding(Double.BYTES).getDouble();
  }

  private byte[] bytes(long count) {
    holding(count);
    byte[] bytes = new byte[(int) count];
    in.get(bytes);
    return bytes;
  }

  String text() {
    return new String(bytes(integer()), UTF_8);
  }

  List<String> texts() {
    return list(this::text);
  }

  <T> List<T> list(Supplier<T> item) {
    int count = integer();
    holding(count);
    return Stream.generate(item).limit(count).collect(Collectors.toList());
  }

  <T> Map<String, T> map(Supplier<T> value) {
    Map<String, T> entries = new LinkedHashMap<>();
    list(() -> Map.entry(text(), value.get()))
        .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    return entries;
  }

  double[] numbers() {
    int count = integer();
    int form = holding(1).get();
    check(
        form >= BlockWriter.DOUBLES && form <= BlockWriter.INTEGERS,
        "an array has an unknown form");
    long length = (long) count * (form == BlockWriter.DOUBLES ? Double.BYTES : Integer.BYTES);
    int first = holding(length).position();
    double[] values = new double[count];
    if (form == BlockWriter.DOUBLES) {
      in.asDoubleBuffer().get(values);
    } else {
      joinBytes(in.array(), first, form == BlockWriter.INTEGERS, values);
    }
    in.position(first + (int) length);
    return values;
  }

  /** The lowest bytes of all values come first, and so on. */
  private static void joinBytes(byte[] bytes, int first, boolean integers, double[] values) {
    int count = values.length;
    for (int i = 0; i < count; i++) {
      int at = first + i;
      int bits =
          (bytes[at] & 0xFF)
              | (bytes[at + count] & 0xFF) << 8
              | (bytes[at + 2 * count] & 0xFF) << 16
              | bytes[at + 3 * count] << 24;
      values[i] = integers ? (double) bits : Float.intBitsToFloat(bits);
    }
  }

  void end() {
    check(!in.hasRemaining(), "it holds more than it states");
  }
}
