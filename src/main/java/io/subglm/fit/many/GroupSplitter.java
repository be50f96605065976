package io.subglm.fit.many;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds each group's rows back until they fill a batch, so that small groups cost no more a row.
 */
final class GroupSplitter {
  private final GroupColumn by;
  private final GroupColumn.Router router;
  private final Map<Integer, Consumer<RowBatch>> feeds;
  private final RowTally unrouted;

  /** By group; null for one that takes no part in this scan. */
  private final @Nullable RowBatch[] pending;

  /** The current batch's rows in order of their groups, and where each group's end among them. */
  private final int[] sorted = new int[RowBatch.CAPACITY];

  private final int[] ends;

  /** Without rows: it has the file and the labels of those that are pending. */
  private @Nullable RowBatch source;

  GroupSplitter(
      GroupColumn by,
      List<Column> columns,
      List<String> values,
      Map<Integer, Consumer<RowBatch>> feeds,
      RowTally unrouted) {
    this.by = by;
    this.feeds = feeds;
    this.unrouted = unrouted;
    router = by.routerFor(columns, values);
    pending = new RowBatch[values.size()];
    ends = new int[values.size()];
  }

  void accept(RowBatch batch) {
    if (source == null || !source.canAppend(batch)) {
      flush();
      source = batch.emptyCopy();
      feeds.keySet().forEach(group -> pending[group] = batch.emptyCopy());
    }
    router.route(batch);
    int routed = sortByGroup(batch);
    for (int group = 0, from = 0; group < pending.length; from = ends[group++]) {
      hold(group, batch, from, ends[group]);
    }
    unrouted.countBatch(batch, routed);
  }

  /** A counting sort into {@link #sorted}. Returns the rows that have a group. */
  private int sortByGroup(RowBatch batch) {
    Arrays.fill(ends, 0);
    for (int row = 0; row < batch.size(); row++) {
      if (router.groups[row] < 0) {
        accountFor(batch, row);
      } else {
        ends[router.groups[row]]++;
      }
    }
    int routed = 0;
    for (int group = 0; group < ends.length; group++) {
      int count = ends[group];
      ends[group] = routed;
      routed += count;
    }
    for (int row = 0; row < batch.size(); row++) {
      if (router.groups[row] >= 0) {
        sorted[ends[router.groups[row]]++] = row;
      }
    }
    return routed;
  }

  private void hold(int group, RowBatch batch, int from, int to) {
    RowBatch part = pending[group];
    while (part != null && from < to) {
      from += part.append(batch, sorted, from, to);
      if (part.size() == RowBatch.CAPACITY) {
        flush(group);
      }
    }
  }

  private void accountFor(RowBatch batch, int row) {
    String fault = batch.fault(row);
    if (fault != null) {
      unrouted.countBad(batch.origin(), batch.positions[row], fault);
    } else if (router.groups[row] == GroupColumn.MISSING) {
      unrouted.countMissing(by.column.name(), 1);
    } else {
      throw new InputException(
          batch.origin().relativeName()
              + " has a new value of '"
              + by.column.name()
              + "': the input changed during the fit");
    }
  }

  void flush() {
    feeds.keySet().forEach(this::flush);
  }

  private void flush(int group) {
    RowBatch part = pending[group];
    if (part != null && part.size() > 0) {
      requireNonNull(feeds.get(group)).accept(part);
      part.begin(part.origin());
    }
  }
}
