package io.subglm.fit.shared;

import io.subglm.step.Blocks;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Several scans in one read. Each gets all rows in its own columns, or under --by its group's. */
public final class SharedScan implements Scan {
  private static final long serialVersionUID = 1L;

  /** A task's buffers for each model, as measured for models of a few columns. */
  public static final long BUFFER_BYTES = 400_000;

  /** The JVM's and Hadoop's own needs, with the young generation. */
  private static final long BASE_BYTES = 128L << 20;

  /** Rows are held by the step before, as they arrive, once merged, and as they are written. */
  private static final int COPIES = 5;

  /** By member. */
  private final Map<Integer, Scan> scans;

  private final List<Column> columns;
  private final SharedRows rows;
  private final long sampleBytes;
  private final @Nullable SharedBlocks blocks;

  /** {@code sampleBytes} are those of all the members' sampled rows. */
  public SharedScan(Map<Integer, Scan> scans, SharedRows rows, long sampleBytes) {
    this.scans = scans;
    this.rows = rows;
    this.sampleBytes = sampleBytes;
    columns = scans.values().stream().map(Scan::columns).reduce(rows.columns, Column::union);
    blocks =
        scans.values().stream().anyMatch(scan -> scan.blocks().isPresent())
            ? new SharedBlocks(scans, rows.maxBadRows)
            : null;
  }

  @Override
  public String name() {
    return scans.values().stream().map(Scan::name).distinct().collect(Collectors.joining(", "))
        + " ("
        + scans.size()
        + (scans.size() == 1 ? " model)" : " models)");
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  /**
   * The scans' common filter. A group cannot use one that needs the count of the rows passed over.
   */
  @Override
  public @Nullable RowFilter filter() {
    RowFilter first = scans.values().iterator().next().filter();
    boolean serves = first != null && (rows.by == null || first.isSparse());
    return serves && scans.values().stream().allMatch(scan -> Objects.equals(first, scan.filter()))
        ? first
        : null;
  }

  @Override
  public long heapNeeded(int tasks) {
    return BASE_BYTES
        + Math.max(COPIES * sampleBytes, tasks * (rows.members() * BUFFER_BYTES + 2 * sampleBytes));
  }

  /** Takes what the conclusion of this scan's step gets, and sorts it by member. */
  public Gatherer<Parts> gatherer() {
    return blocks == null ? Gatherer.merging(MemberSummaries.class, Parts::of) : new Parts();
  }

  @Override
  public Optional<Blocks> blocks() {
    return Optional.ofNullable(blocks);
  }

  @Override
  public Collector collector(Outbox outbox) {
    MemberSummaries summaries = new MemberSummaries(rows.maxBadRows);
    Map<Integer, Collector> collectors = new TreeMap<>();
    // By group.
    Map<Integer, Consumer<RowBatch>> feeds = new TreeMap<>();
    scans.forEach(
        (m, scan) -> {
          Collector collector =
              scan.collector(blocks == null ? outbox : blocks.outboxOf(m, outbox));
          RowBatch view = new RowBatch(scan.columns(), ownsRoom -> false);
          int[] places =
              scan.columns().stream().mapToInt(column -> Column.placeIn(columns, column)).toArray();
          collectors.put(m, collector);
          feeds.merge(
              rows.groupOf(m),
              batch -> {
                view.show(batch, places);
                collector.accept(view);
              },
              Consumer::andThen);
        });
    GroupSplitter splitter =
        rows.by == null
            ? null
            : new GroupSplitter(rows.by, columns, rows.groups, feeds, summaries.unrouted);
    return new Collector() {
      @Override
      public void accept(RowBatch batch) {
        if (splitter != null) {
          splitter.accept(batch);
        } else {
          feeds.values().forEach(feed -> feed.accept(batch));
        }
      }

      @Override
      public MemberSummaries finish() {
        if (splitter != null) {
          splitter.flush();
        }
        collectors.forEach((m, collector) -> summaries.byMember.put(m, collector.finish()));
        return summaries;
      }
    };
  }
}
