package io.subglm.io.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file at any offset, up to the length that was listed. Local files bypass Hadoop's
 * checksum layer, which costs a copy of every byte and several look-ups for every file; see {@link
 * #verifyChecksums}.
 */
public final class OpenFile implements Closeable {
  public final DataFile file;

  private final @Nullable FileChannel local;
  private final @Nullable FSDataInputStream remote;
  private @Nullable String signature;
  private @Nullable LocalChecksums checksums;
  private long reached;

  public OpenFile(Configuration conf, DataFile file) throws IOException {
    this.file = file;
    try {
      if (file.isLocal()) {
        local = FileChannel.open(Paths.get(file.shown()));
        remote = null;
      } else {
        Path path = new Path(file.path());
        local = null;
        remote = path.getFileSystem(conf).open(path);
      }
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new InputException(file.shown() + " was removed after the input was listed", e);
    } catch (AccessDeniedException e) {
      throw new IOException(file.shown() + " cannot be read: permission denied", e);
    }
  }

  /**
   * Tests all later reads of a local file against the checksums beside it. Those of an earlier
   * version of the file cannot be tested, and the result is then a caution.
   *
   * @param editable whether people edit such files, which shifts the bytes up to the last
   */
  public Optional<String> verifyChecksums(boolean editable) throws IOException {
    LocalChecksums found = local == null ? null : LocalChecksums.beside(file, local);
    checksums = found;
    if (found == null || (found.fitLength() && (!editable || found.fitLastChunk()))) {
      return Optional.empty();
    }
    checksums = null;
    found.close();
    return Optional.of(
        file.shown()
            + " does not match its checksum file, so it was changed or damaged after it was"
            + " written. If the change was meant, delete "
            + found.path
            + ".");
  }

  /** The offset after the last read, as a measure of progress. */
  public long reached() {
    return reached;
  }

  /** Reads {@code length} bytes, or all that lie before the end, and returns how many. */
  public int read(long offset, byte[] into, int at, int length) throws StorageFailure {
    int wanted = (int) Math.max(0, Math.min(length, file.length() - offset));
    try {
      for (int done = 0; done < wanted; ) {
        int count = readSome(offset + done, into, at + done, wanted - done);
        if (count < 0) {
          throw new InputException(file.shown() + " became shorter after the input was listed");
        }
        done += count;
      }
      LocalChecksums sums = checksums;
      long failure = sums == null || wanted == 0 ? -1 : sums.firstFailure(offset, into, at, wanted);
      if (sums != null && failure >= 0) {
        throw new InputException(
            file.shown()
                + " is truncated or damaged: it fails its checksum near byte "
                + failure
                + ". If it was changed on purpose, delete "
                + sums.path);
      }
    } catch (ChecksumException e) {
      throw new InputException(
          file.shown() + " is damaged: it fails its checksum near byte " + e.getPos(), e);
    } catch (IOException e) {
      throw new StorageFailure(file, e);
    }
    reached = offset + wanted;
    return wanted;
  }

  private int readSome(long offset, byte[] into, int at, int length) throws IOException {
    if (local != null) {
      // The channel copies through a native buffer of the same size, which it keeps.
      return local.read(ByteBuffer.wrap(into, at, Math.min(length, 1 << 18)), offset);
    }
    if (requireNonNull(remote).getPos() != offset) {
      remote.seek(offset);
    }
    return remote.read(into, at, length);
  }

  /** A few bytes, one character each, to compare with a signature. */
  public String peek(long offset, int length) throws StorageFailure {
    byte[] bytes = new byte[length];
    return new String(bytes, 0, read(Math.max(0, offset), bytes, 0, length), ISO_8859_1);
  }

  /** The first bytes, which show the format. */
  public String signature() throws StorageFailure {
    if (signature == null) {
      signature = peek(0, 16);
    }
    return signature;
  }

  /** The bytes from an offset on, unbuffered. Closing the stream leaves the file open. */
  public InputStream from(long start) {
    return new BulkStream() {
      private long offset = start;

      @Override
      protected int readSome(byte[] into, int at, int length) throws IOException {
        int count = OpenFile.this.read(offset, into, at, length);
        offset += count;
        return count == 0 ? -1 : count;
      }

      @Override
      public long skip(long count) {
        long passed = Math.max(0, Math.min(count, file.length() - offset));
        offset += passed;
        return passed;
      }
    };
  }

  /** The error for a decoder's exception, unless that came from the file system or is ours. */
  public InputException damaged(String format, Throwable cause) throws StorageFailure {
    for (Throwable link = cause; link != null; link = link.getCause()) {
      if (link instanceof StorageFailure) {
        throw (StorageFailure) link;
      }
      if (link instanceof InputException) {
        return (InputException) link;
      }
    }
    if (cause instanceof LinkageError) {
      return new InputException(
          file.shown() + " needs a library that is not installed: " + cause.getMessage(), cause);
    }
    return new InputException(
        file.shown() + " is truncated or damaged: it cannot be read as " + format, cause);
  }

  @Override
  public void close() throws IOException {
    if (checksums != null) {
      checksums.close();
    }
    (local != null ? local : requireNonNull(remote)).close();
  }

  /** The file system failed, as opposed to a decoder that met bad bytes. */
  static final class StorageFailure extends IOException {
    private static final long serialVersionUID = 1L;

    StorageFailure(DataFile file, IOException cause) {
      super("cannot read " + file.shown() + ": " + cause.getMessage(), cause);
    }
  }
}
