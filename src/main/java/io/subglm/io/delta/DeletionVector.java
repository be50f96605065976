package io.subglm.io.delta;

import io.delta.kernel.defaults.engine.DefaultFileSystemClient;
import io.delta.kernel.defaults.engine.hadoopio.HadoopFileIO;
import io.delta.kernel.internal.actions.DeletionVectorDescriptor;
import io.delta.kernel.internal.deletionvectors.DeletionVectorStoredBitmap;
import io.delta.kernel.internal.deletionvectors.RoaringBitmapArray;
import io.subglm.io.snapshot.Deletion;
import io.subglm.io.snapshot.DeletionReader;
import io.subglm.io.snapshot.LibraryFaults;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The place of a file's deletion vector, which Delta Kernel reads and checks in the task. */
final class DeletionVector implements Deletion {
  private static final long serialVersionUID = 1L;

  /** A list of more positions than this would take a task too much memory. */
  private static final long MOST_LISTED = 1 << 20;

  private final String table;
  private final String storage;
  private final String place;
  private final @Nullable Integer offset;
  private final int bytes;
  private final long rows;

  DeletionVector(String table, DeletionVectorDescriptor vector) {
    this.table = table;
    storage = vector.getStorageType().intern();
    place = vector.getPathOrInlineDv();
    offset = vector.getOffset().orElse(null);
    bytes = vector.getSizeInBytes();
    rows = vector.getCardinality();
  }

  private DeletionVectorDescriptor descriptor() {
    return new DeletionVectorDescriptor(storage, place, Optional.ofNullable(offset), bytes, rows);
  }

  @Override
  public List<String> paths() {
    return descriptor().isInline() ? List.of() : List.of(descriptor().getAbsolutePath(table));
  }

  @Override
  public String identity() {
    return storage + place + "@" + offset;
  }

  @Override
  public long estimatedRows() {
    return rows;
  }

  @Override
  public void mark(BitSet deleted, DeletionReader reader) throws IOException {
    RoaringBitmapArray vector;
    try {
      vector =
          new DeletionVectorStoredBitmap(descriptor(), Optional.of(table))
              .load(new DefaultFileSystemClient(new HadoopFileIO(reader.conf)));
    } catch (IOException | RuntimeException e) {
      throw LibraryFaults.refusal("the deletion vector of " + reader.dataFile().shown(), e);
    }
    if (rows <= MOST_LISTED) {
      for (long position : vector.toArray()) {
        deleted.set(reader.index(position));
      }
      return;
    }
    for (long position = 0, found = 0; found < rows; position++) {
      int index = reader.index(position);
      if (vector.contains(position)) {
        deleted.set(index);
        found++;
      }
    }
  }
}
