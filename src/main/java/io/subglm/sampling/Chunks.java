package io.subglm.sampling;

import io.subglm.step.Collector;
import io.subglm.step.Mergeable;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spread-out part of a table. Each file is cut into chunks, and of each run of them a hash of the
 * seed, the file and the run's number picks a few. So every row has the same chance, a sorted table
 * is met all along its length, and the splits make no difference.
 */
public final class Chunks implements RowFilter {
  private static final long serialVersionUID = 1L;

  /** The whole table. */
  public static final Chunks ALL = new Chunks(0, 1, 1, 0);

  /** A pilot takes one chunk of a run. A run of 24 lets a warm-up take 1, 2, 3, 4 or 6, evenly. */
  private static final int RUN = 24;

  /** 4 KB of text, a page of the file system; or 128 rows, which is about as many. */
  private static final int BYTE_BITS = 12;

  private static final int ROW_BITS = 7;

  /**
   * The rows that an anchor needs grow as √N. So for each factor of four beyond this many rows the
   * runs have twice the chunks, and the chunks twice the size, which keeps the number of seeks.
   */
  private static final long MOST_ROWS_AT_FINEST = 100_000_000;

  /** Stands in for the round in the hash. No round has this number, nor do the folds. */
  private static final int HASH_ROUND = Integer.MIN_VALUE + 1;

  private final long seed;
  private final int run;

  /** Every chunk that is a multiple of this many from the run's pick is taken. */
  private final int spacing;

  private final int doublings;

  private Chunks(long seed, int run, int spacing, int doublings) {
    this.seed = seed;
    this.run = run;
    this.spacing = spacing;
    this.doublings = doublings;
  }

  /** The chunks of the pilot for a table of about this many rows. */
  public static Chunks forPilot(long seed, long rows) {
    int doublings = 0;
    while (rows >> (2 * doublings) > 2 * MOST_ROWS_AT_FINEST) {
      doublings++;
    }
    return new Chunks(seed, RUN << doublings, RUN << doublings, doublings);
  }

  /**
   * These chunks and others, {@code times} as many in all. It must divide {@link #multiplicity}.
   */
  public Chunks denser(int times) {
    return new Chunks(seed, run, spacing / times, doublings);
  }

  /** The rows of the table that each of theirs stands for. */
  public int multiplicity() {
    return spacing;
  }

  public boolean isAll() {
    return spacing == 1;
  }

  @Override
  public boolean isSparse() {
    return !isAll();
  }

  @Override
  public Positions positionsOf(RowOrigin origin) {
    return new OfFile(origin);
  }

  /**
   * A collector that gets only the rows of these chunks, even from a reader that ignores filters.
   */
  public Collector before(Collector collector) {
    return isAll()
        ? collector
        : new Collector() {
          @Override
          public void accept(RowBatch batch) {
            RowBatch part = partOf(batch);
            if (part.size() > 0) {
              collector.accept(part);
            }
          }

          @Override
          public Mergeable<?> finish() {
            return collector.finish();
          }
        };
  }

  private RowBatch partOf(RowBatch batch) {
    Positions wanted = positionsOf(batch.origin());
    int first = 0;
    while (first < batch.size() && wanted.test(batch.positions[first])) {
      first++;
    }
    if (first == batch.size()) {
      return batch;
    }
    RowBatch part = batch.emptyCopy();
    for (int row = 0; row < batch.size(); row++) {
      if (wanted.test(batch.positions[row]) && batch.fault(row) == null) {
        part.append(batch, row);
      }
    }
    return part;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Chunks && fields().equals(((Chunks) other).fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  private List<Number> fields() {
    return List.of(seed, run, spacing, doublings);
  }

  private final class OfFile implements Positions {
    private final Draws draws;
    private final int bits;

    /** Neighbours share their chunk, so the latest verdict is kept. */
    private long latest = -1;

    private boolean latestIsTaken;

    OfFile(RowOrigin origin) {
      draws = new Draws(seed, HASH_ROUND, origin.relativeName());
      bits = (origin.countsBytes() ? BYTE_BITS : ROW_BITS) + doublings;
    }

    private boolean isTaken(long chunk) {
      return (chunk - (long) (draws.at(chunk / run) * run)) % spacing == 0;
    }

    @Override
    public boolean test(long position) {
      if (position >> bits != latest) {
        latest = position >> bits;
        latestIsTaken = isTaken(latest);
      }
      return latestIsTaken;
    }

    @Override
    public long nextStretch(long position) {
      long chunk = position >> bits;
      while (!isTaken(chunk)) {
        chunk++;
      }
      return Math.max(position, chunk << bits);
    }

    @Override
    public long endOfStretch(long position) {
      return ((position >> bits) + 1) << bits;
    }
  }
}
