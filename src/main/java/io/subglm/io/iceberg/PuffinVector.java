package io.subglm.io.iceberg;

import io.subglm.io.file.OpenFile;
import io.subglm.io.snapshot.Deletion;
import io.subglm.io.snapshot.DeletionReader;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileMetadata;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.deletes.PositionDeleteIndex;

/** A deletion vector of Iceberg's third version, which its library decodes and checks. */
final class PuffinVector implements Deletion {
  private static final long serialVersionUID = 1L;

  private final String path;
  private final long offset;
  private final int bytes;
  private final long rows;

  PuffinVector(String path, DeleteFile file) {
    this.path = path;
    offset = file.contentOffset();
    bytes = Math.toIntExact(file.contentSizeInBytes());
    rows = file.recordCount();
  }

  @Override
  public List<String> paths() {
    return List.of(path);
  }

  @Override
  public String identity() {
    return path + "@" + offset;
  }

  @Override
  public long estimatedRows() {
    return rows;
  }

  @Override
  public void mark(BitSet deleted, DeletionReader reader) throws IOException {
    try (OpenFile open = reader.open(path)) {
      byte[] vector = open.from(offset).readNBytes(bytes);
      DeleteFile described =
          FileMetadata.deleteFileBuilder(PartitionSpec.unpartitioned())
              .ofPositionDeletes()
              .withFormat(FileFormat.PUFFIN)
              .withPath(path)
              .withFileSizeInBytes(open.file.length())
              .withReferencedDataFile(reader.dataFile().path())
              .withContentOffset(offset)
              .withContentSizeInBytes(bytes)
              .withRecordCount(rows)
              .build();
      try {
        PositionDeleteIndex.deserialize(vector, described)
            .forEach(position -> deleted.set(reader.index(position)));
      } catch (RuntimeException e) {
        throw open.damaged("a deletion vector", e);
      }
    }
  }
}
