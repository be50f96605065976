package io.subglm.io;

import io.subglm.error.InputException;
import io.subglm.fit.update.FileStamp;
import io.subglm.fit.update.Sketches;
import io.subglm.io.delta.DeltaLog;
import io.subglm.io.snapshot.Commit;
import io.subglm.io.snapshot.Snapshot;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * Follows the commits of a Delta or Iceberg table that moved rows to other files and changed none.
 */
public final class Compactions {
  /** Each costs two listings of the table. The files of any further ones are read. */
  private static final int MOST_FOLLOWED = 16;

  private Compactions() {}

  /** The sketches of a fit to an earlier version, under the files that now have their rows. */
  public static Sketches follow(Configuration conf, Table table, long since, Sketches earlier)
      throws IOException {
    Set<String> listed =
        table.files().stream().map(FileStamps::entryOf).collect(Collectors.toSet());
    if (table.snapshots().size() != 1
        || earlier.files().stream().allMatch(file -> listed.contains(file.entry))) {
      return earlier;
    }
    Snapshot now = table.snapshots().values().iterator().next();
    List<Commit> commits =
        now.format.equals(DeltaLog.FORMAT)
            ? DeltaLog.compactions(conf, now, since)
            : now.compactionsSince(since);
    Sketches followed = earlier;
    for (Commit commit : commits.subList(0, Math.min(MOST_FOLLOWED, commits.size()))) {
      try {
        followed =
            after(
                filesAt(conf, table, commit.parent),
                filesAt(conf, table, commit.version),
                followed);
      } catch (InputException expired) {
        return followed;
      }
    }
    return followed;
  }

  private static Map<String, InputFile> filesAt(Configuration conf, Table table, long version)
      throws IOException {
    return Table.list(conf, table.settings.with(Option.AS_OF, version)).stream()
        .collect(
            Collectors.toMap(
                FileStamps::entryOf, file -> file, (first, second) -> first, TreeMap::new));
  }

  private static Sketches after(
      Map<String, InputFile> before, Map<String, InputFile> after, Sketches earlier) {
    Map<Object, List<InputFile>> removed = onlyIn(before, after, InputFile::partitions);
    Map<Object, List<InputFile>> added = onlyIn(after, before, InputFile::partitions);
    if (!removed.keySet().equals(added.keySet())) {
      // The table is partitioned in a new way, so rows may have gone anywhere.
      removed = onlyIn(before, after, file -> "");
      added = onlyIn(after, before, file -> "");
    }
    Sketches sketches = earlier;
    for (Map.Entry<Object, List<InputFile>> partition : removed.entrySet()) {
      sketches =
          sketches.compacted(
              partition.getValue().stream().map(FileStamps::entryOf).collect(Collectors.toSet()),
              added.getOrDefault(partition.getKey(), List.of()).stream()
                  .map(
                      file ->
                          new FileStamp(
                              file.relativeName(), file.length(), FileStamps.entryOf(file), "", ""))
                  .collect(Collectors.toList()));
    }
    return sketches;
  }

  private static Map<Object, List<InputFile>> onlyIn(
      Map<String, InputFile> files,
      Map<String, InputFile> others,
      Function<InputFile, Object> key) {
    return files.entrySet().stream()
        .filter(file -> !others.containsKey(file.getKey()))
        .map(Map.Entry::getValue)
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }
}
