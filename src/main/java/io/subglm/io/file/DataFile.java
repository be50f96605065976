package io.subglm.io.file;

import java.io.Serializable;
import java.util.Locale;

/** What a reader needs to know of a file. */
public class DataFile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String path;

  /** The relative name is the end of the path, and a million copies would fill a driver's heap. */
  private final int nameLength;

  private final long length;

  public DataFile(String path, String relativeName, long length) {
    this.path = path;
    if (!path.endsWith(relativeName)) {
      throw new IllegalArgumentException(relativeName + " is not the end of " + path);
    }
    nameLength = relativeName.length();
    this.length = length;
  }

  /** The qualified path. */
  public final String path() {
    return path;
  }

  /** The path from its input, or the file's name. It is unique in the table. */
  public final String relativeName() {
    return path.substring(path.length() - nameLength);
  }

  public final long length() {
    return length;
  }

  /** The end of the name from its last dot on, in lower case. */
  public final String suffix() {
    return path.substring(Math.max(0, path.lastIndexOf('.'))).toLowerCase(Locale.ROOT);
  }

  public final boolean isLocal() {
    return path.startsWith("file:");
  }

  /** The path as a message shows it. */
  public final String shown() {
    return shown(path);
  }

  /** A qualified path as a message shows it. */
  public static String shown(String path) {
    return path.startsWith("file:") ? path.substring("file:".length()) : path;
  }
}
