package io.subglm.io.warehouse;

import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;

/** The present state of one table, as far as its folder shows it. */
abstract class TableState {
  /** The format's name, for a message. */
  final String format;

  final Path root;
  final Folders folders;

  /** What could not be told from the folder, as ends of sentences. */
  final Set<String> doubts = new TreeSet<>();

  TableState(String format, Path root, Folders folders) {
    this.format = format;
    this.root = root;
    this.folders = folders;
  }

  /** Comes first, and reads the metadata. After a failure the state is what was read until then. */
  abstract void load() throws IOException;

  abstract FileRole roleOf(Path file) throws IOException;

  /** The path of a file or folder below the root. */
  final String below(Path path) {
    return below(root, path.toUri().getPath());
  }

  /** A path without a folder at its start; the same path where it is not below that folder. */
  static String below(Path folder, String path) {
    String prefix = folder.toUri().getPath().replaceFirst("/?$", "/");
    return (path + "/").startsWith(prefix)
        ? path.substring(Math.min(path.length(), prefix.length()))
        : path;
  }
}
