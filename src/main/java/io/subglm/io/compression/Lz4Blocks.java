package io.subglm.io.compression;

import io.airlift.compress.lz4.Lz4Decompressor;
import io.subglm.io.file.BulkStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/**
 * Hadoop's framing of LZ4: each block is the length of its content, and then chunks that each have
 * their compressed length before them. Hadoop's own codec needs a library that it does not bring.
 */
public final class Lz4Blocks extends BulkStream {
  /** Hadoop writes chunks of 256 kB unless told otherwise. */
  private static final int LARGEST_CHUNK = 64 << 20;

  /** One byte of LZ4 stands for at most this many. */
  private static final int BEST_RATIO = 255;

  private final PushbackInputStream source;
  private final DataInputStream numbers;
  private final Lz4Decompressor decompressor = new Lz4Decompressor();
  private byte[] compressed = new byte[0];
  private byte[] content = new byte[0];
  private int position;
  private int size;
  private int leftInBlock;

  public Lz4Blocks(InputStream bytes) {
    source = new PushbackInputStream(bytes);
    numbers = new DataInputStream(source);
  }

  @Override
  protected int readSome(byte[] into, int at, int length) throws IOException {
    while (position == size) {
      if (leftInBlock != 0) {
        readChunk();
        continue;
      }
      int next = source.read();
      if (next < 0) {
        return -1;
      }
      source.unread(next);
      leftInBlock = numbers.readInt();
    }
    int count = Math.min(length, size - position);
    System.arraycopy(content, position, into, at, count);
    position += count;
    return count;
  }

  private void readChunk() throws IOException {
    int stored = numbers.readInt();
    if (leftInBlock < 0 || stored <= 0 || stored > LARGEST_CHUNK) {
      throw new IOException("a block has an impossible length");
    }
    int room = (int) Math.min(Math.min(leftInBlock, LARGEST_CHUNK), (long) BEST_RATIO * stored);
    compressed = compressed.length < stored ? new byte[stored] : compressed;
    content = content.length < room ? new byte[room] : content;
    numbers.readFully(compressed, 0, stored);
    size = decompressor.decompress(compressed, 0, stored, content, 0, room);
    if (size <= 0) {
      throw new IOException("a chunk is empty");
    }
    position = 0;
    leftInBlock -= size;
  }
}
