package io.subglm.io;

import java.io.Serializable;

/** One file of a table, as it was when the input was listed. */
public final class InputFile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String path;
  private final String relativeName;
  private final long length;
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
    this.path = path;
    this.relativeName = relativeName;
    this.folders = folders;
    this.length = length;
    this.modificationTime = modificationTime;
    this.blockSize = blockSize;
    this.hosts = hosts;
  }

  /** The qualified path. */
  public String path() {
    return path;
  }

  /** The path from its input, or the file's name. It is unique in the table. */
  public String relativeName() {
    return relativeName;
  }

  public long length() {
    return length;
  }

  public long modificationTime() {
    return modificationTime;
  }

  boolean isLocal() {
    return path.startsWith("file:");
  }

  /** The path as a message shows it. */
  String shown() {
    return isLocal() ? path.substring("file:".length()) : path;
  }
}
