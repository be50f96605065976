package io.subglm.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.Cells;
import io.subglm.io.columnar.ColumnarFile;
import io.subglm.io.file.Documents;
import io.subglm.io.file.OpenFile;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.convert.ByteWords;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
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

  /** The keys and values that the writer has left in the footer. */
  private final Map<String, String> notes = new HashMap<>();

  private final List<ParquetColumn> readers = new ArrayList<>();
  private List<Integer> selected = List.of();
  private long start;
  private long end;
  private int nextGroup;
  private long groupEnd;
  private long firstRow;
  private long nextRow;

  private int leaves;
  private RowFilter.Positions wanted = position -> true;

  private ParquetFile(OpenFile open, FileMetaData footer) {
    this.open = open;
    this.footer = footer;
    for (int at = 1; at < footer.schema.size(); ) {
      at = addColumn(at);
    }
    if (footer.isSetKey_value_metadata()) {
      for (KeyValue note : footer.key_value_metadata) {
        notes.put(note.key, note.isSetValue() ? note.value : "");
      }
    }
  }

  /** Adds the schema's field at an index, and returns the index after it and its descendants. */
  private int addColumn(int at) {
    SchemaElement field = footer.schema.get(at);
    elements.add(field);
    names.add(field.name);
    chunkIndexes.add(leaves);
    for (int pending = 1; pending > 0; at++) {
      SchemaElement element = footer.schema.get(at);
      pending += element.num_children - 1;
      leaves += element.num_children == 0 && element.isSetType() ? 1 : 0;
    }
    return at;
  }

  public static ColumnarFile open(OpenFile open) throws IOException {
    return new ParquetFile(open, footerOf(open));
  }

  private static FileMetaData footerOf(OpenFile open) throws IOException {
    if (open.signature().startsWith("PARE")) {
      throw new InputException(
          open.file.shown() + " is an encrypted Parquet file; write a copy without encryption");
    }
    long tailStart = open.file.length() - 8;
    ByteBuffer tail = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    open.read(Math.max(0, tailStart), tail.array(), 0, 8);
    int length = tail.getInt(0);
    if (tail.getInt(4) != MAGIC || length <= 0 || length > tailStart - 4) {
      throw new IOException("the footer is missing");
    }
    InputStream footer =
        new BufferedInputStream(open.from(tailStart - length), Math.min(length, 1 << 16));
    return Util.readFileMetaData(footer);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public CellType type(int column) {
    if (footer.isSetEncryption_algorithm()
        && !footer.row_groups.isEmpty()
        && footer.row_groups.get(0).columns.get(chunkIndexes.get(column)).isSetCrypto_metadata()) {
      return CellType.unusable("is encrypted; write a copy without encryption");
    }
    SchemaElement element = elements.get(column);
    return ParquetTypes.inWritersCalendar(ParquetTypes.of(element), element, notes);
  }

  @Override
  public int fieldId(int column) {
    return elements.get(column).isSetField_id() ? elements.get(column).field_id : -1;
  }

  @Override
  public List<String> extremes(int column) {
    List<String> extremes = new ArrayList<>();
    for (byte[] bound : bounds(column)) {
      extremes.add(new String(bound, UTF_8));
    }
    return extremes;
  }

  /** Old writers let NaN be a bound. */
  @Override
  public boolean showsValues(int column) {
    List<byte[]> bounds = bounds(column);
    if (bounds.isEmpty()) {
      return false;
    }
    long bits = ByteWords.word(ByteWords.padded(bounds.get(0)), 0);
    Type type = elements.get(column).type;
    return !(type == Type.FLOAT && Float.isNaN(Float.intBitsToFloat((int) bits)))
        && !(type == Type.DOUBLE && Double.isNaN(Double.longBitsToDouble(bits)));
  }

  /** The least and greatest value of the first row group that states them, or nothing. */
  private List<byte[]> bounds(int column) {
    for (RowGroup group : footer.row_groups) {
      int index = chunkIndexes.get(column);
      ColumnMetaData chunk =
          index < group.columns.size() ? group.columns.get(index).meta_data : null;
      Statistics statistics = chunk == null ? null : chunk.statistics;
      if (statistics != null && statistics.isSetMin_value() && statistics.isSetMax_value()) {
        return List.of(statistics.getMin_value(), statistics.getMax_value());
      }
    }
    return List.of();
  }

  /** The names under index_columns in pandas' metadata. A range is described there, not stored. */
  @Override
  public List<String> rowNames() {
    List<String> index = new ArrayList<>();
    String pandas = notes.get("pandas");
    if (pandas != null) {
      for (Object name : Documents.items(Documents.jsonOrNull(pandas), "index_columns")) {
        index.add(name.toString());
      }
    }
    index.retainAll(names);
    return index;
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
  public void restrictTo(RowFilter.Positions positions) {
    wanted = positions;
  }

  @Override
  public int advance() throws IOException {
    long from = wanted.nextStretch(nextRow);
    for (; from >= groupEnd; from = wanted.nextStretch(nextRow)) {
      if (nextGroup == footer.row_groups.size()) {
        return 0;
      }
      nextRow = groupEnd;
      enter(footer.row_groups.get(nextGroup++));
    }
    for (ParquetColumn reader : readers) {
      reader.skip(from - nextRow);
    }
    nextRow = from;
    // A batch stays within one page of every column.
    int count =
        (int) Math.min(RowBatch.CAPACITY, Math.min(groupEnd, wanted.endOfStretch(from)) - from);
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
