package io.subglm.table.text;

import io.subglm.table.RowBatch;

/**
 * Converts a run of lines that have one separator after each field and no others. It goes column by
 * column, so that each loop does one kind of work. This is the hot path of a text scan.
 */
final class RegularRows {
  /** The bytes that are indexed at a time, which with their index stay in the first-level cache. */
  private static final int INDEXED_BYTES = 16 << 10;

  private final Field[] fields;
  private final byte separator;
  private final StopIndex index = new StopIndex();

  /** The place in the index of the end of the run's first value, and the stops of each row. */
  private int first;

  private int stride;

  /** A row that fails wastes the work on those after it, so runs are short where many fail. */
  private int longest = RowBatch.CAPACITY;

  RegularRows(Field[] fields, byte separator) {
    this.fields = fields;
    this.separator = separator;
  }

  /** Comes whenever the buffer's bytes have moved. */
  void forgetIndex() {
    index.end = 0;
  }

  /**
   * Finds the run that starts at a line, and returns its rows: at most {@code most}, maybe none.
   */
  int find(byte[] bytes, int at, int limit, int most) {
    if (at >= index.end) {
      index.build(
          bytes, at, most == 1 ? at : Math.min(at + INDEXED_BYTES, limit - 1), limit, separator);
      first = 1;
    }
    if (at >= index.end) {
      return 0;
    }
    int[] stops = index.stops;
    while (stops[first] < at) {
      first++;
    }
    int last = first + fields.length - 1;
    stride = fields.length + (last < index.count && bytes[stops[last]] == '\r' ? 1 : 0);
    int rows = 0;
    int possible = Math.min(Math.min(most, longest), (index.count - first) / stride);
    while (rows < possible && isRegular(bytes, stops, first + rows * stride)) {
      rows++;
    }
    return rows;
  }

  private boolean isRegular(byte[] bytes, int[] stops, int from) {
    int last = from + fields.length - 1;
    int others = 0;
    for (int stop = from; stop < last; stop++) {
      others |= bytes[stops[stop]] ^ separator;
    }
    int end = stops[from + stride - 1];
    boolean endsAlike =
        stride == fields.length || (stops[last] == end - 1 && bytes[end - 1] == '\r');
    return others == 0 && bytes[end] == '\n' && endsAlike;
  }

  /** Where a row of the run begins, or the line after its last. */
  int startOf(int row) {
    return index.stops[first + row * stride - 1] + 1;
  }

  /** Reads the run's first rows into the batch from {@code row} on. Returns how many it could. */
  int read(byte[] bytes, int limit, int count, RowBatch batch, int row) {
    int[] stops = index.stops;
    int end = row + count;
    for (int j = 0; j < fields.length; j++) {
      for (int next = row; next < end; next++) {
        next =
            fields[j].readPlain(
                bytes, stops, first + j + (next - row) * stride, stride, batch, next, end);
        int stop = first + j + (next - row) * stride;
        if (next < end
            && fields[j].read(bytes, stops[stop - 1] + 1, limit, batch, next) != stops[stop]) {
          end = next;
        }
      }
    }
    longest = end - row < count ? end - row + 2 : Math.min(2 * longest, RowBatch.CAPACITY);
    return end - row;
  }

  /** Leaves this many rows of the run behind. */
  void pass(int rows) {
    first += rows * stride;
  }
}
