package io.subglm.io.parquet;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.io.columnar.Cells;
import io.subglm.io.file.OpenFile;
import io.subglm.table.RowBatch;
import io.subglm.table.convert.ByteWords;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Decodes one flat Parquet column, holding one page and the dictionary at a time. */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  final Cells cells;

  private final OpenFile open;
  private final PageInflater inflater;
  private final Type type;

  private final boolean optional;

  /** The bytes of a PLAIN value; 0 where each carries its length, and for booleans. */
  private final int width;

  private final RunDecoder levels = new RunDecoder();
  private final RunDecoder runs = new RunDecoder();
  private final long[] present = new long[RowBatch.CAPACITY];
  private ColumnMetaData chunk = new ColumnMetaData();
  private InputStream pages = InputStream.nullInputStream();
  private @Nullable Cells dictionary;
  private byte[] page = new byte[0];
  private int rowsLeft;
  private boolean inRuns;

  /**
   * PLAIN values lie in {@code values[at, end)}; for booleans {@code bit} counts from {@code at}.
   */
  private byte[] values = page;

  private int at;
  private int end;
  private int bit;

  ParquetColumn(OpenFile open, SchemaElement column, PageInflater inflater) {
    this.open = open;
    this.inflater = inflater;
    type = column.type;
    optional = column.repetition_type == FieldRepetitionType.OPTIONAL;
    width = widthOf(column);
    cells =
        new Cells(RowBatch.CAPACITY, type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY);
  }

  static long startOf(ColumnMetaData chunk) {
    long dictionaryOffset = chunk.dictionary_page_offset;
    return dictionaryOffset > 0 && dictionaryOffset < chunk.data_page_offset
        ? dictionaryOffset
        : chunk.data_page_offset;
  }

  void start(ColumnMetaData nextChunk) {
    chunk = nextChunk;
    // Columns take turns, and each turn costs a remote file a seek.
    long buffer =
        Math.min(chunk.total_compressed_size + 1, open.file.isLocal() ? 1 << 12 : 1 << 19);
    pages = new BufferedInputStream(open.from(startOf(chunk)), (int) buffer);
    dictionary = null;
    rowsLeft = 0;
  }

  /** The rows left in the current page, after turning to the next if there are none. */
  int rowsInPage() throws IOException {
    while (rowsLeft <= 0) {
      readPage(Util.readPageHeader(pages));
    }
    return rowsLeft;
  }

  /** Passes over rows. A page that holds no others is not even read. */
  void skip(long count) throws IOException {
    for (long wanted = count; wanted > 0; ) {
      if (rowsLeft > 0) {
        wanted -= skipInPage((int) Math.min(wanted, rowsLeft));
        continue;
      }
      PageHeader header = Util.readPageHeader(pages);
      int rows =
          header.isSetData_page_header()
              ? header.data_page_header.num_values
              : header.isSetData_page_header_v2() ? header.data_page_header_v2.num_values : 0;
      if (rows > 0 && rows <= wanted) {
        skipBytes(header.compressed_page_size);
        wanted -= rows;
      } else {
        readPage(header);
      }
    }
  }

  private void skipBytes(long count) throws IOException {
    for (long wanted = count; wanted > 0; ) {
      long passed = pages.skip(wanted);
      if (passed <= 0) {
        throw new IOException("a page is cut short");
      }
      wanted -= passed;
    }
  }

  /** Returns how many it has passed over, which may be fewer. */
  private int skipInPage(int count) throws IOException {
    if (count == rowsLeft) {
      rowsLeft = 0;
    } else if ((inRuns || width > 0) && (!optional || levels.skipRunOf(1, count))) {
      rowsLeft -= count;
      runs.skip(inRuns ? count : 0);
      at += inRuns ? 0 : count * width;
    } else {
      decode(Math.min(count, RowBatch.CAPACITY));
      return Math.min(count, RowBatch.CAPACITY);
    }
    return count;
  }

  void decode(int count) throws IOException {
    rowsLeft -= count;
    int stored = count;
    if (optional && !levels.skipRunOf(1, count)) {
      levels.read(present, count);
      stored = 0;
      for (int i = 0; i < count; i++) {

        stored += (int) present[i];
      }
    }
    if (inRuns) {
      runs.read(cells.longs, stored);
    } else {
      readPlain(cells, stored);
    }
    cells.hasNulls = stored < count;
    if (cells.hasNulls) {
      spread(stored, count);
    }
  }

  /** Moves the stored values to their rows, from the last back. */
  private void spread(int stored, int count) {
    boolean strings = cells.holdsBytes() && !inRuns;
    for (int row = count - 1; row >= 0; row--) {
      cells.nulls[row] = present[row] == 0;
      cells.longs[row] = cells.nulls[row] ? 0 : cells.longs[--stored];
      if (type == Type.INT96 && !cells.nulls[row]) {
        cells.nanos[row] = cells.nanos[stored];
      }
      if (strings && !cells.nulls[row]) {
        cells.data[row] = values;
        cells.from[row] = cells.from[stored];
        cells.to[row] = cells.to[stored];
      }
    }
  }

  private void readPage(PageHeader header) throws IOException {
    int size = header.uncompressed_page_size;
    if (header.compressed_page_size > open.file.length()
        || size > Math.max(chunk.total_uncompressed_size, 1 << 24)) {
      throw new IOException("a page is larger than its column");
    }
    // A dictionary's strings stay in their page, so that one is not reused.
    boolean isDictionary = header.isSetDictionary_page_header();
    if (!isDictionary && page.length < size + ByteWords.PADDING) {
      page = new byte[size + size / 16 + ByteWords.PADDING];
    }
    values = isDictionary ? new byte[size + ByteWords.PADDING] : page;
    inflater.read(pages, header, chunk.codec, values);
    at = 0;
    end = size;
    bit = 0;
    if (isDictionary) {
      int entries = header.dictionary_page_header.num_values;
      if (entries > 8L * size) {
        throw new IOException("a dictionary has more entries than bits");
      }
      dictionary = new Cells(entries, cells.holdsBytes());
      readPlain(dictionary, entries);
    } else if (header.isSetData_page_header()) {
      rowsLeft = header.data_page_header.num_values;
      if (optional) {
        if (header.data_page_header.definition_level_encoding != Encoding.RLE) {
          throw new InputException(
              open.file.shown() + " marks nulls in an obsolete way; write it again");
        }
        startRunsWithLength(levels, 1);
      }
      startValues(header.data_page_header.encoding);
    } else if (header.isSetData_page_header_v2()) {
      rowsLeft = header.data_page_header_v2.num_values;
      int first = header.data_page_header_v2.repetition_levels_byte_length;
      at = first + header.data_page_header_v2.definition_levels_byte_length;
      levels.start(page, first, at, 1);
      startValues(header.data_page_header_v2.encoding);
    }
  }

  private void startValues(Encoding encoding) throws IOException {
    boolean indexed = encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY;
    cells.dictionary = indexed && at < end ? requireNonNull(dictionary) : null;
    inRuns = indexed || encoding == Encoding.RLE;
    if (at == end) {
      // The page has only nulls.
      inRuns = false;
    } else if (indexed) {
      runs.start(page, at + 1, end, page[at]);
    } else if (inRuns) {
      startRunsWithLength(runs, 1);
    } else if (encoding != Encoding.PLAIN) {
      values = new PlainRewriter(page, at, end, rowsLeft).rewrite(encoding, width);
      at = 0;
      end = values.length - ByteWords.PADDING;
    }
  }

  private void startRunsWithLength(RunDecoder decoder, int bits) throws IOException {
    int first = at + 4;
    at = first + (int) ByteWords.word(page, at);
    decoder.start(page, first, at, bits);
  }

  private void readPlain(Cells into, int count) throws IOException {
    long[] longs = into.longs;
    byte[] bytes = values;
    int first = at;
    if (into.holdsBytes()) {
      readStrings(into, count);
    } else if (width == 8) {
      for (int i = 0; i < count; i++) {
        longs[i] = ByteWords.word(bytes, first + 8 * i);
      }
    } else if (width == 4) {
      for (int i = 0; i < count; i++) {
        longs[i] = (int) ByteWords.word(bytes, first + 4 * i);
      }
    } else if (type == Type.INT96) {
      // Nanoseconds of the day and a Julian day, kept as seconds since 1970 and the rest.
      for (int i = 0; i < count; i++) {
        long day = (int) ByteWords.word(bytes, first + 12 * i + 8) - JULIAN_DAY_OF_1970;
        long nanos = ByteWords.word(bytes, first + 12 * i);
        longs[i] = day * 86_400 + Math.floorDiv(nanos, 1_000_000_000);
        into.nanos[i] = Math.floorMod(nanos, 1_000_000_000);
      }
    } else {
      for (int i = 0; i < count; i++, bit++) {
        longs[i] = (bytes[first + (bit >>> 3)] >> (bit & 7)) & 1;
      }
    }
    at += into.holdsBytes() ? 0 : count * width;
    if (at + (bit + 7) / 8 > end) {
      throw new IOException("a page has too few values");
    }
  }

  private void readStrings(Cells into, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      int length = width;
      if (type == Type.BYTE_ARRAY) {
        length = (int) ByteWords.word(values, at);
        at += 4;
      }
      if (length < 0 || length > end - at) {
        throw new IOException("a string passes the end of its page");
      }
      into.data[i] = values;
      into.from[i] = at;
      at += length;
      into.to[i] = at;
    }
  }

  private static int widthOf(SchemaElement column) {
    switch (column.type) {
      case INT32:
      case FLOAT:
        return 4;
      case INT64:
      case DOUBLE:
        return 8;
      case INT96:
        return 12;
      case FIXED_LEN_BYTE_ARRAY:
        return column.type_length;
      default:
        return 0;
    }
  }
}
