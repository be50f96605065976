package io.subglm.io.listing;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's patterns, matched a level of folders at a time. Hadoop's own search lists one folder
 * after another, and fails on any name with a colon.
 */
final class Glob {
  private static final String SIGNS = "*?[{";

  private final Configuration conf;
  private final FileSystem fs;
  private final String input;
  private final boolean withHosts;

  /** {@code input} is the pattern as the user wrote it. */
  Glob(Configuration conf, FileSystem fs, String input, boolean withHosts) {
    this.conf = conf;
    this.fs = fs;
    this.input = input;
    this.withHosts = withHosts;
  }

  static boolean isPattern(String path) {
    return SIGNS.chars().anyMatch(sign -> path.indexOf(sign) >= 0);
  }

  /** The action may be called from several threads. */
  void forEachMatch(Path pattern, Parallel.Action<FileStatus> action) throws IOException {
    for (String flat : parsed(GlobExpander::expand, pattern.toUri().getPath())) {
      List<String> steps =
          Arrays.stream(flat.split("/", -1))
              .filter(step -> !step.isEmpty())
              .collect(Collectors.toList());
      List<Path> level = List.of(new Path(pattern, "/"));
      for (int i = 0; i < steps.size(); i++) {
        level = descend(level, steps.get(i), i == steps.size() - 1 ? action : null);
      }
    }
  }

  /** Returns the folders for the next step, or at the last step hands the matches to the action. */
  private List<Path> descend(
      List<Path> level, String step, Parallel.@Nullable Action<FileStatus> action)
      throws IOException {
    GlobFilter filter = parsed(GlobFilter::new, step);
    List<Path> next = Collections.synchronizedList(new ArrayList<>());
    Parallel.forEach(
        conf,
        level,
        folder -> {
          Path named = Locations.child(folder, step.replaceAll("\\\\(.)", "$1"));
          if (!filter.hasPattern() && action == null) {
            next.add(named);
            return;
          }
          FileStatus start = statusOf(filter.hasPattern() ? folder : named);
          if (start != null && !filter.hasPattern()) {
            requireNonNull(action).accept(start);
          } else if (start != null && start.isDirectory()) {
            Children.forEach(
                fs,
                folder,
                withHosts && action != null,
                child -> {
                  if (!filter.accept(child.getPath())) {
                    return;
                  } else if (action != null) {
                    action.accept(child);
                  } else if (child.isDirectory()) {
                    next.add(child.getPath());
                  }
                });
          }
        });
    return next;
  }

  private @Nullable FileStatus statusOf(Path path) throws IOException {
    try {
      return fs.getFileStatus(path);
    } catch (FileNotFoundException e) {
      return null;
    }
  }

  private <T> T parsed(Parallel.Call<String, T> parser, String pattern) {
    try {
      return parser.apply(pattern);
    } catch (IOException e) {
      throw new InputException("--input " + input + " is not a valid glob", e);
    }
  }
}
