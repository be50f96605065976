package io.subglm.table.text;

import io.subglm.table.convert.ByteWords;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/** How one text file is laid out, as its head shows. */
public final class Layout {
  /** The most columns that a file may have. */
  public static final int MOST_COLUMNS = 100_000;

  final byte separator;
  final Charset charset;

  /** The fields of a usual row. Those beyond the names come from trailing separators. */
  final int fieldCount;

  /** Another count that many rows have, where only some end with a separator. */
  final int otherFieldCount;

  /** The header without its line end; empty where the file has none. */
  final byte[] header;

  private final List<String> names;
  private final int dataStart;
  private final boolean multiline;

  Layout(HeadRows rows, int headerRow, List<String> names) {
    this.names = names;
    separator = rows.separator;
    charset = rows.charset;
    header = headerRow < 0 ? new byte[0] : rows.bytesOf(headerRow);
    dataStart = headerRow < 0 ? rows.start : rows.endOf(headerRow);
    int[] counts = rows.usualFieldCounts(headerRow + 1, names);
    fieldCount = counts[0];
    otherFieldCount = counts[1];
    // A header may come again further down, where it must not be cut at a line break of its own.
    multiline =
        rows.spanLines(headerRow + 1, fieldCount) || (headerRow >= 0 && rows.spansLines(headerRow));
  }

  /** By field; "" for a column without a name. */
  public List<String> names() {
    return names;
  }

  public byte separator() {
    return separator;
  }

  public Charset charset() {
    return charset;
  }

  /** The offset of the first byte after the header. */
  public int dataStart() {
    return dataStart;
  }

  /** Whether the header or a row in the head has a line break inside quotes. */
  public boolean showsMultiline() {
    return multiline;
  }

  /** Whether the row that the tokenizer has just counted has the right fields. */
  boolean accepts(Tokenizer row) {
    return (row.fieldCount == fieldCount || row.fieldCount == otherFieldCount)
        && row.filledCount <= names.size()
        && !row.strayQuote;
  }

  /** Whether a line is no row: blank, bare separators, or the header again. */
  boolean isFiller(byte[] bytes, int at, int limit) {
    if (bytes[at] == (byte) 0xEF && bytes[at + 1] == (byte) 0xBB && bytes[at + 2] == (byte) 0xBF) {
      at += 3;
    }
    int end = at + header.length;
    if (end < limit
        && ByteWords.isLineEnd(bytes[end])
        && Arrays.equals(header, 0, header.length, bytes, at, end)) {
      return true;
    }
    for (; !ByteWords.isLineEnd(bytes[at]); at++) {
      if (bytes[at] == '"' && bytes[at + 1] == '"' && bytes[at + 2] != '"') {
        at++;
      } else if (!isBlank(bytes[at])) {
        return false;
      }
    }
    return true;
  }

  /** By first byte: whether a line is worth the test of {@link #isFiller}. */
  boolean[] fillerStarts() {
    boolean[] starts = new boolean[256];
    for (int first : new int[] {separator, ' ', '\t', 0x1A, '\n', '\r', '"', 0xEF}) {
      starts[first] = true;
    }
    if (header.length > 0) {
      starts[header[0] & 0xFF] = true;
    }
    return starts;
  }

  /** 0x1A is the end-of-file mark of DOS. */
  private boolean isBlank(byte character) {
    return character == separator || character == ' ' || character == '\t' || character == 0x1A;
  }
}
