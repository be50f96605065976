package io.subglm.fit.update;

import java.io.Serializable;
import java.util.List;

/** What tells one state of an input file from another. Immutable. */
public final class FileStamp implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Its name relative to the input, by which a scan knows its rows. */
  public final String name;

  public final long length;

  /** All that a listing or a snapshot says of it: path, length, partition and deleted rows. */
  public final String entry;

  /** When it was last written. Empty for a file that a compaction has made of known rows. */
  public final String times;

  /** Equal for two files that give the same rows, wherever they lie. Empty if not known. */
  public final String content;

  public FileStamp(String name, long length, String entry, String times, String content) {
    this.name = name;
    this.length = length;
    this.entry = entry;
    this.times = times;
    this.content = content;
  }

  public FileStamp withContent(String known) {
    return new FileStamp(name, length, entry, times, known);
  }

  static long bytesOf(List<FileStamp> files) {
    return files.stream().mapToLong(file -> file.length).sum();
  }
}
