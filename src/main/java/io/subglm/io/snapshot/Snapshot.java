package io.subglm.io.snapshot;

import io.subglm.io.file.DataFile;
import io.subglm.table.text.DeclaredText;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The files of a table at one version. A fit keeps it, so that later commits change nothing. */
public final class Snapshot implements Serializable {
  private static final long serialVersionUID = 1L;

  /** As model.json names it. */
  public final String format;

  /** The table's folder, with a closing slash. Files may lie elsewhere too. */
  public final String root;

  /** Null where the format has no versions, or the table none yet. */
  public final @Nullable Long version;

  /** Null where the files' own columns are the table's. */
  public final @Nullable TableSchema schema;

  /** Tells this reading of the table, and its copies, from any other. */
  public final UUID reading = UUID.randomUUID();

  public final List<LiveFile> files = new ArrayList<>();

  /** The commits that led to it, the latest first, where its metadata lists them. */
  public final List<Commit> history = new ArrayList<>();

  /** Doubts about whether these files are the table. */
  public final List<String> warnings = new ArrayList<>();

  /** Files without deletions share the entry of their partition, which saves a driver's memory. */
  private final transient Map<List<?>, FileEntry> entries = new HashMap<>();

  public Snapshot(String format, Path root, @Nullable Long version, @Nullable TableSchema schema) {
    this.format = format;
    this.root = root.toString().replaceFirst("/?$", "/");
    this.version = version;
    this.schema = schema;
  }

  /** The entry of the files of a partition; see {@link FileEntry}. */
  public FileEntry entry(Map<String, @Nullable String> partition, @Nullable DeclaredText text) {
    return entries.computeIfAbsent(
        Arrays.asList(partition, text),
        key -> new FileEntry(root, schema == null, partition, text, List.of()));
  }

  public void add(Path file, long length, long modificationTime, FileEntry entry) {
    files.add(new LiveFile(file.toString(), length, modificationTime, entry));
  }

  /**
   * The commits of the {@link #history} after a version that changed no row, the earliest first.
   */
  public List<Commit> compactionsSince(long earlier) {
    List<Commit> commits =
        history.stream()
            .takeWhile(commit -> commit.version != earlier)
            .filter(commit -> commit.keepsRows)
            .collect(Collectors.toList());
    Collections.reverse(commits);
    return commits;
  }

  /** As in "version 3 of the Delta table /data/claims". */
  @Override
  public String toString() {
    return (version == null ? "" : "version " + version + " of ") + name(format, root);
  }

  /** A table as a message names it. */
  public static String name(String format, String root) {
    return "the "
        + format.substring(0, 1).toUpperCase(Locale.ROOT)
        + format.substring(1).replace('-', ' ')
        + " table "
        + DataFile.shown(root).replaceFirst("/$", "");
  }
}
