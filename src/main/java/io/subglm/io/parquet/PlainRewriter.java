package io.subglm.io.parquet;

import io.subglm.table.convert.ByteWords;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.format.Encoding;

/** Rewrites a page's values from Parquet's delta and byte-stream encodings as PLAIN. */
final class PlainRewriter {
  private final byte[] page;
  private final int end;
  private final int mostValues;
  private int at;

  PlainRewriter(byte[] page, int from, int to, int mostValues) {
    this.page = page;
    this.mostValues = mostValues;
    at = from;
    end = to;
  }

  /**
   * The values, padded.
   *
   * @param width the bytes of each value, or 0 where each carries its length
   */
  byte[] rewrite(Encoding encoding, int width) throws IOException {
    switch (encoding) {
      case BYTE_STREAM_SPLIT:
        return joinStreams(width);
      case DELTA_BINARY_PACKED:
        long[] values = deltas();
        byte[] plain = allocate((long) values.length * width);
        ByteBuffer view = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
        // A four-byte value's upper half is overwritten by the next value.
        for (int i = 0; i < values.length; i++) {
          view.putLong(i * width, values[i]);
        }
        return plain;
      case DELTA_LENGTH_BYTE_ARRAY:
        long[] lengths = deltas();
        return strings(new long[lengths.length], lengths, width);
      case DELTA_BYTE_ARRAY:
        return strings(deltas(), deltas(), width);
      default:
        throw new IOException("unknown encoding " + encoding);
    }
  }

  private byte[] joinStreams(int width) {
    int count = (end - at) / width;
    byte[] plain = allocate(end - at);
    for (int stream = 0; stream < width; stream++) {
      for (int i = 0; i < count; i++) {
        plain[i * width + stream] = page[at++];
      }
    }
    return plain;
  }

  /** Each string is a prefix of the one before, and a suffix from the page. */
  private byte[] strings(long[] prefixes, long[] suffixes, int width) {
    long size = 0;
    for (int i = 0; i < suffixes.length; i++) {
      size += (long) (int) prefixes[i] + (int) suffixes[i] + (width == 0 ? 4 : 0);
    }
    byte[] bytes = allocate(size);
    ByteBuffer plain = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int previous = 0;
    for (int i = 0; i < suffixes.length; i++) {
      if (width == 0) {
        plain.putInt((int) (prefixes[i] + suffixes[i]));
      }
      int start = plain.position();
      plain.put(bytes, previous, (int) prefixes[i]).put(page, at, (int) suffixes[i]);
      at += (int) suffixes[i];
      previous = start;
    }
    return bytes;
  }

  /** Blocks of differences above their minimum, bit-packed in miniblocks of their own widths. */
  private long[] deltas() throws IOException {
    long blockSize = varint();
    int miniblocks = (int) varint();
    long count = varint();
    long value = zigzag();
    if (count < 0 || count > mostValues || miniblocks <= 0 || blockSize < miniblocks) {
      throw new IOException("a delta header is wrong");
    }
    long miniblockSize = blockSize / miniblocks;
    long[] values = new long[(int) count];
    int done = 0;
    if (count > 0) {
      values[done++] = value;
    }
    while (done < count) {
      long least = zigzag();
      int widths = at;
      at += miniblocks;
      for (int miniblock = 0; miniblock < miniblocks && done < count; miniblock++) {
        int width = page[widths + miniblock];
        for (long i = 0; i < miniblockSize && done < count; i++) {
          value += least + bits(8L * at + i * width, width);
          values[done++] = value;
        }
        at += (int) (miniblockSize * width / 8);
      }
    }
    return values;
  }

  private long bits(long first, int width) {
    int index = (int) (first >>> 3);
    int shift = (int) (first & 7);
    long word = ByteWords.word(page, index) >>> shift;
    if (shift + width > 64) {
      word |= (long) page[index + 8] << (64 - shift);
    }
    return width == 64 ? word : word & ((1L << width) - 1);
  }

  private long varint() {
    long value = 0;
    int shift = 0;
    do {
      value |= (page[at] & 0x7FL) << shift;
      shift += 7;
    } while (page[at++] < 0);
    return value;
  }

  private long zigzag() {
    long folded = varint();
    return (folded >>> 1) ^ -(folded & 1);
  }

  private static byte[] allocate(long size) {
    return new byte[Math.toIntExact(size + ByteWords.PADDING)];
  }
}
