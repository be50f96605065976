package io.subglm.io.iceberg;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.snapshot.AsOf;
import io.subglm.io.snapshot.Commit;
import io.subglm.io.snapshot.Deletion;
import io.subglm.io.snapshot.FileEntry;
import io.subglm.io.snapshot.LibraryFaults;
import io.subglm.io.snapshot.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileContent;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.StaticTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.TableScan;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Types.NestedField;
import org.apache.iceberg.util.SnapshotUtil;
import org.jspecify.annotations.Nullable;

/** Asks iceberg-core for the files of a table, and for the delete files that apply to each. */
public final class IcebergTable {
  static final String FORMAT = "iceberg";

  /** The threads that read manifests. */
  private static final int THREADS = 4;

  private final TableFiles files;
  private final TableScan scan;
  private final IcebergSchema declared;
  private final Snapshot snapshot;

  /** Many data files have the same equality deletes, and share their description. */
  private final Map<List<?>, Deletion> equalityDeletes = new HashMap<>();

  private IcebergTable(Configuration conf, Path metadataFile, @Nullable Path folder, AsOf asOf)
      throws IOException {
    TableMetadata metadata =
        TableMetadataParser.read(new TableFiles(conf, metadataFile), metadataFile.toString());
    files = TableFiles.of(conf, metadataFile, metadata, folder);
    Table table = new BaseTable(new StaticTableOperations(metadata, files), metadata.location());
    Long id =
        asOf.time == null
            ? asOf.version
            : Long.valueOf(SnapshotUtil.snapshotIdAsOfTime(table, asOf.time.toEpochMilli()));
    scan = id == null ? table.newScan() : table.newScan().useSnapshot(id);
    declared = new IcebergSchema(scan.schema(), metadata);
    snapshot =
        new Snapshot(
            FORMAT,
            files.root,
            scan.snapshot() == null ? null : scan.snapshot().snapshotId(),
            declared.schema);
    if (scan.snapshot() != null && scan.snapshot().keyId() != null) {
      throw new InputException(snapshot + " is encrypted, and Iceberg's encryption is not read");
    }
    if (scan.snapshot() != null) {
      for (org.apache.iceberg.Snapshot step :
          SnapshotUtil.ancestorsOf(scan.snapshot().snapshotId(), table::snapshot)) {
        if (step.parentId() != null) {
          snapshot.history.add(
              new Commit(
                  step.parentId(),
                  step.snapshotId(),
                  DataOperations.REPLACE.equals(step.operation())));
        }
      }
    }
  }

  /** The table in a folder, at the newest metadata file there. */
  public static Snapshot inFolder(
      Configuration conf, Path folder, Collection<String> metadataNames, AsOf asOf)
      throws IOException {
    MetadataFolder metadata = new MetadataFolder(conf, folder, metadataNames);
    Path current;
    try {
      current = metadata.current();
    } catch (IOException | RuntimeException e) {
      throw LibraryFaults.refusal(Snapshot.name(FORMAT, folder.toString()), e);
    }
    Snapshot snapshot = read(conf, current, folder, asOf);
    snapshot.warnings.addAll(metadata.warnings);
    return snapshot;
  }

  /** {@code folder} is where the table lies now, if that may not be where it was written. */
  public static Snapshot read(
      Configuration conf, Path metadataFile, @Nullable Path folder, AsOf asOf) throws IOException {
    // Iceberg's shared threads would act as whichever user first needed them.
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      IcebergTable table = new IcebergTable(conf, metadataFile, folder, asOf);
      try (CloseableIterable<FileScanTask> tasks = table.scan.planWith(threads).planFiles()) {
        for (FileScanTask task : tasks) {
          table.add(task);
        }
      }
      return table.snapshot;
    } catch (IOException | RuntimeException | LinkageError e) {
      throw LibraryFaults.refusal(
          Snapshot.name(FORMAT, (folder == null ? metadataFile : folder).toString()), e);
    } finally {
      threads.shutdownNow();
    }
  }

  private void add(FileScanTask task) throws IOException {
    Map<String, @Nullable String> partition = new LinkedHashMap<>();
    List<PartitionField> fields = task.spec().fields();
    for (int i = 0; i < fields.size(); i++) {
      // A bucket or a month is hidden: it is no column, and no value of one.
      NestedField source = scan.schema().asStruct().field(fields.get(i).sourceId());
      if (fields.get(i).transform().isIdentity() && source != null) {
        partition.put(
            source.name(),
            IcebergSchema.textOf(source.type(), task.partition().get(i, Object.class)));
      }
    }
    FileEntry entry = snapshot.entry(partition, null);
    snapshot.add(
        readable(task.file()),
        task.file().fileSizeInBytes(),
        0,
        entry.with(deletionsOf(task, entry)));
  }

  private List<Deletion> deletionsOf(FileScanTask task, FileEntry entry) throws IOException {
    List<Deletion> deletions = new ArrayList<>();
    Map<Set<Integer>, List<String>> byKey = new LinkedHashMap<>();
    for (DeleteFile file : task.deletes()) {
      String path = readable(file).toString().intern();
      if (file.content() == FileContent.EQUALITY_DELETES) {
        byKey
            .computeIfAbsent(new TreeSet<>(file.equalityFieldIds()), key -> new ArrayList<>())
            .add(path);
      } else if (file.format() == FileFormat.PUFFIN) {
        deletions.add(new PuffinVector(path, file));
      } else {
        deletions.add(
            new PositionDeletes(
                path,
                task.file().location(),
                Math.min(file.recordCount(), task.file().recordCount())));
      }
    }
    byKey.forEach(
        (ids, paths) ->
            deletions.add(
                equalityDeletes.computeIfAbsent(
                    List.of(ids, paths, entry),
                    key ->
                        new EqualityDeletes(
                            paths,
                            declared.keyColumns(ids, snapshot.toString()),
                            entry.partition))));
    return deletions;
  }

  private Path readable(ContentFile<?> file) throws IOException {
    Path path = files.pathOf(file.location());
    if (file.format() == FileFormat.AVRO || file.keyMetadata() != null) {
      throw new InputException(
          snapshot
              + " has the "
              + (file.keyMetadata() == null ? "Avro" : "encrypted")
              + " file "
              + DataFile.shown(path.toString())
              + ", and only plain Parquet and ORC are read");
    }
    return path;
  }
}
