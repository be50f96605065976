package io.subglm.io;

import io.subglm.io.file.DataFile;
import io.subglm.io.listing.ListedFile;
import io.subglm.io.listing.Listing;
import io.subglm.io.listing.Partitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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
  static List<InputFile> allOf(Listing listing) {
    List<InputFile> files = new ArrayList<>();
    for (ListedFile file : listing.files()) {
      files.add(
          new InputFile(
              file.path,
              listing.relativeName(file),
              listing.foldersOf(file),
              file.length,
              file.modificationTime,
              file.blockSize,
              file.hosts));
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
