package io.subglm.io.warehouse;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.io.columnar.ColumnarFile;
import io.subglm.io.file.Documents;
import io.subglm.io.file.OpenFile;
import io.subglm.io.file.PercentEscapes;
import io.subglm.io.parquet.ParquetFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** A Delta table: its newest checkpoint, and the commits after it. */
final class DeltaLog extends TableState {
  static final String FOLDER = "_delta_log";

  private static final Pattern COMMIT = Pattern.compile("(\\d{1,20})\\.json");

  /** The version, and the number of parts where there are several. */
  private static final Pattern CHECKPOINT =
      Pattern.compile(
          "(\\d{1,20})\\.checkpoint(?:\\.\\d+\\.(\\d+)|\\.[\\w-]+)?\\.(?:parquet|json)");

  private static final List<String> CHECKPOINT_COLUMNS =
      List.of("add.path", "add.deletionVector.storageType", "remove.path", "sidecar.path");

  private final Path log;
  private final Map<String, Standing> files = new HashMap<>();

  /** Of a file that the log does not name. */
  private Standing unnamed = Standing.UNKNOWN;

  DeltaLog(Path root, Folders folders) {
    super("Delta", root, folders);
    log = new Path(root, FOLDER);
  }

  @Override
  void load() throws IOException {
    NavigableMap<Long, String> commits = new TreeMap<>();
    NavigableMap<Long, List<String>> checkpoints = new TreeMap<>();
    Map<String, List<String>> parts = new HashMap<>();
    for (String name : folders.namesIn(log)) {
      Matcher commit = COMMIT.matcher(name);
      Matcher part = CHECKPOINT.matcher(name);
      if (commit.matches()) {
        commits.put(Long.valueOf(commit.group(1)), name);
      } else if (part.matches()) {
        boolean whole = part.group(2) == null;
        List<String> found =
            parts.computeIfAbsent(
                whole ? name : part.group(1) + "/" + part.group(2), key -> new ArrayList<>());
        found.add(name);
        if (whole || found.size() == Integer.parseInt(part.group(2))) {
          checkpoints.put(Long.valueOf(part.group(1)), found);
        }
      }
    }
    long start = readNewest(checkpoints);
    Map<Long, String> later = commits.tailMap(start, false);
    for (String commit : later.values()) {
      read(new Path(log, commit));
    }
    boolean complete = later.isEmpty() ? start >= 0 : commits.lastKey() - start == later.size();
    if (!complete) {
      doubts.add("its log is incomplete");
    } else if (!files.isEmpty()) {
      // A checkpoint forgets the files that were removed long before it.
      unnamed = start < 0 ? Standing.UNCOMMITTED : Standing.REPLACED;
    }
  }

  /** Returns the version of the newest checkpoint that can be read, or -1. */
  private long readNewest(NavigableMap<Long, List<String>> checkpoints) {
    for (Map.Entry<Long, List<String>> checkpoint : checkpoints.descendingMap().entrySet()) {
      try {
        for (String part : checkpoint.getValue()) {
          read(new Path(log, part));
        }
        return checkpoint.getKey();
      } catch (IOException | RuntimeException damaged) {
        files.clear();
      }
    }
    return -1;
  }

  private void read(Path file) throws IOException {
    Actions actions = new Actions();
    try (OpenFile open = folders.open(file)) {
      if (file.getName().endsWith(".json")) {
        readJson(open, actions);
      } else {
        readParquet(open, actions);
      }
    }
    // A file that gets a deletion vector is removed and added by the same commit, in any order.
    for (String removed : actions.removed) {
      if (!file.getName().endsWith(".parquet") || !files.containsKey(removed)) {
        files.put(removed, Standing.REPLACED);
      }
    }
    files.putAll(actions.added);
    for (String sidecar : actions.sidecars) {
      read(new Path(log, "_sidecars/" + new Path(sidecar).getName()));
    }
  }

  private void readJson(OpenFile open, Actions actions) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(open.from(0), UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Object action = line.isBlank() ? null : Documents.json(line);
      actions.take(
          Documents.text(action, "add", "path"),
          Documents.at(action, "add", "deletionVector") != null,
          Documents.text(action, "remove", "path"),
          Documents.text(action, "sidecar", "path"));
      String mapping =
          Documents.text(action, "metaData", "configuration", "delta.columnMapping.mode");
      if (mapping.equals("name") || mapping.equals("id")) {
        doubts.add("its columns may have been renamed since the files were written");
      }
    }
  }

  private static void readParquet(OpenFile open, Actions actions) throws IOException {
    try (ColumnarFile rows = ParquetFile.openStructs(open)) {
      List<String> present = new ArrayList<>(CHECKPOINT_COLUMNS);
      present.retainAll(rows.names());
      if (present.isEmpty()) {
        throw new IOException("the checkpoint has no actions");
      }
      rows.select(
          present.stream().map(rows.names()::indexOf).collect(Collectors.toList()),
          0,
          Long.MAX_VALUE);
      String[] values = new String[CHECKPOINT_COLUMNS.size()];
      for (int count = rows.advance(); count > 0; count = rows.advance()) {
        for (int row = 0; row < count; row++) {
          for (int j = 0; j < values.length; j++) {
            int place = present.indexOf(CHECKPOINT_COLUMNS.get(j));
            values[j] = place < 0 ? "" : rows.cells(place).string(row);
          }
          actions.take(values[0], !values[1].isEmpty(), values[2], values[3]);
        }
      }
    }
  }

  @Override
  Standing standingOf(Path file) {
    if (file.getName().matches("deletion_vector_.*\\.bin")) {
      return Standing.NOT_DATA;
    }
    return files.getOrDefault(below(file), unnamed);
  }

  /** The actions of one file of the log. */
  private final class Actions {
    final Map<String, Standing> added = new HashMap<>();
    final List<String> removed = new ArrayList<>();
    final List<String> sidecars = new ArrayList<>();

    /** A path that the action lacks is "". */
    void take(String add, boolean deletionVector, String remove, String sidecar) {
      if (!add.isEmpty()) {
        String path = relative(add);
        added.put(path, deletionVector ? Standing.ROWS_DELETED : Standing.CURRENT);
        if (path.startsWith("/")) {
          doubts.add("its log names files outside its folder");
        }
      }
      if (!remove.isEmpty()) {
        removed.add(relative(remove));
      }
      if (!sidecar.isEmpty()) {
        sidecars.add(sidecar);
      }
    }

    /** The log holds URIs, which may be absolute. */
    private String relative(String uri) {
      return below(
          root, PercentEscapes.decode(uri.replaceFirst("^[a-zA-Z][\\w+.-]*:(//[^/]*)?(?=/)", "")));
    }
  }
}
