package io.subglm.io.delta;

import static java.util.Objects.requireNonNull;

import io.delta.kernel.Table;
import io.delta.kernel.data.FilteredColumnarBatch;
import io.delta.kernel.data.Row;
import io.delta.kernel.defaults.engine.DefaultEngine;
import io.delta.kernel.engine.Engine;
import io.delta.kernel.internal.InternalScanFileUtils;
import io.delta.kernel.internal.actions.DeletionVectorDescriptor;
import io.delta.kernel.utils.CloseableIterator;
import io.delta.kernel.utils.FileStatus;
import io.subglm.error.InputException;
import io.subglm.io.file.Locations;
import io.subglm.io.snapshot.AsOf;
import io.subglm.io.snapshot.DeclaredColumn;
import io.subglm.io.snapshot.LibraryFaults;
import io.subglm.io.snapshot.Snapshot;
import io.subglm.table.ColumnNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Asks Delta Kernel for the files of a table. */
public final class DeltaTable {
  private static final String FORMAT = DeltaLog.FORMAT;

  /**
   * The features that a reader must know, and this one does. Kernel accepts more, such as
   * catalogManaged, whose latest commits only a catalog has.
   */
  private static final Pattern HONOURED =
      Pattern.compile(
          "(columnMapping|deletionVectors|geospatial|timestampNtz|typeWidening|v2Checkpoint|vacuumProtocolCheck|variantType|variantShredding)(-preview)?");

  private final Configuration conf;
  private final Path root;
  private final Snapshot snapshot;

  /** By the name under which the log gives their values. */
  private final Map<String, DeclaredColumn> partitionColumns = new LinkedHashMap<>();

  private DeltaTable(Configuration conf, Path root, io.delta.kernel.Snapshot log) {
    this.conf = conf;
    this.root = root;
    DeltaSchema declared = new DeltaSchema(log.getSchema(), log.getTableProperties());
    snapshot = new Snapshot(FORMAT, root, log.getVersion(), declared.schema);
    for (String feature : log.getProtocol().getReaderFeatures()) {
      if (!HONOURED.matcher(feature).matches()) {
        throw new InputException(
            snapshot + " has the reader feature " + feature + ", which cannot be honoured");
      }
    }
    if (log.getTableProperties()
        .containsKey("delta.coordinatedCommits.commitCoordinator-preview")) {
      snapshot.warnings.add("A commit coordinator may know of commits after " + snapshot + ".");
    }
    for (String name : log.getPartitionColumnNames()) {
      DeclaredColumn column = requireNonNull(declared.schema.column(name), name);
      partitionColumns.put(declared.physicalName(column.name), column);
    }
  }

  public static Snapshot read(Configuration conf, Path root, AsOf asOf) throws IOException {
    try {
      Engine engine = DefaultEngine.create(conf);
      io.delta.kernel.Snapshot log = logAt(engine, Table.forPath(engine, root.toString()), asOf);
      DeltaTable table = new DeltaTable(conf, root, log);
      try (CloseableIterator<FilteredColumnarBatch> batches =
          log.getScanBuilder().build().getScanFiles(engine)) {
        while (batches.hasNext()) {
          try (CloseableIterator<Row> files = batches.next().getRows()) {
            while (files.hasNext()) {
              table.add(files.next());
            }
          }
        }
      }
      return table.snapshot;
    } catch (IOException | RuntimeException | LinkageError e) {
      throw LibraryFaults.refusal(Snapshot.name(FORMAT, root.toString()), e);
    }
  }

  private static io.delta.kernel.Snapshot logAt(Engine engine, Table table, AsOf asOf) {
    if (asOf.version != null) {
      return table.getSnapshotAsOfVersion(engine, asOf.version);
    }
    io.delta.kernel.Snapshot latest = table.getLatestSnapshot(engine);
    // Kernel refuses a time after the last commit, at which the table was as it is now.
    return asOf.time == null || asOf.time.toEpochMilli() >= latest.getTimestamp(engine)
        ? latest
        : table.getSnapshotAsOfTimestamp(engine, asOf.time.toEpochMilli());
  }

  private void add(Row file) throws IOException {
    Map<String, String> logged = InternalScanFileUtils.getPartitionValues(file);
    Map<String, @Nullable String> partition = new LinkedHashMap<>();
    partitionColumns.forEach(
        (key, column) -> partition.put(column.name, valueOf(column, key, logged)));
    DeletionVectorDescriptor vector =
        InternalScanFileUtils.getDeletionVectorDescriptorFromRow(file);
    FileStatus status = InternalScanFileUtils.getAddFileStatus(file);
    snapshot.add(
        Locations.ofMetadata(conf, root, status.getPath()),
        status.getSize(),
        status.getModificationTime(),
        snapshot
            .entry(partition, null)
            .with(vector == null ? List.of() : List.of(new DeletionVector(snapshot.root, vector))));
  }

  private @Nullable String valueOf(DeclaredColumn column, String key, Map<String, String> logged) {
    List<String> keys = new ArrayList<>(logged.keySet());
    String text =
        ColumnNames.fits(keys, key).isEmpty()
            ? null
            : logged.get(keys.get(ColumnNames.indexOf(keys, key, "a partition")));
    return text == null || text.isEmpty() ? null : column.partitionValue(text, snapshot.toString());
  }
}
