package io.subglm.io.file;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The file .NAME.crc that Hadoop writes beside a local file: "crc\0", the size of a chunk, and the
 * CRC-32 of each chunk. Other file systems test their checksums themselves.
 */
final class LocalChecksums implements Closeable {
  private static final int MAGIC = 'c' << 24 | 'r' << 16 | 'c' << 8;
  private static final int HEADER = 8;
  private static final int LARGEST_CHUNK = 1 << 24;

  final File path;

  private final FileChannel data;
  private final long length;
  private final FileChannel sums;
  private final CRC32 checksum = new CRC32();
  private byte[] chunk = new byte[0];

  private LocalChecksums(File path, FileChannel data, long length) throws IOException {
    this.path = path;
    this.data = data;
    this.length = length;
    sums = FileChannel.open(path.toPath());
  }

  /** Null where the file has none. */
  static @Nullable LocalChecksums beside(DataFile file, FileChannel data) throws IOException {
    File own = new File(file.shown());
    File path = new File(own.getParentFile(), "." + own.getName() + ".crc");
    return path.canRead() ? new LocalChecksums(path, data, file.length()) : null;
  }

  /** Comes first. Whether these can be the checksums of a file of this length. */
  boolean fitLength() throws IOException {
    ByteBuffer header = fill(sums, ByteBuffer.allocate(HEADER), 0);
    int size = header.getInt(4);
    if (header.getInt(0) != MAGIC || size <= 0 || size > LARGEST_CHUNK) {
      return false;
    }
    chunk = new byte[size];
    return sums.size() == HEADER + 4 * ((length + size - 1) / size);
  }

  boolean fitLastChunk() throws IOException {
    return length == 0
        || firstFailure(length - 1, fill(data, ByteBuffer.allocate(1), length - 1).array(), 0, 1)
            < 0;
  }

  /** Tests the chunks that some bytes touch. Returns the offset of the first that fails, or -1. */
  long firstFailure(long offset, byte[] bytes, int at, int count) throws IOException {
    long first = offset / chunk.length;
    int chunks = (int) ((offset + count - 1) / chunk.length - first + 1);
    ByteBuffer expected = fill(sums, ByteBuffer.allocate(4 * chunks), HEADER + 4 * first);
    for (int i = 0; i < chunks; i++) {
      long start = (first + i) * chunk.length;
      int size = (int) Math.min(chunk.length, length - start);
      checksum.reset();
      if (start >= offset && start + size <= offset + count) {
        checksum.update(bytes, at + (int) (start - offset), size);
      } else {
        checksum.update(fill(data, ByteBuffer.wrap(chunk, 0, size), start).array(), 0, size);
      }
      if ((int) checksum.getValue() != expected.getInt(4 * i)) {
        return start;
      }
    }
    return -1;
  }

  private static ByteBuffer fill(FileChannel file, ByteBuffer into, long offset)
      throws IOException {
    for (int count = 0; count >= 0 && into.hasRemaining(); ) {
      count = file.read(into, offset + into.position());
    }
    return into;
  }

  @Override
  public void close() throws IOException {
    sums.close();
  }
}
