package io.subglm.table.text;

import io.subglm.table.convert.ByteWords;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The first rows of a file that are not blank, as one separator would cut them. */
final class HeadRows {
  private static final int MOST_ROWS = 120;

  final byte separator;
  final Charset charset;
  final int start;

  private final byte[] bytes;
  private final int limit;
  private final Tokenizer tokenizer;
  private final List<Row> rows = new ArrayList<>();

  HeadRows(byte[] bytes, int start, int limit, byte separator, Charset charset) {
    this.bytes = bytes;
    this.start = start;
    this.limit = limit;
    this.separator = separator;
    this.charset = charset;
    tokenizer = new Tokenizer(separator, true);
    for (int at = start; at < limit && rows.size() < MOST_ROWS; ) {
      int end = tokenizer.row(bytes, at, limit);
      if (end == Tokenizer.OPEN_QUOTE || (tokenizer.spansLines && tokenizer.strayQuote)) {
        // The scanner reports this if it is a row, and not a title or cut off by the head's end.
        end = ByteWords.lineEnd(bytes, at);
      } else if (tokenizer.filledCount > 0) {
        rows.add(new Row(at, end, tokenizer));
      }
      at = end + 1;
    }
  }

  int size() {
    return rows.size();
  }

  int fieldCount(int row) {
    return rows.get(row).fields;
  }

  /** The fields up to the last that is not empty. */
  int filledCount(int row) {
    return rows.get(row).filled;
  }

  int endOf(int row) {
    return rows.get(row).end + 1;
  }

  byte[] bytesOf(int row) {
    return Arrays.copyOfRange(bytes, rows.get(row).start, rows.get(row).end);
  }

  List<String> texts(int row) {
    tokenizer.row(bytes, rows.get(row).start, limit);
    return tokenizer.texts(bytes, rows.get(row).start, limit, charset);
  }

  /** The most frequent field count; of equally frequent ones, the largest. */
  int commonestFieldCount() {
    int[] counts = new int[rows.size()];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = fieldCount(i);
    }
    Arrays.sort(counts);
    int best = 0;
    int bestRun = 0;
    for (int i = 0, run = 0; i < counts.length; i++) {
      run = i > 0 && counts[i] == counts[i - 1] ? run + 1 : 1;
      if (run >= bestRun) {
        best = counts[i];
        bestRun = run;
      }
    }
    return best;
  }

  /**
   * The two field counts that rows may have, the usual one first. A count other than the header's
   * must differ from it by empty fields at the end alone, and be common.
   */
  int[] usualFieldCounts(int firstRow, List<String> names) {
    int named = names.size();
    while (named > 0 && names.get(named - 1).isEmpty()) {
      named--;
    }
    Map<Integer, Integer> tally = new TreeMap<>();
    for (Row row : rows.subList(firstRow, rows.size())) {
      if (row.fields >= named && row.filled <= names.size() && row.fields != names.size()) {
        tally.put(row.fields, tally.getOrDefault(row.fields, 0) + 1);
      }
    }
    int total = rows.size() - firstRow;
    for (Map.Entry<Integer, Integer> entry : tally.entrySet()) {
      int count = entry.getKey();
      if (entry.getValue() == total) {
        return new int[] {count, count};
      }
      if (entry.getValue() >= Math.max(2, total / 4)) {
        return entry.getValue() * 2 > total
            ? new int[] {count, names.size()}
            : new int[] {names.size(), count};
      }
    }
    return new int[] {names.size(), names.size()};
  }

  boolean spansLines(int row) {
    return rows.get(row).spansLines;
  }

  /** Whether a well-formed row has a line break inside quotes. */
  boolean spanLines(int firstRow, int fieldCount) {
    for (Row row : rows.subList(firstRow, rows.size())) {
      if (row.spansLines && row.fields == fieldCount) {
        return true;
      }
    }
    return false;
  }

  private static final class Row {
    final int start;
    final int end;
    final int fields;
    final int filled;
    final boolean spansLines;

    Row(int start, int end, Tokenizer counted) {
      this.start = start;
      this.end = end;
      fields = counted.fieldCount;
      filled = counted.filledCount;
      spansLines = counted.spansLines;
    }
  }
}
