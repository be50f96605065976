package io.subglm.fit.shared;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.GroupColumn;
import io.subglm.design.frame.GroupDealer;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds each group's rows back until they fill a batch, so that small groups cost no more a row.
 */
final class GroupSplitter implements GroupDealer.Receiver {
  private final GroupColumn by;
  private final GroupDealer dealer;

  /** By group; none for one that takes no part in this scan. */
  private final Map<Integer, Consumer<RowBatch>> feeds;

  private final RowTally unrouted;
  private final @Nullable RowBatch[] pending;

  /** A batch of raw text for each group would be too large, so there the groups share one. */
  private final boolean holdsBack;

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
    dealer = new GroupDealer(by, columns, values, unrouted, this);
    pending = new RowBatch[values.size()];
    holdsBack = columns.stream().noneMatch(column -> column.type() == ColumnType.RAW);
  }

  void accept(RowBatch batch) {
    if (source == null || !source.canAppend(batch)) {
      flush();
      source = batch.emptyCopy();
      feeds.keySet().forEach(group -> pending[group] = holdsBack ? batch.emptyCopy() : source);
    }
    unrouted.countBatch(batch, dealer.deal(batch));
  }

  @Override
  public void accept(int group, RowBatch batch, int[] rows, int from, int to) {
    RowBatch part = pending[group];
    while (part != null && from < to) {
      from += part.append(batch, rows, from, to);
      if (part.size() == RowBatch.CAPACITY || !holdsBack) {
        flush(group);
      }
    }
  }

  @Override
  public void unknown(RowBatch batch, int row, String value) {
    throw new InputException(
        batch.origin().relativeName()
            + " has a new value of '"
            + by.column.name()
            + "': the input changed during the fit");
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
