package io.subglm.table.text;

import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.PlainDecimals;
import java.util.Arrays;
import java.util.List;

/** Converts the wanted fields of one row. This is the hot loop of a text scan. */
final class RowParser {
  private static final int SKIP = 0;
  private static final int NUMBER = 1;
  private static final int TEXT = 2;
  private static final int OTHER = 3;

  /** The bytes that are indexed at a time, where the rows that follow are wanted too. */
  private static final int INDEXED_BYTES = 4096;

  private final byte separator;
  private final StopIndex index = new StopIndex();
  private final Tokenizer tokenizer;

  /** The fields that the header names, and those of a usual row. */
  private final Field[] named;

  private final Field[] fields;

  /** No stop before this one in the index lies in an unread row. */
  private int nextStop;

  RowParser(Layout layout, Tokenizer tokenizer, List<ColumnFiller> wanted, String file) {
    this.tokenizer = tokenizer;
    separator = layout.separator;

    int namedCount = layout.names().size();
    Field[] all = new Field[Math.max(namedCount, layout.fieldCount)];
    for (int i = 0; i < all.length; i++) {
      all[i] = new Field();

      all[i].trailing = i >= namedCount;
      all[i].kind = all[i].trailing ? OTHER : SKIP;
    }
    for (ColumnFiller filler : wanted) {
      all[ColumnNames.indexOf(layout.names(), filler.column().name(), file)].add(filler);
    }
    named = Arrays.copyOf(all, namedCount);
    fields = Arrays.copyOf(all, layout.fieldCount);
  }

  /** Comes whenever the buffer's bytes have moved. */
  void forgetIndex() {
    index.end = 0;
  }

  /**
   * Returns the index of the row's line end, or -1 where anything about the row is unusual.
   *
   * @param alone whether the row before it was passed over, so that the next may be too
   */
  int read(byte[] bytes, int at, int limit, boolean alone, RowBatch batch, int row) {
    if (at >= index.end && !indexFrom(bytes, at, limit, alone ? 0 : INDEXED_BYTES)) {
      return -1;
    }
    int[] stops = index.stops;
    int next = nextStop;
    while (stops[next] < at) {
      next++;
    }
    for (int i = 0; i < fields.length; i++) {
      int end = stops[next++];
      int stop = bytes[end];
      if ((stop != separator && !ByteWords.isLineEnd(stop))
          || !readPlain(fields[i], bytes, at, end, batch, row)) {
        end = readField(fields[i], bytes, at, limit, batch, row);
        if (end < 0 || end >= index.end) {
          return -1;
        }
        while (stops[next - 1] < end) {
          next++;
        }
        stop = bytes[end];
      }
      if (stop != separator) {
        nextStop = next;
        return i == fields.length - 1 ? end : -1;
      }
      at = end + 1;
    }
    return -1;
  }

  private boolean indexFrom(byte[] bytes, int at, int limit, int span) {
    index.build(bytes, at, Math.min(at + span, limit - 1), separator);
    nextStop = 0;
    return at < index.end;
  }

  /** The fast path for a field without quotes or leading spaces. */
  private static boolean readPlain(
      Field field, byte[] bytes, int at, int end, RowBatch batch, int row) {
    if (field.kind == NUMBER) {
      double value = PlainDecimals.parse(bytes, at, end, field.mark);
      batch.numbers[field.column][row] = value;
      return !Double.isNaN(value);
    }
    if ((bytes[at] & 0xFF) <= '"' && at < end) {
      return false;
    }
    if (field.kind == TEXT) {
      int code = field.fillers[0].code(bytes, at, end);
      batch.codes[field.column][row] = code;
      return code != ColumnFiller.UNDECODABLE;
    }
    return field.kind == SKIP;
  }

  /** Reads a row whose fields the tokenizer has just counted, and rejects it for a bad value. */
  void readOrReject(byte[] bytes, int at, int limit, RowBatch batch, int row) {
    for (Field field : named) {
      at = tokenizer.field(bytes, at, limit) + 1;
      for (ColumnFiller filler : field.fillers) {
        if (!filler.put(tokenizer.content, tokenizer.from, tokenizer.to, batch, row)) {
          filler.refuse(tokenizer.content, tokenizer.from, tokenizer.to, batch, row);
        }
      }
      if (bytes[at - 1] != separator) {
        break;
      }
    }
  }

  /** Makes every value of a row missing, so that a rejected row holds no stale code. */
  void clear(RowBatch batch, int row) {
    for (Field field : named) {
      for (ColumnFiller filler : field.fillers) {
        filler.putMissing(batch, row);
      }
    }
  }

  /** The general path for one field: quotes, spaces, missing values, exponents. */
  private int readField(Field field, byte[] bytes, int at, int limit, RowBatch batch, int row) {
    tokenizer.strayQuote = false;
    int end = tokenizer.field(bytes, at, limit);
    if (end < 0 || tokenizer.strayQuote || (field.trailing && tokenizer.to > tokenizer.from)) {
      return -1;
    }
    for (ColumnFiller filler : field.fillers) {
      if (!filler.put(tokenizer.content, tokenizer.from, tokenizer.to, batch, row)) {
        return -1;
      }
    }
    return end;
  }

  /** One field of a row: the columns that it fills, and the fast path to try. */
  private static final class Field {
    ColumnFiller[] fillers = {};
    int kind = SKIP;
    int column;
    int mark;

    /** Whether it follows a trailing separator, and must be empty. */
    boolean trailing;

    void add(ColumnFiller filler) {
      fillers = Arrays.copyOf(fillers, fillers.length + 1);
      fillers[fillers.length - 1] = filler;
      ColumnType type = fillers.length > 1 ? ColumnType.RAW : filler.column().type();
      kind = type == ColumnType.NUMBER ? NUMBER : type == ColumnType.TEXT ? TEXT : OTHER;
      column = filler.index();
      mark = filler.plainMark();
    }
  }
}
