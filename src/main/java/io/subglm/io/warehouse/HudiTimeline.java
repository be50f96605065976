package io.subglm.io.warehouse;

import io.subglm.io.file.Documents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * A Hudi table. Each commit writes a new version of the file groups that it changes, or logs its
 * changes in hidden files beside them; the timeline says which commits are complete.
 */
final class HudiTimeline extends TableState {
  static final String FOLDER = ".hoodie";

  /** The file group, a write token and the instant. */
  private static final Pattern BASE_FILE = Pattern.compile("([^.].*)_[\\d-]+_(\\d+)\\.\\w+");

  private static final Pattern LOG_FILE =
      Pattern.compile("\\.(.+)_(\\d+)\\.log\\.\\d+(?:_[\\d-]+)?");

  /** The instant, the time of its completion from Hudi 1.0 on, and the action with its state. */
  private static final Pattern INSTANT = Pattern.compile("(\\d+)(?:_\\d+)?\\.(.+)");

  private final Set<String> pending = new HashSet<>();

  /** Partitions and file groups, with a slash between them. */
  private final Set<String> replacedGroups = new HashSet<>();

  private final Map<Path, Partition> partitions = new HashMap<>();

  HudiTimeline(Path root, Folders folders) {
    super("Hudi", root, folders);
  }

  @Override
  void load() throws IOException {
    Path timeline = new Path(root, FOLDER);
    timeline = folders.has(timeline, "timeline") ? new Path(timeline, "timeline") : timeline;
    Set<String> complete = new HashSet<>();
    List<String> replacements = new ArrayList<>();
    for (String name : folders.namesIn(timeline)) {
      Matcher instant = INSTANT.matcher(name);
      if (instant.matches()) {
        boolean open = name.endsWith("inflight") || name.endsWith("requested");
        (open ? pending : complete).add(instant.group(1));
        if (instant.group(2).equals("replacecommit")) {
          replacements.add(name);
        }
      }
    }
    pending.removeAll(complete);
    for (String name : replacements) {
      MetadataFiles.forEach(folders, new Path(timeline, name), this::takeReplacement);
    }
  }

  private void takeReplacement(Object commit) {
    Object groups = Documents.at(commit, "partitionToReplaceFileIds");
    if (groups instanceof Map) {
      for (Object partition : ((Map<?, ?>) groups).keySet()) {
        for (Object group : Documents.items(groups, partition.toString())) {
          replacedGroups.add(partition + "/" + group);
        }
      }
    }
  }

  @Override
  Standing standingOf(Path file) throws IOException {
    Matcher name = BASE_FILE.matcher(file.getName());
    if (!name.matches()) {
      return Standing.UNKNOWN;
    }
    String group = name.group(1);
    String instant = name.group(2);
    if (pending.contains(instant)) {
      return Standing.UNCOMMITTED;
    }
    Partition partition = partitions.get(file.getParent());
    if (partition == null) {
      partition = new Partition(file.getParent());
      partitions.put(file.getParent(), partition);
    }
    if (replacedGroups.contains(below(file.getParent()) + "/" + group)
        || partition.newestBase.getOrDefault(group, "").compareTo(instant) > 0) {
      return Standing.REPLACED;
    }
    return partition.newestLog.getOrDefault(group, "").compareTo(instant) >= 0
        ? Standing.ROWS_DELETED
        : Standing.CURRENT;
  }

  /** The newest instants of each file group in a folder. Hudi orders instants as text. */
  private final class Partition {
    final Map<String, String> newestBase = new HashMap<>();
    final Map<String, String> newestLog = new HashMap<>();

    Partition(Path folder) throws IOException {
      for (String name : folders.namesIn(folder)) {
        Matcher base = BASE_FILE.matcher(name);
        Matcher log = LOG_FILE.matcher(name);
        if (log.matches()) {
          newestLog.merge(log.group(1), log.group(2), this::later);
        } else if (base.matches() && !pending.contains(base.group(2))) {
          newestBase.merge(base.group(1), base.group(2), this::later);
        }
      }
      if (!newestBase.keySet().containsAll(newestLog.keySet())) {
        doubts.add("some of its rows are only in log files, which are not read");
      }
    }

    private String later(String left, String right) {
      return left.compareTo(right) > 0 ? left : right;
    }
  }
}
