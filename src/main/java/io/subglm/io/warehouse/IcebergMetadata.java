package io.subglm.io.warehouse;

import io.subglm.io.file.Documents;
import io.subglm.io.file.Locations;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** An Iceberg table: the manifests of the current snapshot in its newest metadata file. */
final class IcebergMetadata extends TableState {
  static final String FOLDER = "metadata";

  /** Hadoop's catalog writes v3.metadata.json, and the others 00003-UUID.metadata.json. */
  private static final Pattern VERSION =
      Pattern.compile("v?(\\d{1,18})(?:-[\\w-]+)?(?:\\.gz)?\\.metadata\\.json(?:\\.gz)?");

  /** A manifest entry's status once its file has left the table. */
  private static final String DELETED = "2";

  private final Path metadata;
  private final Map<String, Entry> live = new HashMap<>();
  private final Set<String> referencedByDeletes = new HashSet<>();

  /** By partition: the latest sequence number of the data that delete files there apply to. */
  private final Map<String, Long> deletesReach = new HashMap<>();

  private Path location;

  /** Of a file that no manifest names. */
  private Standing unnamed = Standing.UNKNOWN;

  IcebergMetadata(Path root, Folders folders) {
    super("Iceberg", root, folders);
    metadata = new Path(root, FOLDER);
    location = root;
  }

  static boolean isIn(Path root, Folders folders) {
    try {
      return folders.has(root, FOLDER)
          && folders.namesIn(new Path(root, FOLDER)).stream().anyMatch(VERSION.asMatchPredicate());
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  void load() throws IOException {
    Object table = MetadataFiles.read(folders, new Path(metadata, newestVersion())).get(0);
    String written = Documents.text(table, "location");
    location = written.isEmpty() ? root : new Path(written);
    Object current = null;
    boolean onlyAppended = true;
    boolean wholeHistory = true;
    Set<String> seen = new HashSet<>(Set.of(""));
    for (Object snapshot : Documents.items(table, "snapshots")) {
      String id = Documents.text(snapshot, "snapshot-id");
      String operation = Documents.text(snapshot, "summary", "operation");
      onlyAppended &= operation.isEmpty() || operation.equals("append");
      wholeHistory &=
          current == null && seen.contains(Documents.text(snapshot, "parent-snapshot-id"));
      seen.add(id);
      current = id.equals(Documents.text(table, "current-snapshot-id")) ? snapshot : current;
    }
    if (Documents.items(table, "schemas").size() > 1 && hasRenamedColumn(table)) {
      doubts.add("a column has been renamed or replaced since some files were written");
    }
    // This stands if the manifests cannot be read.
    unnamed = onlyAppended ? Standing.UNKNOWN : Standing.SUSPECT;
    if (current != null) {
      readManifests(current);
      unnamed = onlyAppended && wholeHistory ? Standing.UNCOMMITTED : Standing.REPLACED;
    }
  }

  private String newestVersion() throws IOException {
    TreeMap<Long, List<String>> versions = new TreeMap<>();
    for (String name : folders.namesIn(metadata)) {
      Matcher version = VERSION.matcher(name);
      if (version.matches()) {
        versions
            .computeIfAbsent(Long.valueOf(version.group(1)), key -> new ArrayList<>())
            .add(name);
      }
    }
    List<String> newest = versions.lastEntry().getValue();
    if (newest.size() > 1) {
      doubts.add("only its catalog knows which metadata file is current");
    }
    return newest.get(0);
  }

  /** Iceberg matches columns by number, and subglm by name. */
  private static boolean hasRenamedColumn(Object table) {
    Map<String, String> ids = new HashMap<>();
    for (Object schema : Documents.items(table, "schemas")) {
      for (Object field : Documents.items(schema, "fields")) {
        String id = Documents.text(field, "id");
        if (!id.equals(ids.computeIfAbsent(Documents.text(field, "name"), name -> id))) {
          return true;
        }
      }
    }
    return false;
  }

  private void readManifests(Object snapshot) throws IOException {
    String list = Documents.text(snapshot, "manifest-list");
    List<Object> manifests = new ArrayList<>();
    if (Documents.at(snapshot, "manifests") == null) {
      manifests.addAll(MetadataFiles.read(folders, inMetadata(list)));
    }
    for (Object path : Documents.items(snapshot, "manifests")) {
      manifests.add(Map.of("manifest_path", path));
    }
    for (Object manifest : manifests) {
      Path file = inMetadata(Documents.text(manifest, "manifest_path"));
      MetadataFiles.forEach(folders, file, entry -> take(entry, manifest));
    }
  }

  private void take(Object written, Object manifest) {
    String path = Documents.text(written, "data_file", "file_path");
    if (Documents.text(written, "status").equals(DELETED)) {
      return;
    }
    Entry entry = new Entry(written, manifest);
    live.put(keyOf(path), entry);
    String referenced = Documents.text(written, "data_file", "referenced_data_file");
    if (!referenced.isEmpty()) {
      referencedByDeletes.add(keyOf(referenced));
    } else if (entry.content != Entry.DATA) {
      // Deletes by position reach the data of their own commit, and those by value do not.
      long reach = entry.sequence - (entry.content == Entry.DELETES_BY_VALUE ? 1 : 0);
      deletesReach.merge(entry.partition, reach, Math::max);
    }
  }

  /** The paths are absolute, and the table may have been copied since. */
  private Path inMetadata(String path) {
    return Locations.child(metadata, new Path(path).getName());
  }

  /** The path below the table or, for a file that was written elsewhere, its name. */
  private String keyOf(String written) {
    Path path = new Path(written);
    String key = below(location, path.toUri().getPath());
    return key.startsWith("/") ? path.getName() : key;
  }

  @Override
  Standing standingOf(Path file) {
    String key = live.containsKey(below(file)) ? below(file) : file.getName();
    Entry entry = live.get(key);
    if (entry == null || unnamed == Standing.SUSPECT) {
      return unnamed;
    }
    if (entry.content != Entry.DATA) {
      return Standing.NOT_DATA;
    }
    long reach =
        Math.max(
            deletesReach.getOrDefault(entry.partition, -1L), deletesReach.getOrDefault("", -1L));
    return referencedByDeletes.contains(key) || entry.sequence <= reach
        ? Standing.ROWS_DELETED
        : Standing.CURRENT;
  }

  /** A file of the current snapshot. */
  private static final class Entry {
    static final long DATA = 0;
    static final long DELETES_BY_VALUE = 2;

    final long content;
    final long sequence;

    /** "" in a table without partitions. */
    final String partition;

    /** An entry inherits what it does not state from its manifest. */
    Entry(Object entry, Object manifest) {
      content =
          number(Documents.at(entry, "data_file", "content"), Documents.at(manifest, "content"));
      sequence =
          number(Documents.at(entry, "sequence_number"), Documents.at(manifest, "sequence_number"));
      String values = Documents.text(entry, "data_file", "partition");
      partition = values.equals("{}") ? "" : values;
    }

    private static long number(@Nullable Object own, @Nullable Object inherited) {
      Object value = own == null ? inherited : own;
      return value instanceof Number ? ((Number) value).longValue() : 0;
    }
  }
}
