package io.subglm.describe;

import io.subglm.evaluate.sums.Cell;
import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;

/** What the scan of {@code describe} gathers. */
public final class TableSums implements Mergeable<TableSums> {
  private static final long serialVersionUID = 1L;

  /** The bins or levels of one column. */
  private static final int MOST_CAPACITY = 4096;

  private static final int LEAST_CAPACITY = 128;

  /** Those of all columns, which then take about 16 MB. */
  private static final int TOTAL_CAPACITY = 1 << 17;

  final RowTally tally;
  final List<ColumnSums> columns = new ArrayList<>();
  final Cell total = new Cell();
  long withResponse;

  TableSums(List<Column> described, long maxBadRows) {
    tally = new RowTally(maxBadRows);
    int share = Integer.highestOneBit(TOTAL_CAPACITY / described.size());
    int capacity = Math.max(LEAST_CAPACITY, Math.min(MOST_CAPACITY, share));
    for (Column column : described) {
      columns.add(
          column.type() == ColumnType.TEXT ? new TextSums(capacity) : new NumberSums(capacity));
    }
  }

  @Override
  public void combine(TableSums other) {
    tally.combine(other.tally);
    total.add(other.total);
    withResponse += other.withResponse;
    for (int j = 0; j < columns.size(); j++) {
      columns.get(j).combine(other.columns.get(j));
    }
  }
}
