package io.subglm.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.Cells;
import io.subglm.io.columnar.ColumnarFile;
import io.subglm.io.file.OpenFile;
import io.subglm.table.RowBatch;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;

/**
 * Reads the flat columns of a Parquet file. Parquet's own library parses the footer and the page
 * headers. The pages are decoded here, in bulk, since its reader goes value by value and needs
 * native codecs that cannot be relocated in the job jar.
 */
public final class ParquetFile implements ColumnarFile {
  private static final int MAGIC = 'P' | 'A' << 8 | 'R' << 16 | '1' << 24;

  private final OpenFile open;
  private final FileMetaData footer;
  private final List<String> names = new ArrayList<>();
  private final List<SchemaElement> elements = new ArrayList<>();

  /** By column: its chunk in a row group, where a nested column has several. */
  private final List<Integer> chunkIndexes = new ArrayList<>();

  private final List<ParquetColumn> readers = new ArrayList<>();
  private List<Integer> selected = List.of();
  private long start;
  private long end;
  private int nextGroup;
  private long groupEnd;
  private long firstRow;
  private long nextRow;

  private ParquetFile(OpenFile open, FileMetaData footer) {
    this.open = open;
    this.footer = footer;
    int leaves = 0;
    for (int at = 1; at < footer.schema.size(); ) {
      elements.add(footer.schema.get(at));
      names.add(footer.schema.get(at).name);
      chunkIndexes.add(leaves);
      for (int pending = 1; pending > 0; at++) {
        SchemaElement element = footer.schema.get(at);
        pending += element.num_children - 1;
        leaves += element.num_children == 0 && element.isSetType() ? 1 : 0;
      }
    }
  }

  public static ColumnarFile open(OpenFile open) throws IOException {
    long tailStart = open.file.length() - 8;
    ByteBuffer tail = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    open.read(Math.max(0, tailStart), tail.array(), 0, 8);
    int length = tail.getInt(0);
    if (tail.getInt(4) != MAGIC || length <= 0 || length > tailStart - 4) {
      throw new IOException("the footer is missing");
    }
    InputStream footer =
        new BufferedInputStream(open.from(tailStart - length), Math.min(length, 1 << 16));
    return new ParquetFile(open, Util.readFileMetaData(footer));
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public CellType type(int column) {
    return ParquetTypes.of(elements.get(column));
  }

  @Override
  public List<String> extremes(int column) {
    for (RowGroup group : footer.row_groups) {
      int index = chunkIndexes.get(column);
      ColumnMetaData chunk =
          index < group.columns.size() ? group.columns.get(index).meta_data : null;
      Statistics statistics = chunk == null ? null : chunk.statistics;
      if (statistics != null && statistics.isSetMin_value() && statistics.isSetMax_value()) {
        return List.of(
            new String(statistics.getMin_value(), UTF_8),
            new String(statistics.getMax_value(), UTF_8));
      }
    }
    return List.of();
  }

  @Override
  public long rowCount() {
    return footer.num_rows;
  }

  @Override
  public void select(List<Integer> columns, long rangeStart, long rangeEnd) {
    selected = columns;
    start = rangeStart;
    end = rangeEnd;
    PageInflater inflater = new PageInflater(open.file);
    for (int column : columns) {
      readers.add(new ParquetColumn(open, elements.get(column), inflater));
    }
  }

  @Override
  public int advance() throws IOException {
    while (nextRow == groupEnd) {
      if (nextGroup == footer.row_groups.size()) {
        return 0;
      }
      enter(footer.row_groups.get(nextGroup++));
    }
    // A batch stays within one page of every column.
    int count = (int) Math.min(RowBatch.CAPACITY, groupEnd - nextRow);
    for (ParquetColumn reader : readers) {
      count = Math.min(count, reader.rowsInPage());
    }
    for (ParquetColumn reader : readers) {
      reader.decode(count);
    }
    firstRow = nextRow;
    nextRow += count;
    return count;
  }

  /** A row group belongs to the range that holds its middle. */
  private void enter(RowGroup group) throws IOException {
    if (group.num_rows < 0) {
      throw new IOException("a row group has a negative size");
    }
    groupEnd += group.num_rows;
    long middle = 0;
    for (ColumnChunk chunk : group.columns) {
      middle += chunk.meta_data.total_compressed_size;
    }
    middle = middle / 2 + ParquetColumn.startOf(group.columns.get(0).meta_data);
    middle = Math.max(0, Math.min(middle, open.file.length() - 1));
    if (middle < start || middle >= end) {
      nextRow = groupEnd;
      return;
    }
    for (int i = 0; i < readers.size(); i++) {
      readers.get(i).start(group.columns.get(chunkIndexes.get(selected.get(i))).meta_data);
    }
  }

  @Override
  public long firstRow() {
    return firstRow;
  }

  @Override
  public Cells cells(int place) {
    return readers.get(place).cells;
  }

  @Override
  public void close() {}
}
