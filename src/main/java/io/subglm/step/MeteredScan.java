package io.subglm.step;

import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A scan whose summaries carry the count of its rows to the conclusion, through any blocks. */
final class MeteredScan implements Scan, Blocks {
  private static final long serialVersionUID = 1L;

  private final Scan scan;
  private final String notice;

  MeteredScan(Scan scan, String notice) {
    this.scan = scan;
    this.notice = notice;
  }

  /** The rows that readers have delivered, and those that they counted and passed over. */
  static final class Rows implements Serializable {
    private static final long serialVersionUID = 1L;

    long converted;
    long skipped;

    void add(Rows other) {
      converted += other.converted;
      skipped += other.skipped;
    }
  }

  /** A task's summary or a block's result, with the rows behind it. */
  private static final class Parcel implements Mergeable<Parcel>, Counted {
    private static final long serialVersionUID = 1L;

    final Serializable content;
    final Rows rows;

    Parcel(Serializable content, Rows rows) {
      this.content = content;
      this.rows = rows;
    }

    @Override
    public void combine(Parcel other) {
      Mergeable.combined((Mergeable<?>) content, other.content);
      rows.add(other.rows);
    }

    @Override
    public long rowsRead() {
      return content instanceof Counted ? ((Counted) content).rowsRead() : rows.converted;
    }

    @Override
    public long rowsUsed() {
      return content instanceof Counted ? ((Counted) content).rowsUsed() : rows.converted;
    }

    @Override
    public long rowsSampled() {
      return content instanceof Counted ? ((Counted) content).rowsSampled() : 0;
    }
  }

  /** Takes the counts off the parcels for a gatherer: their sum, or else the last one's. */
  static <T, U> Gatherer<U> unwrapping(
      Gatherer<T> gatherer, boolean summing, BiFunction<T, Rows, U> finish) {
    return new Gatherer<>() {
      private Rows rows = new Rows();

      @Override
      public void accept(Object parcel) {
        if (parcel instanceof Parcel) {
          rows = summing ? rows : new Rows();
          rows.add(((Parcel) parcel).rows);
          gatherer.accept(((Parcel) parcel).content);
        } else {
          gatherer.accept(parcel);
        }
      }

      @Override
      public U finish() {
        return finish.apply(gatherer.finish(), rows);
      }
    };
  }

  @Override
  public String name() {
    return scan.name();
  }

  @Override
  public List<Column> columns() {
    return scan.columns();
  }

  @Override
  public @Nullable RowFilter filter() {
    return scan.filter();
  }

  @Override
  public boolean reads(String relativeName) {
    return scan.reads(relativeName);
  }

  @Override
  public String notice() {
    return notice;
  }

  @Override
  public long heapNeeded(int tasks) {
    return scan.heapNeeded(tasks);
  }

  @Override
  public Collector collector(Outbox outbox) {
    Collector collector = scan.collector(outbox);
    Rows rows = new Rows();
    return new Collector() {
      @Override
      public void accept(RowBatch batch) {
        rows.converted += batch.size();
        rows.skipped += batch.skipped();
        collector.accept(batch);
      }

      @Override
      public Mergeable<?> finish() {
        return new Parcel(collector.finish(), rows);
      }
    };
  }

  @Override
  public Optional<Blocks> blocks() {
    return scan.blocks().map(blocks -> this);
  }

  @Override
  public int count() {
    return scan.blocks().orElseThrow().count();
  }

  @Override
  public Gatherer<? extends Serializable> worker() {
    return unwrapping(scan.blocks().orElseThrow().worker(), true, Parcel::new);
  }

  @Override
  public String conclusionName() {
    return scan.blocks().orElseThrow().conclusionName();
  }
}
