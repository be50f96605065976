package io.subglm.fit.many;

import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds each group's rows back until they fill a batch, so that small groups cost no more a row.
 */
final class GroupSplitter {
  /**
   * The values that are held back for all groups, where that gives each more than a batch: 4 MB.
   */
  private static final int HELD_VALUES = 1 << 19;

  /** A group's model gets this many batches in a row, so that most find its arrays in the cache. */
  private static final int MOST_BATCHES = 4;

  private final GroupColumn by;
  private final GroupColumn.Router router;

  private final RowTally unrouted;

  /** By group; null for one that takes no part in this scan. */
  private final @Nullable Pending[] pending;

  /** Without rows: it has the file and the labels of those that are pending. */
  private @Nullable RowBatch source;

  GroupSplitter(
      GroupColumn by,
      List<Column> columns,
      List<String> values,
      Map<Integer, Consumer<RowBatch>> feeds,
      RowTally unrouted) {
    this.by = by;

    this.unrouted = unrouted;
    router = by.routerFor(columns, values);
    pending = new Pending[values.size()];
    int batches = HELD_VALUES / RowBatch.CAPACITY / columns.size() / feeds.size();
    feeds.forEach(
        (group, feed) ->
            pending[group] = new Pending(feed, Math.max(1, Math.min(MOST_BATCHES, batches))));
  }

  void accept(RowBatch batch) {
    if (source == null || !source.canAppend(batch)) {
      flush();
      source = batch.emptyCopy();
    }
    router.route(batch);
    unrouted.countBatch(batch, deal(batch));
  }

  /** Returns the rows that have a group. */
  private int deal(RowBatch batch) {
    int routed = 0;
    for (int row = 0; row < batch.size(); row++) {
      int group = router.groups[row];
      if (group < 0) {
        accountFor(batch, row);
        continue;
      }
      routed++;
      Pending rows = pending[group];
      if (rows != null) {
        rows.append(batch, row);
      }
    }
    return routed;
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

  /** Hands on all rows. Those that follow may be of another file. */
  void flush() {
    for (Pending rows : pending) {
      if (rows != null) {
        rows.handOn();
        rows.batches.clear();
      }
    }
  }

  /** One group's rows. */
  private static final class Pending {
    private final Consumer<RowBatch> feed;
    private final int mostBatches;
    private final List<RowBatch> batches = new ArrayList<>();
    private int fullBatches;

    Pending(Consumer<RowBatch> feed, int mostBatches) {
      this.feed = feed;
      this.mostBatches = mostBatches;
    }

    void append(RowBatch source, int row) {
      if (fullBatches == batches.size()) {
        batches.add(source.emptyCopy());
      }
      RowBatch filling = batches.get(fullBatches);
      filling.append(source, row);
      if (filling.size() == RowBatch.CAPACITY && ++fullBatches == mostBatches) {
        handOn();
      }
    }

    void handOn() {
      for (RowBatch batch : batches) {
        if (batch.size() > 0) {
          feed.accept(batch);
          batch.begin(batch.origin());
        }
      }
      fullBatches = 0;
    }
  }
}
