package io.subglm.io;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.update.FileStamp;
import io.subglm.io.file.Parallel;
import io.subglm.io.snapshot.Deletion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;

/** Tells whether a file still has the rows that an earlier fit read from it. */
public final class FileStamps {
  /**
   * A checksum of this many local bytes takes a few seconds. More are known by their times alone.
   */
  private static final long MOST_CHECKSUMMED = 8L << 30;

  private FileStamps() {}

  /** From the listing, without opening the file. */
  public static FileStamp of(InputFile file) {
    return new FileStamp(
        file.relativeName(),
        file.length(),
        entryOf(file),
        file.modificationTime() + changeTimeOf(file),
        "");
  }

  static String entryOf(InputFile file) {
    return file.path() + "\n" + rowsOf(file);
  }

  /** What decides its rows beside its bytes. */
  private static String rowsOf(InputFile file) {
    return Stream.of(
            Stream.of(Long.toString(file.length())),
            new TreeMap<>(file.partitions())
                .entrySet().stream().map(key -> key.getKey() + "=" + key.getValue()),
            file.deletions().stream().map(Deletion::identity).sorted())
        .flatMap(lines -> lines)
        .collect(Collectors.joining("\n"));
  }

  /** A program can set a local file's time back, but not the time of that change. */
  private static String changeTimeOf(InputFile file) {
    try {
      return file.isLocal() ? " " + Files.getAttribute(Path.of(file.shown()), "unix:ctime") : "";
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException unknown) {
      return "";
    }
  }

  /**
   * Adds a checksum to the stamps of local files, so that one which was only copied, moved or
   * touched need not be read again.
   */
  public static List<FileStamp> withContent(
      Configuration conf, Table table, List<FileStamp> stamps) {
    Map<String, InputFile> files =
        table.files().stream().collect(Collectors.toMap(InputFile::relativeName, file -> file));
    if (stamps.stream().mapToLong(stamp -> stamp.length).sum() > MOST_CHECKSUMMED) {
      return stamps;
    }
    try {
      return Parallel.map(
          conf,
          stamps,
          stamp -> {
            InputFile file = requireNonNull(files.get(stamp.name));
            return file.isLocal() ? stamp.withContent(contentOf(file)) : stamp;
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Empty for a file that cannot be read, of which the scan will say more. */
  private static String contentOf(InputFile file) {
    CRC32C checksum = new CRC32C();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(Path.of(file.shown()))) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        checksum.update(buffer, 0, count);
      }
    } catch (IOException | IllegalArgumentException unread) {
      return "";
    }
    return Long.toHexString(checksum.getValue()) + "\n" + rowsOf(file);
  }
}
