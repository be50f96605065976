package io.subglm.table.text;

import io.subglm.table.ColumnNames;
import io.subglm.table.RowBatch;
import io.subglm.table.convert.ColumnFiller;
import java.util.Arrays;
import java.util.List;

/** Converts the wanted fields of one row, whatever its quotes. */
final class RowParser {
  private final byte separator;
  private final Tokenizer tokenizer;

  /** The fields that the header names. */
  private final Field[] named;

  /** Those of a usual row. */
  final Field[] fields;

  RowParser(Layout layout, Tokenizer tokenizer, List<ColumnFiller> wanted, String file) {
    this.tokenizer = tokenizer;
    separator = layout.separator;
    int namedCount = layout.names().size();
    Field[] all = new Field[Math.max(namedCount, layout.fieldCount)];
    Arrays.setAll(all, i -> new Field(tokenizer, i >= namedCount));
    for (ColumnFiller filler : wanted) {
      all[ColumnNames.indexOf(layout.names(), filler.column().name(), file)].add(filler);
    }
    named = Arrays.copyOf(all, namedCount);
    fields = Arrays.copyOf(all, layout.fieldCount);
  }

  /** Returns the index of the row's line end, or -1 where the row is not well formed. */
  int read(byte[] bytes, int at, int limit, RowBatch batch, int row) {
    for (int i = 0; i < fields.length; i++) {
      int end = fields[i].read(bytes, at, limit, batch, row);
      if (end < 0 || bytes[end] != separator) {
        return i == fields.length - 1 ? end : -1;
      }
      at = end + 1;
    }
    return -1;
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
}
