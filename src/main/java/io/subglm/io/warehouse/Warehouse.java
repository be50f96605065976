package io.subglm.io.warehouse;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.Locations;
import io.subglm.io.iceberg.MetadataFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finds the Hudi and Hive tables that input files belong to, in their folders or any above them,
 * and judges each file by its table's state.
 */
public final class Warehouse {
  private final Folders folders;
  private final boolean chosenByUser;
  private final Map<Path, Optional<TableState>> tables = new HashMap<>();
  private final Map<Path, Optional<TableState>> hivePartitions = new HashMap<>();

  private final Set<Path> icebergMetadata = new HashSet<>();
  private final Set<String> warnings = new TreeSet<>();

  /**
   * Files that the user chose one by one are all read, and only deleted rows are worth a warning.
   */
  public Warehouse(Folders folders, boolean chosenByUser) {
    this.folders = folders;
    this.chosenByUser = chosenByUser;
  }

  /**
   * Returns the files to leave out. Refuses one that would give rows that its table no longer has.
   */
  public List<String> review(Collection<String> files) throws IOException {
    if (!chosenByUser) {
      refuseLogsAlone();
    }
    List<String> leftOut = new ArrayList<>();
    Map<TableState, Map<FileRole, List<String>>> byTable = new LinkedHashMap<>();
    Map<String, List<String>> byFolder = new TreeMap<>();
    for (String path : files) {
      byFolder
          .computeIfAbsent(path.substring(0, path.lastIndexOf('/')), key -> new ArrayList<>())
          .add(path);
    }
    for (List<String> neighbours : byFolder.values()) {
      Path first = new Path(neighbours.get(0));
      Path folder = Locations.withoutLinks(first.getParent());
      TableState table = tableOf(folder, first.getName());
      for (int i = 0; table != null && i < neighbours.size(); i++) {
        String file = neighbours.get(i);
        FileRole role =
            icebergMetadata.contains(folder)
                ? FileRole.NOT_DATA
                : roleOf(Locations.child(folder, file.substring(file.lastIndexOf('/') + 1)), table);
        byTable
            .computeIfAbsent(table, key -> new EnumMap<>(FileRole.class))
            .computeIfAbsent(role, key -> new ArrayList<>())
            .add(file);
      }
    }
    byTable.forEach((table, roles) -> leftOut.addAll(judge(table, roles)));
    return leftOut;
  }

  /** Hudi's log files are hidden, so a partition that has only those shows no file at all. */
  private void refuseLogsAlone() throws IOException {
    for (Path folder : List.copyOf(folders.listedFolders())) {
      if (folders.hasNameWith(folder, ".log.")) {
        Path real = Locations.withoutLinks(folder);
        Optional<TableState> table = tableAround(real);
        if (table.isPresent() && table.get() instanceof HudiTimeline) {
          ((HudiTimeline) table.get()).refuseLogsAlone(real);
        }
      }
    }
  }

  public List<String> warnings() {
    return new ArrayList<>(warnings);
  }

  private static FileRole roleOf(Path file, TableState table) {
    try {
      return table.roleOf(file);
    } catch (IOException e) {
      return FileRole.UNKNOWN;
    }
  }

  private List<String> judge(TableState table, Map<FileRole, List<String>> files) {
    String kind = table.format + " table";
    if (chosenByUser) {
      List<String> changed = files.get(FileRole.ROWS_DELETED);
      if (changed != null && warnings.isEmpty()) {
        warnings.add(
            "The listed file "
                + shown(changed.get(0))
                + " "
                + FileRole.ROWS_DELETED.objection
                + ", as its "
                + kind
                + " shows. They are read as they were first written.");
      }
      return List.of();
    }
    files.forEach(
        (role, some) -> {
          if (!role.objection.isEmpty()) {
            throw refusal(table, role, some.get(0));
          }
        });
    List<String> leftOut = new ArrayList<>(files.getOrDefault(FileRole.NOT_DATA, List.of()));
    List<String> uncommitted = files.get(FileRole.UNCOMMITTED);
    Set<String> doubts = new TreeSet<>(table.doubts);
    if (uncommitted != null && files.containsKey(FileRole.CURRENT)) {
      leftOut.addAll(uncommitted);
      warnings.add(
          "Files that were never committed to their "
              + kind
              + " were left out: "
              + uncommitted.size()
              + ", the first being "
              + shown(uncommitted.get(0))
              + ".");
    } else if (uncommitted != null || files.containsKey(FileRole.UNKNOWN)) {
      doubts.add("its metadata does not show whether every file is current");
    }
    if (!doubts.isEmpty()) {
      warnings.add(
          "The input's "
              + kind
              + " was read as plain files, but "
              + String.join(", and ", doubts)
              + ". To be sure, name the current files with --input-list.");
    }
    return leftOut;
  }

  private static InputException refusal(TableState table, FileRole role, String file) {
    return new InputException(
        "the input is in the "
            + table.format
            + " table "
            + shown(table.root.toString())
            + ", whose file "
            + shown(file)
            + " "
            + role.objection
            + "; "
            + (role == FileRole.ROWS_DELETED ? "compact or rewrite the table, and then " : "")
            + "name the table's current files with --input-list");
  }

  private @Nullable TableState tableOf(Path folder, String firstFile) {
    Optional<TableState> table = tableAround(folder);
    if (table.isPresent()) {
      return table.get();
    }
    for (Path outer = folder; outer != null; outer = outer.getParent()) {
      if (HiveTransactions.isItsFolder(outer.getName())) {
        return hivePartition(outer.getParent()).orElse(null);
      }
    }
    // The files from before a table became transactional lie beside its bases and deltas.
    boolean mayBeOriginal =
        folders.isListed(folder) || (!chosenByUser && firstFile.matches("\\d{6}_\\d.*"));
    return mayBeOriginal ? hivePartition(folder).orElse(null) : null;
  }

  private Optional<TableState> hivePartition(Path folder) {
    Optional<TableState> partition = hivePartitions.get(folder);
    if (partition == null) {
      partition = Optional.empty();
      try {
        for (String name : folders.namesIn(folder)) {
          if (partition.isEmpty() && HiveTransactions.isItsFolder(name)) {
            partition = loaded(new HiveTransactions(folder, folders));
          }
        }
      } catch (IOException notListed) {
        partition = Optional.empty();
      }
      hivePartitions.put(folder, partition);
    }
    return partition;
  }

  /** The nearest table whose root is this folder or one above it. */
  private Optional<TableState> tableAround(@Nullable Path folder) {
    if (folder == null) {
      return Optional.empty();
    }
    Optional<TableState> table = tables.get(folder);
    if (table == null) {
      TableState own = folders.mayBeRoot(folder) ? tableAt(folder) : null;
      table = own == null ? tableAround(folder.getParent()) : loaded(own);
      tables.put(folder, table);
    }
    return table;
  }

  /** A Hudi table may keep Iceberg's metadata too, as a copy. */
  private @Nullable TableState tableAt(Path root) {
    if (!folders.has(root, HudiTimeline.FOLDER)) {
      return null;
    } else if (Snapshots.hasIcebergMetadata(root, folders)) {
      icebergMetadata.add(new Path(root, MetadataFolder.NAME));
    }
    return new HudiTimeline(root, folders);
  }

  private static Optional<TableState> loaded(TableState table) {
    try {
      table.load();
    } catch (IOException | RuntimeException | LinkageError e) {
      table.doubts.add("some of its metadata cannot be read");
    }
    return Optional.of(table);
  }

  private static String shown(String path) {
    return DataFile.shown(path);
  }
}
