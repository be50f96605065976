package io.subglm.table.text;

import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.PlainDecimals;
import java.util.Arrays;

/** One field of a row: the columns that it fills, and the fast path to try. */
final class Field {
  private enum Kind {
    SKIP,
    NUMBER,
    TEXT,
    OTHER
  }

  private final Tokenizer tokenizer;

  /** Whether it follows a trailing separator, and must be empty. */
  private final boolean trailing;

  ColumnFiller[] fillers = {};
  private Kind kind;
  private int column;
  private int mark;

  /** Whether it has held a number with a sign, a decimal mark or over eight digits. */
  private boolean fractional;

  Field(Tokenizer tokenizer, boolean trailing) {
    this.tokenizer = tokenizer;
    this.trailing = trailing;
    kind = trailing ? Kind.OTHER : Kind.SKIP;
  }

  void add(ColumnFiller filler) {
    fillers = Arrays.copyOf(fillers, fillers.length + 1);
    fillers[fillers.length - 1] = filler;
    ColumnType type = fillers.length > 1 ? ColumnType.RAW : filler.column().type();
    kind =
        type == ColumnType.NUMBER ? Kind.NUMBER : type == ColumnType.TEXT ? Kind.TEXT : Kind.OTHER;
    column = filler.index();
    mark = filler.plainMark();
  }

  /**
   * The fast path, for values without quotes or leading spaces. It reads this field of the rows
   * from {@code row} on, and returns the first that it could not, or else {@code end}.
   *
   * @param stop the place in {@code stops} of the end of the first value; the next is {@code
   *     stride} further on
   */
  int readPlain(byte[] bytes, int[] stops, int stop, int stride, RowBatch batch, int row, int end) {
    switch (kind) {
      case NUMBER:
        double[] values = batch.numbers[column];
        int next =
            fractional ? row : readWholeNumbers(bytes, stops, stop, stride, values, row, end);
        int reached =
            readNumbers(bytes, stops, stop + (next - row) * stride, stride, values, next, end);
        fractional |= reached > next;
        return reached;
      case TEXT:
        return readTexts(bytes, stops, stop, stride, batch.codes[column], row, end);
      case SKIP:
        for (; row < end && isBare(bytes, stops[stop - 1] + 1, stops[stop]); stop += stride) {
          row++;
        }
        return row;
      default:
        return row;
    }
  }

  private static int readWholeNumbers(
      byte[] bytes, int[] stops, int stop, int stride, double[] values, int row, int end) {
    for (; row < end; row++, stop += stride) {
      long value = PlainDecimals.parseWhole(bytes, stops[stop - 1] + 1, stops[stop]);
      if (value < 0) {
        break;
      }
      values[row] = (int) value;
    }
    return row;
  }

  private int readNumbers(
      byte[] bytes, int[] stops, int stop, int stride, double[] values, int row, int end) {
    int decimalMark = mark;
    for (; row < end; row++, stop += stride) {
      double value = PlainDecimals.parse(bytes, stops[stop - 1] + 1, stops[stop], decimalMark);
      if (Double.isNaN(value)) {
        break;
      }
      values[row] = value;
    }
    return row;
  }

  private int readTexts(
      byte[] bytes, int[] stops, int stop, int stride, int[] codes, int row, int end) {
    ColumnFiller filler = fillers[0];
    for (; row < end; row++, stop += stride) {
      int from = stops[stop - 1] + 1;
      int code =
          isBare(bytes, from, stops[stop])
              ? filler.code(bytes, from, stops[stop])
              : ColumnFiller.UNDECODABLE;
      if (code == ColumnFiller.UNDECODABLE) {
        break;
      }
      codes[row] = code;
    }
    return row;
  }

  private static boolean isBare(byte[] bytes, int from, int to) {
    return (bytes[from] & 0xFF) > '"' || from == to;
  }

  /**
   * The general path: quotes, spaces, missing values, exponents. Returns the index of the value's
   * end, or -1 where it cannot be stored.
   */
  int read(byte[] bytes, int at, int limit, RowBatch batch, int row) {
    tokenizer.strayQuote = false;
    int end = tokenizer.field(bytes, at, limit);
    if (end < 0 || tokenizer.strayQuote || (trailing && tokenizer.to > tokenizer.from)) {
      return -1;
    }
    for (ColumnFiller filler : fillers) {
      if (!filler.put(tokenizer.content, tokenizer.from, tokenizer.to, batch, row)) {
        return -1;
      }
    }
    return end;
  }
}
