package io.subglm.io.warehouse;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.Documents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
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

  /** The instants of the complete commits that have not been archived. */
  private final NavigableSet<String> commits = new TreeSet<>();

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
        if (instant.group(2).matches("(delta|replace)?commit")) {
          commits.add(instant.group(1));
        }
        if (instant.group(2).equals("replacecommit")) {
          replacements.add(name);
        }
      }
    }
    pending.removeAll(complete);
    for (String name : replacements) {
      CommitFiles.forEach(folders, new Path(timeline, name), this::takeReplacement);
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
  FileRole roleOf(Path file) throws IOException {
    Matcher name = BASE_FILE.matcher(file.getName());
    if (!name.matches()) {
      return FileRole.UNKNOWN;
    }
    String group = name.group(1);
    String instant = name.group(2);
    if (!isCommitted(instant)) {
      return FileRole.UNCOMMITTED;
    }
    Partition partition = partitionIn(file.getParent());
    if (replacedGroups.contains(below(file.getParent()) + "/" + group)
        || partition.newestBase.getOrDefault(group, "").compareTo(instant) > 0) {
      return FileRole.REPLACED;
    }
    return partition.newestLog.getOrDefault(group, "").compareTo(instant) >= 0
        ? FileRole.ROWS_DELETED
        : FileRole.CURRENT;
  }

  /**
   * A commit that was rolled back leaves the timeline. So do the oldest, when they are archived.
   */
  private boolean isCommitted(String instant) {
    return !pending.contains(instant)
        && (commits.contains(instant) || commits.floor(instant) == null);
  }

  void refuseLogsAlone(Path folder) throws IOException {
    Partition partition = partitionIn(folder);
    for (Map.Entry<String, String> log : partition.newestLog.entrySet()) {
      String group = log.getKey();
      if (!partition.newestBase.containsKey(group)
          && !replacedGroups.contains(below(folder) + "/" + group)) {
        throw new InputException(
            "the input is in the Hudi table "
                + DataFile.shown(root.toString())
                + ", whose file group "
                + group
                + " in "
                + DataFile.shown(folder.toString())
                + " has only log files, which are not read; compact the table first");
      }
    }
  }

  private Partition partitionIn(Path folder) throws IOException {
    Partition partition = partitions.get(folder);
    if (partition == null) {
      partition = new Partition(folder);
      partitions.put(folder, partition);
    }
    return partition;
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
        } else if (base.matches() && isCommitted(base.group(2))) {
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
