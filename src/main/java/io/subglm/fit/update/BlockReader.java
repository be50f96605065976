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
import java.util.zip.InflaterInputStream;

/** Reads what a {@link BlockWriter} wrote. No array is made that the bytes left could not fill. */
final class BlockReader {
  private final ByteBuffer in;

  BlockReader(byte[] deflated) {
    try (InputStream inflated = new InflaterInputStream(new ByteArrayInputStream(deflated))) {
      in = ByteBuffer.wrap(inflated.readAllBytes());
    } catch (IOException e) {
      throw new DamagedSketch("a block cannot be inflated", e);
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
    byte[] bytes =
        bytes((long) count * (form == BlockWriter.DOUBLES ? Double.BYTES : Integer.BYTES));
    double[] values = new double[count];
    if (form == BlockWriter.DOUBLES) {
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
      return values;
    }
    for (int i = 0; i < count; i++) {
      int bits = 0;
      for (int rank = 0; rank < Integer.BYTES; rank++) {
        bits |= (bytes[rank * count + i] & 0xFF) << (Byte.SIZE * rank);
      }
      values[i] = form == BlockWriter.INTEGERS ? (double) bits : Float.intBitsToFloat(bits);
    }
    return values;
  }

  void end() {
    check(!in.hasRemaining(), "it holds more than it states");
  }
}
