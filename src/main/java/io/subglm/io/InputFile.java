package io.subglm.io;

import io.subglm.io.file.DataFile;
import io.subglm.io.listing.Listing;
import io.subglm.io.listing.Partitions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;

/** One file of a table, as it was when the input was listed. */
public final class InputFile extends DataFile {
  private static final long serialVersionUID = 1L;

  private final long modificationTime;

  /** The folders between the table's root and the file, which may name partitions. */
  final String folders;

  final long blockSize;

  /** By block: the hosts that hold it. Empty where the file system does not say. */
  final String[][] hosts;

  InputFile(
      String path,
      String relativeName,
      String folders,
      long length,
      long modificationTime,
      long blockSize,
      String[][] hosts) {
    super(path, relativeName, length);
    this.folders = folders;
    this.modificationTime = modificationTime;
    this.blockSize = blockSize;
    this.hosts = hosts;
  }

  /** The listing's files, in order of their paths. */
  static List<InputFile> allOf(Listing listing) throws IOException {
    List<InputFile> files = new ArrayList<>();
    for (FileStatus status : listing.files()) {
      String path = status.getPath().toString();
      files.add(
          new InputFile(
              path,
              listing.relativeName(path),
              listing.foldersOf(path),
              status.getLen(),
              status.getModificationTime(),
              status.getBlockSize(),
              listing.hostsOf(status)));
    }
    return files;
  }

  public long modificationTime() {
    return modificationTime;
  }

  /** The keys and values that its folders name. */
  Map<String, String> partitions() {
    return Partitions.of(folders);
  }
}
