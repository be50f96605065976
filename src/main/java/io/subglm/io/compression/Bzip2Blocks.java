package io.subglm.io.compression;

import io.subglm.error.InputException;
import io.subglm.io.file.BulkStream;
import io.subglm.io.file.OpenFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.io.compress.bzip2.CBZip2InputStream;

/**
 * The blocks of a bzip2 file from any offset on. Each is found by its 48-bit marker and given to
 * Hadoop's decoder as a stream of its own. That decoder's block mode is not used, because it takes
 * a truncated file or a failed read for the end of the data.
 */
public final class Bzip2Blocks {
  private static final long BLOCK = 0x314159265359L;
  private static final long END_OF_STREAM = 0x177245385090L;
  private static final long MARKER_MASK = (1L << 48) - 1;

  /** Well above the size of a compressed block, which holds at most 900 kB. */
  private static final int LONGEST_BLOCK = 4 << 20;

  private final OpenFile open;
  private final byte[] chunk = new byte[1 << 16];

  /** The bit at which the next marker starts, or -1 after the last. */
  private long marker;

  private boolean markerIsBlock;

  /** The byte in which the last block's marker starts, and the block's text. */
  public long offset;

  public byte[] text = new byte[0];

  /** Stands before the first block whose marker starts at or after {@code start}. */
  public Bzip2Blocks(OpenFile open, long start) throws IOException {
    this.open = open;
    findMarker(8 * start);
    if (start == 0 && marker != 32) {
      throw open.damaged("bzip2", new IOException("the first block is missing"));
    }
  }

  /** The byte in which the next block starts, or the file's length. */
  public long nextOffset() throws IOException {
    while (marker >= 0 && !markerIsBlock) {
      // A checksum and padding follow, and then the end or another stream's four-byte header.
      long after = (marker + 48 + 32 + 7) / 8;
      findMarker(8 * after);
      if (marker < 0 ? after != open.file.length() : marker != 8 * (after + 4)) {
        throw open.damaged("bzip2", new IOException("a stream ends badly"));
      }
    }
    return marker < 0 ? open.file.length() : marker / 8;
  }

  /** Decodes the next block. False at the end. */
  public boolean next() throws IOException {
    offset = nextOffset();
    long first = marker;
    if (first < 0) {
      return false;
    }
    // A marker can occur by chance inside a block, about once in 20 TB, so a failure has one retry.
    for (int attempt = 0; ; attempt++) {
      findMarker(marker + 48);
      if (marker < 0) {
        throw open.damaged("bzip2", new IOException("the last block has no end"));
      }
      try (InputStream decoder =
          new CBZip2InputStream(new ByteArrayInputStream(asStream(first, marker)))) {
        // Not readAllBytes: it asks for zero bytes, which makes this decoder drop the block's rest.
        ByteArrayOutputStream decoded = new ByteArrayOutputStream();
        decoder.transferTo(decoded);
        text = decoded.toByteArray();
        return true;
      } catch (IOException | RuntimeException e) {
        InputException damage = open.damaged("bzip2", e);
        if (attempt > 0) {
          throw damage;
        }
      }
    }
  }

  /** The text of the current block and of all that follow. */
  public InputStream stream() {
    return new BulkStream() {
      private int served;

      @Override
      protected int readSome(byte[] into, int at, int length) throws IOException {
        while (served == text.length) {
          if (!next()) {
            return -1;
          }
          served = 0;
        }
        int count = Math.min(length, text.length - served);
        System.arraycopy(text, served, into, at, count);
        served += count;
        return count;
      }
    };
  }

  private void findMarker(long fromBit) throws IOException {
    long window = 0;
    long position = fromBit / 8;
    long last = Math.min(open.file.length(), position + LONGEST_BLOCK);
    while (position < last) {
      int count = open.read(position, chunk, 0, chunk.length);
      for (int i = 0; i < count; i++) {
        window = window << 8 | (chunk[i] & 0xFF);
        position++;
        for (int shift = 7; shift >= 0; shift--) {
          long bits = (window >>> shift) & MARKER_MASK;
          if ((bits == BLOCK || bits == END_OF_STREAM) && 8 * position - shift - 48 >= fromBit) {
            marker = 8 * position - shift - 48;
            markerIsBlock = bits == BLOCK;
            return;
          }
        }
      }
    }
    marker = -1;
  }

  /** "h9", the block's bits, the end marker, and the block's checksum as that of the stream. */
  private byte[] asStream(long firstBit, long endBit) throws IOException {
    int bits = (int) (endBit - firstBit);
    int shift = (int) (firstBit & 7);
    byte[] stream = new byte[2 + bits / 8 + 12];
    open.read(firstBit / 8, stream, 2, bits / 8 + 2);
    stream[0] = 'h';
    stream[1] = '9';
    for (int i = 2; i < stream.length - 1; i++) {
      stream[i] = (byte) (stream[i] << shift | (stream[i + 1] & 0xFF) >>> (8 - shift));
    }
    long checksum = 0;
    for (int i = 8; i < 12; i++) {
      checksum = checksum << 8 | (stream[i] & 0xFF);
    }
    putBits(stream, 16 + bits, END_OF_STREAM, 48);
    putBits(stream, 16 + bits + 48, checksum, 32);
    return stream;
  }

  private static void putBits(byte[] bytes, int firstBit, long value, int count) {
    for (int i = 0; i < count; i++) {
      int index = (firstBit + i) >>> 3;
      int mask = 0x80 >>> ((firstBit + i) & 7);
      boolean set = ((value >>> (count - 1 - i)) & 1) == 1;
      bytes[index] = (byte) (set ? bytes[index] | mask : bytes[index] & ~mask);
    }
  }
}
