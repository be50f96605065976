package io.subglm.stored;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * Content whose length and checksum have been checked. The layout, with big-endian numbers:
 *
 * <pre>
 *   4 bytes  the letters SGLM
 *   4 bytes  the version of this layout, 1
 *   n bytes  the content
 *   8 bytes  n
 *   4 bytes  the CRC-32C of the content
 * </pre>
 *
 * The length comes last, since Hadoop's file systems cannot go back in a file that is being
 * written.
 */
public final class Frame {
  private static final int MAGIC = 0x53474C4D;
  private static final int VERSION = 1;
  private static final int HEADER = 2 * Integer.BYTES;
  private static final int TRAILER = Long.BYTES + Integer.BYTES;

  /** A file up to this size is read once. A larger one is read twice, and never held whole. */
  private static final int BUFFER = 1 << 18;

  /** What a message calls the bytes. */
  final String source;

  /** It begins with the content, and goes on into the trailer. */
  final InputStream content;

  /** Of the content, as stated and as counted. */
  final long length;

  /** Takes a stream back to its first byte. */
  public interface Rewind {
    void run() throws IOException;
  }

  private Frame(String source, InputStream content, long length) {
    this.source = source;
    this.content = content;
    this.length = length;
  }

  /** Checks the first {@code size} of these bytes. */
  public static Frame of(String source, byte[] bytes, int size) throws DamagedException {
    checkHeader(source, bytes, size);
    int length = size - HEADER - TRAILER;
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, HEADER, length);
    checkTrailer(source, ByteBuffer.wrap(bytes, size - TRAILER, TRAILER), length, checksum);
    return new Frame(source, new ByteArrayInputStream(bytes, HEADER, length), length);
  }

  /** Checks a whole stream. The caller closes it, once the content has been read. */
  public static Frame of(String source, InputStream in, Rewind rewind) throws IOException {
    byte[] buffer = in.readNBytes(BUFFER);
    if (buffer.length < BUFFER) {
      return of(source, buffer, buffer.length);
    }
    checkHeader(source, buffer, BUFFER);
    CRC32C checksum = new CRC32C();
    long length = 0;
    // The last bytes that have been read may be the trailer, so they are held back each time.
    for (int from = HEADER, end = BUFFER; end > TRAILER; from = 0) {
      checksum.update(buffer, from, end - TRAILER - from);
      length += end - TRAILER - from;
      System.arraycopy(buffer, end - TRAILER, buffer, 0, TRAILER);
      end = TRAILER + in.readNBytes(buffer, TRAILER, BUFFER - TRAILER);
    }
    checkTrailer(source, ByteBuffer.wrap(buffer), length, checksum);
    rewind.run();
    InputStream content = new BufferedInputStream(in, 1 << 16);
    content.readNBytes(HEADER);
    return new Frame(source, content, length);
  }

  private static void checkHeader(String source, byte[] bytes, int size) throws DamagedException {
    ByteBuffer header = ByteBuffer.wrap(bytes);
    if (size < HEADER + TRAILER) {
      throw new DamagedException(source, "it has only " + size + " bytes");
    } else if (header.getInt() != MAGIC) {
      throw new DamagedException(source, "it does not begin as a work file does");
    } else if (header.getInt() != VERSION) {
      throw new DamagedException(source, "its layout is not version " + VERSION);
    }
  }

  private static void checkTrailer(String source, ByteBuffer trailer, long length, CRC32C checksum)
      throws DamagedException {
    if (trailer.getLong() != length) {
      throw new DamagedException(source, "it does not have the length that it states");
    } else if (trailer.getInt() != (int) checksum.getValue()) {
      throw new DamagedException(source, "its checksum is wrong");
    }
  }

  /** Puts a frame round what is written. Closing it ends the frame and closes the target. */
  static final class Output extends FilterOutputStream {
    private final CRC32C checksum = new CRC32C();
    private long length;

    Output(OutputStream target) throws IOException {
      super(target);
      target.write(ByteBuffer.allocate(HEADER).putInt(MAGIC).putInt(VERSION).array());
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      out.write(bytes, from, count);
      checksum.update(bytes, from, count);
      length += count;
    }

    @Override
    public void close() throws IOException {
      try (OutputStream target = out) {
        target.write(
            ByteBuffer.allocate(TRAILER).putLong(length).putInt((int) checksum.getValue()).array());
      }
    }
  }
}
