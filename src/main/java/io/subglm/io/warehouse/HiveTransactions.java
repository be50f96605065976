package io.subglm.io.warehouse;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * One partition of a transactional Hive table. A base holds all writes up to its number, a delta
 * those of a range, and a delete delta the rows that a range took away.
 */
final class HiveTransactions extends TableState {
  /**
   * Hive pads to seven digits, and the ids of a converted table start at 10,000,001. That tells its
   * folders from base_2020 or delta_20200101_20200131.
   */
  private static final String WRITE = "(\\d{7}|1[0-8]\\d{6}|0\\d{1,17})";

  private static final Pattern FOLDER =
      Pattern.compile(
          "(?:base|(delete_)?delta_" + WRITE + ")_" + WRITE + "(_\\d+)?(?:_v(\\d{1,18}))?");

  private final Map<String, Writes> writes = new HashMap<>();
  private final Map<String, FileRole> roles = new HashMap<>();

  HiveTransactions(Path partition, Folders folders) {
    super("transactional Hive (ACID)", partition, folders);
  }

  static boolean isItsFolder(String name) {
    return (name.startsWith("base_") || name.contains("delta_")) && FOLDER.matcher(name).matches();
  }

  @Override
  void load() throws IOException {
    doubts.add("only Hive's metastore knows whether a transaction is still open or was aborted");
    for (String name : folders.namesIn(root)) {
      Matcher parts = FOLDER.matcher(name);
      if (parts.matches()) {
        writes.put(name, new Writes(parts));
      }
    }
  }

  @Override
  FileRole roleOf(Path file) {
    if (file.getName().endsWith("_flush_length")) {
      return FileRole.NOT_DATA;
    }
    return roles.computeIfAbsent(below(file).split("/", -1)[0], this::roleOfFolder);
  }

  private FileRole roleOfFolder(String name) {
    Writes own = writes.getOrDefault(name, Writes.ORIGINAL);
    FileRole role = own.deletes ? FileRole.ROWS_DELETED : FileRole.CURRENT;
    for (Writes other : writes.values()) {
      if (other.replaces(own)) {
        return FileRole.REPLACED;
      }
      if (other.deletes && other.last >= (own.isBase() ? own.last + 1 : own.first)) {
        role = FileRole.ROWS_DELETED;
      }
    }
    return role;
  }

  /** The range of writes that a folder holds. */
  private static final class Writes {
    /** The files from before the table became transactional. */
    static final Writes ORIGINAL = new Writes(0, 0, false, true, 0);

    final long first;
    final long last;
    final boolean deletes;

    /** A compaction's output has no statement number, and the later of two has the higher mark. */
    private final boolean ofOneStatement;

    private final long visibility;

    Writes(long first, long last, boolean deletes, boolean ofOneStatement, long visibility) {
      this.first = first;
      this.last = last;
      this.deletes = deletes;
      this.ofOneStatement = ofOneStatement;
      this.visibility = visibility;
    }

    Writes(Matcher name) {
      this(
          name.group(2) == null ? -1 : Long.parseLong(name.group(2)),
          Long.parseLong(name.group(3)),
          name.group(1) != null,
          name.group(4) != null,
          name.group(5) == null ? 0 : Long.parseLong(name.group(5)));
    }

    boolean isBase() {
      return first < 0;
    }

    boolean replaces(Writes other) {
      if (first > other.first || last < other.last || (deletes != other.deletes && !isBase())) {
        return false;
      }
      return first < other.first
          || last > other.last
          || (other.ofOneStatement && !ofOneStatement)
          || visibility > other.visibility;
    }
  }
}
