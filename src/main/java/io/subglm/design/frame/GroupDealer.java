package io.subglm.design.frame;

import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Deals the rows of batch after batch to the groups of {@code --by}, for a fit or a prediction. */
public final class GroupDealer {
  private final GroupColumn by;
  private final GroupColumn.Router router;
  private final RowTally ungrouped;
  private final Receiver receiver;

  /** The current batch's rows in order of their groups, and where each group's end among them. */
  private final int[] sorted = new int[RowBatch.CAPACITY];

  private final int[] ends;

  /** Where the rows go. */
  public interface Receiver {
    /** A group's rows of the batch are {@code rows[from]} up to before {@code rows[to]}. */
    void accept(int group, RowBatch batch, int[] rows, int from, int to);

    /** A row whose value is none of the groups'. */
    void unknown(RowBatch batch, int row, String value);
  }

  /**
   * Groups are numbered by their place in {@code values}. Rows that are malformed or have no value
   * are noted in {@code ungrouped}.
   */
  public GroupDealer(
      GroupColumn by,
      List<Column> columns,
      List<String> values,
      RowTally ungrouped,
      Receiver receiver) {
    this.by = by;
    this.ungrouped = ungrouped;
    this.receiver = receiver;
    Map<String, Integer> places = new HashMap<>();
    values.forEach(value -> places.put(value, places.size()));
    router = by.new Router(columns, value -> places.getOrDefault(value, GroupColumn.UNKNOWN));
    ends = new int[values.size()];
  }

  /** Returns how many of the rows have a group. */
  public int deal(RowBatch batch) {
    router.route(batch);
    int grouped = sortByGroup(batch);
    for (int group = 0, from = 0; group < ends.length; from = ends[group++]) {
      if (from < ends[group]) {
        receiver.accept(group, batch, sorted, from, ends[group]);
      }
    }
    return grouped;
  }

  /** A counting sort into {@link #sorted}. */
  private int sortByGroup(RowBatch batch) {
    Arrays.fill(ends, 0);
    for (int row = 0; row < batch.size(); row++) {
      if (router.groups[row] < 0) {
        accountFor(batch, row);
      } else {
        ends[router.groups[row]]++;
      }
    }
    int grouped = 0;
    for (int group = 0; group < ends.length; group++) {
      int count = ends[group];
      ends[group] = grouped;
      grouped += count;
    }
    for (int row = 0; row < batch.size(); row++) {
      if (router.groups[row] >= 0) {
        sorted[ends[router.groups[row]]++] = row;
      }
    }
    return grouped;
  }

  private void accountFor(RowBatch batch, int row) {
    String fault = batch.fault(row);
    if (fault != null) {
      ungrouped.countBad(batch.origin(), batch.positions[row], fault);
    } else if (router.groups[row] == GroupColumn.MISSING) {
      ungrouped.countMissing(by.column.name(), 1);
    } else {
      receiver.unknown(batch, row, router.valueAt(batch, row));
    }
  }
}
