package io.subglm.io.parquet;

import io.subglm.table.convert.ByteWords;
import java.io.IOException;
import java.util.Arrays;

/** Parquet's hybrid of repeated and bit-packed runs, for levels and dictionary indexes. */
final class RunDecoder {
  private byte[] bytes = new byte[0];
  private int at;
  private int end;
  private int width;
  private long left;
  private boolean packed;
  private long repeated;
  private long bit;

  /** The array must be padded. */
  void start(byte[] page, int from, int to, int bitWidth) throws IOException {
    if (bitWidth < 0 || bitWidth > 32) {
      throw new IOException("runs have a bit width of " + bitWidth);
    }
    bytes = page;
    at = from;
    end = to;
    width = bitWidth;
    left = 0;
  }

  /** Passes the next values if a single run says that they all equal this one. */
  boolean skipRunOf(int value, int count) throws IOException {
    if (left == 0) {
      nextRun();
    }
    boolean same = !packed && repeated == value && left >= count;
    left -= same ? count : 0;
    return same;
  }

  void read(long[] values, int count) throws IOException {
    for (int done = 0; done < count; ) {
      if (left == 0) {
        nextRun();
      }
      int stop = done + (int) Math.min(left, count - done);
      if (packed) {
        unpack(values, done, stop);
      } else {
        Arrays.fill(values, done, stop, repeated);
      }
      left -= stop - done;
      done = stop;
    }
  }

  /** Passes over values without unpacking them. */
  void skip(int count) throws IOException {
    for (long wanted = count; wanted > 0; ) {
      if (left == 0) {
        nextRun();
      }
      long passed = Math.min(left, wanted);
      bit += passed * width;
      left -= passed;
      wanted -= passed;
    }
  }

  private void unpack(long[] values, int from, int to) throws IOException {
    byte[] page = bytes;
    int bits = width;
    long mask = (1L << bits) - 1;
    long next = bit;
    int i = from;
    // A word from any bit on has at least 57 bits.
    for (; bits <= 14 && i < to - 3; i += 4, next += 4L * bits) {
      long word = ByteWords.word(page, (int) (next >>> 3)) >>> (next & 7);
      values[i] = word & mask;
      values[i + 1] = (word >>>= bits) & mask;
      values[i + 2] = (word >>>= bits) & mask;
      values[i + 3] = (word >>> bits) & mask;
    }
    for (; i < to; i++, next += bits) {
      values[i] = (ByteWords.word(page, (int) (next >>> 3)) >>> (next & 7)) & mask;
    }
    bit = next;
    if (bit > 8L * end) {
      throw new IOException("a run passes the end of its page");
    }
  }

  private void nextRun() throws IOException {
    if (at >= end) {
      throw new IOException("a page has too few values");
    }
    long header = 0;
    int shift = 0;
    do {
      header |= (bytes[at] & 0x7FL) << shift;
      shift += 7;
    } while (bytes[at++] < 0 && shift < 35);
    packed = (header & 1) == 1;
    if (packed) {
      left = 8 * (header >>> 1);
      bit = 8L * at;
      at = (int) Math.min(end, at + (header >>> 1) * width);
    } else {
      left = header >>> 1;
      repeated = 0;
      for (int low = 0; low < width; low += 8) {
        repeated |= (bytes[at++] & 0xFFL) << low;
      }
    }
  }
}
