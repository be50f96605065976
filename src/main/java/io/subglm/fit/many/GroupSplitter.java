package io.subglm.fit.many;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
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
  }

  void accept(RowBatch batch) {
    if (source == null || !source.canAppend(batch)) {
      flush();
      source = batch.emptyCopy();
      feeds.keySet().forEach(group -> pending[group] = batch.emptyCopy());
    }
    router.route(batch);
    int routed = 0;
    for (int row = 0; row < batch.size(); row++) {
      int group = router.groups[row];
      if (group < 0) {
        accountFor(batch, row);
        continue;
      }
      routed++;
      RowBatch part = pending[group];
      if (part != null) {
        part.append(batch, row);
        if (part.size() == RowBatch.CAPACITY) {
          flush(group);
        }
      }
    }
    unrouted.countBatch(batch, routed);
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
