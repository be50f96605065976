package io.subglm.io.listing;

import io.subglm.error.InputException;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import io.subglm.io.warehouse.Folders;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The search for the files of one --input. All the folders of a level are listed side by side. */
final class Walk {
  /** Folders deeper than this can only come from a link that leads back to its own parent. */
  private static final int DEEPEST = 32;

  /** What Flume, hadoop fs -put and Flink call a file until it is complete. */
  private static final List<String> UNFINISHED = List.of(".tmp", "._COPYING_", ".inprogress");

  final String input;
  final List<ListedFile> files = Collections.synchronizedList(new ArrayList<>());
  final List<String> unfinished = Collections.synchronizedList(new ArrayList<>());
  private final List<Path> pending = Collections.synchronizedList(new ArrayList<>());
  private final FileSystem fs;
  private final boolean withHosts;
  private final Path root;

  private Walk(Configuration conf, String input, boolean withHosts) throws IOException {
    this.input = input;
    this.withHosts = withHosts;
    Path path = Locations.qualified(conf, input, "--input " + input);
    fs = path.getFileSystem(conf);
    FileStatus status = statusOf(fs, path, input);
    if (status != null) {
      root = status.isDirectory() ? path : path.getParent();
      take(status);
      return;
    }
    root = aboveWildcards(path);
    new Glob(conf, fs, input, withHosts)
        .forEachMatch(
            path,
            match -> {
              if (!isHiddenBelow(match.getPath(), path)
                  && (isUnfinished(input) || !setAside(match))) {
                take(match);
              }
            });
  }

  /** A finished walk for each input. {@code folders} learns the names in each folder. */
  static List<Walk> all(Configuration conf, List<String> inputs, boolean withHosts, Folders folders)
      throws IOException {
    List<Walk> walks = Parallel.map(conf, inputs, input -> new Walk(conf, input, withHosts));
    for (int depth = 0; ; depth++) {
      List<Map.Entry<Walk, Path>> level = new ArrayList<>();
      for (Walk walk : walks) {
        walk.pending.forEach(folder -> level.add(Map.entry(walk, folder)));
        walk.pending.clear();
      }
      if (level.isEmpty()) {
        return walks;
      } else if (depth > DEEPEST) {
        throw new InputException(
            "the folders under " + level.get(0).getKey().root + " are nested without end");
      }
      Parallel.forEach(conf, level, next -> next.getKey().visit(next.getValue(), folders));
    }
  }

  /** Null for a glob. */
  private static @Nullable FileStatus statusOf(FileSystem fs, Path path, String input)
      throws IOException {
    try {
      return fs.getFileStatus(path);
    } catch (FileNotFoundException e) {
      if (!Glob.isPattern(input)) {
        throw new InputException("--input " + input + " does not exist", e);
      }
      return null;
    } catch (IllegalArgumentException e) {
      throw Locations.unusable("--input " + input, e);
    }
  }

  private static Path aboveWildcards(Path pattern) {
    return Glob.isPattern(pattern.toUri().getPath())
        ? aboveWildcards(pattern.getParent())
        : pattern;
  }

  private void visit(Path folder, Folders folders) throws IOException {
    List<String> names = new ArrayList<>();
    Children.forEach(
        fs,
        folder,
        withHosts,
        child -> {
          String name = child.getPath().getName();
          names.add(name);
          if (!isHidden(name) && !setAside(child)) {
            take(child);
          }
        });
    folders.remember(folder, names);
  }

  private void take(FileStatus status) throws IOException {
    if (status.isDirectory()) {
      pending.add(status.getPath());
      return;
    }
    ListedFile file = new ListedFile(fs, status, withHosts);
    // Counted in folders, since a file system may spell its own name otherwise than the user did.
    int end = file.path.length();
    for (int up = status.getPath().depth() - root.depth(); up > 0; up--) {
      end = file.path.lastIndexOf('/', end - 1);
    }
    file.rootLength = end + 1;
    files.add(file);
  }

  /**
   * Notes a file or folder that is still being written. A partition's value may end in anything.
   */
  private boolean setAside(FileStatus status) {
    String name = status.getPath().getName();
    boolean aside = isUnfinished(name) && !(status.isDirectory() && name.contains("="));
    if (aside) {
      unfinished.add(status.getPath().toString());
    }
    return aside;
  }

  /** Flink puts a random word after the mark. */
  private static boolean isUnfinished(String name) {
    for (String suffix : UNFINISHED) {
      if (name.endsWith(suffix)) {
        return true;
      }
    }
    return name.contains(".inprogress.");
  }

  /** Whether a wildcard matched a hidden name. One that the pattern spells out is wanted. */
  private boolean isHiddenBelow(Path match, Path pattern) {
    for (; match.depth() > root.depth(); match = match.getParent()) {
      if (isHidden(match.getName()) && !pattern.toString().contains("/" + match.getName())) {
        return true;
      }
    }
    return false;
  }

  /** A name such as _day=1 is a partition, and Amazon EMR marks folders with _$folder$. */
  private static boolean isHidden(String name) {
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("_$folder$");
  }
}
