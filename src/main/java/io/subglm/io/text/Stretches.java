package io.subglm.io.text;

import io.subglm.io.file.OpenFile;
import io.subglm.table.RowFilter;
import io.subglm.table.text.CsvScanner;
import java.io.IOException;

/** The lines of a plain file that start in a filter's stretches. The rest is not read. */
final class Stretches implements CsvScanner.Sections {
  private final OpenFile open;
  private final RowFilter.Positions positions;
  private final long dataStart;
  private final long end;
  private long reached;

  /**
   * For the piece from {@code start} to {@code end} of a file whose rows begin at {@code
   * dataStart}.
   */
  Stretches(OpenFile open, RowFilter.Positions positions, long dataStart, long start, long end) {
    this.open = open;
    this.positions = positions;
    this.dataStart = dataStart;
    this.end = end;
    reached = Math.max(start, dataStart);
  }

  @Override
  public boolean startNext(CsvScanner scanner) throws IOException {
    long from = positions.nextStretch(reached);
    if (from >= end) {
      return false;
    }
    reached = Math.min(end, positions.endOfStretch(from));
    long first = from == dataStart ? from : LineRange.firstLine(open, from, reached);
    scanner.start(new LineRange(open.from(first), first, reached), first);
    return true;
  }
}
