package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Draws;
import io.subglm.step.Collector;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pilot's scan: what its tasks are to keep. It is made from a look at the table's head. */
public final class PilotPlan implements Scan {
  private static final long serialVersionUID = 1L;

  /** Below this many rows, converting all of them takes less than a job's start, about 0.2 s. */
  private static final long MANY_ROWS = 400_000;

  /** Tasks let through this many times the uniform sample, so two rows in three may be unusable. */
  private static final double SPARE_CANDIDATES = 3;

  /** The same where the head loses no row, and only the guess at the table's size can be off. */
  private static final double SPARE_WHEN_CLEAN = 1.5;

  /** An event, or its absence, is rare below this share: 25 rows of the head, or 5σ from none. */
  private static final double RARE = 0.05;

  /**
   * An event is kept up to this many times as often as another row, which fills half a pilot where
   * one row in 24 has an event.
   */
  private static final double EVENT_ODDS = 12;

  /** In sparser chunks than one in four, more events gain little: the chunks' own error stays. */
  private static final int SPARSEST_FOR_EVENTS = 4;

  /** A tenth of the largest pilot, so that the events change no limit on memory. */
  private static final int MOST_EVENTS = 20_000;

  final ModelFrame frame;
  final Glm glm;
  final long seed;
  final long maxBadRows;
  final int size;
  final Strata strata;

  /** By variable: numbers that take many values and are seldom zero need no strata of their own. */
  final boolean[] continuous;

  /** The candidates for each row of the uniform sample. */
  private final double spare;

  /** Rows with a larger draw are not candidates for the uniform sample. */
  final double candidateBound;

  /** Whether only candidates are converted. */
  final boolean skims;

  /** The part of the table that is read. */
  final Chunks chunks;

  /** Those that an earlier scan of the whole table has found. */
  final FoundLevels knownLevels;

  /** Whether the head shows nothing that strata would help. */
  private final boolean plain;

  /** This plan as it would be for the whole table; null where it is that already. */
  private final @Nullable PilotPlan whole;

  /** {@code head} holds the usable rows of the table's first batch. */
  public PilotPlan(
      ModelFrame frame,
      Glm glm,
      long seed,
      long maxBadRows,
      int size,
      Strata strata,
      FrameBatch head,
      long estimatedRows) {
    this.frame = frame;
    this.glm = glm;
    this.seed = seed;
    this.maxBadRows = maxBadRows;
    this.size = size;
    this.strata = strata;
    continuous = new boolean[frame.variables().size()];
    // A subset may leave too little of the head to judge by, and may be rarer further on.
    int leastHead = frame.hasSubset() ? (int) (1 / RARE) : 1;
    boolean plain =
        frame.offsetCount() == 0
            && frame.weight() == ModelFrame.ABSENT
            && head.size > 0
            && !frame.isSmoothed()
            && !frame.hasSubset();
    for (int v = 0; v < continuous.length; v++) {
      if (frame.variables().get(v).isFactor()) {
        plain = false;
        continue;
      }
      double[] values = Arrays.copyOf(head.numbers[v], head.size);
      Arrays.sort(values);
      int distinct = 0;
      int zeros = 0;
      for (int i = 0; i < values.length; i++) {
        distinct += i == 0 || values[i] != values[i - 1] ? 1 : 0;
        zeros += values[i] == 0 ? 1 : 0;
      }
      continuous[v] =
          head.size >= leastHead && distinct > head.size / 2 && zeros < RARE * head.size;
      boolean commonEvents =
          zeros < (1 - RARE) * head.size && (zeros > RARE * head.size || distinct > 2);
      plain &= v == frame.response() ? commonEvents : continuous[v];
    }
    spare =
        head.size == RowBatch.CAPACITY && !frame.hasSubset() ? SPARE_WHEN_CLEAN : SPARE_CANDIDATES;
    double rowsPerKept =
        frame.hasSubset() ? RowBatch.CAPACITY / (double) Math.max(head.size, leastHead) : 1;
    candidateBound = boundFor(spare * rowsPerKept * size, estimatedRows);
    skims = plain && estimatedRows > MANY_ROWS && candidateBound < 1;
    this.plain = plain;
    chunks = Chunks.ALL;
    knownLevels = new FoundLevels(frame);
    whole = null;
  }

  private PilotPlan(PilotPlan base, Chunks chunks, double candidateBound, FoundLevels knownLevels) {
    frame = knownLevels.frame;
    glm = base.glm;
    seed = base.seed;
    maxBadRows = base.maxBadRows;
    size = base.size;
    strata = base.strata;
    spare = base.spare;
    continuous = base.continuous;
    plain = base.plain;
    skims = false;
    this.chunks = chunks;
    this.candidateBound = candidateBound;
    this.knownLevels = knownLevels;
    whole = chunks.isAll() ? null : base.onWholeTable();
  }

  private static double boundFor(double candidates, long rows) {
    return Math.min(1, candidates / Math.max(1.0, (double) rows));
  }

  /** The plan for a second try, after the first found too few usable rows among its candidates. */
  public PilotPlan widened(long usableRows) {
    return new PilotPlan(this, chunks, boundFor(spare * size, usableRows), knownLevels);
  }

  /** This plan for the whole table, turned into one for a part of it. */
  public PilotPlan on(Chunks part) {
    double bound = Math.min(1, candidateBound * part.multiplicity());
    return part.isAll() ? this : new PilotPlan(this, part, bound, knownLevels);
  }

  public PilotPlan onWholeTable() {
    return whole == null ? this : whole;
  }

  /** The same draw, for a design with what a scan of all rows has found. */
  public PilotPlan knowing(FoundLevels found) {
    return new PilotPlan(this, chunks, candidateBound, found.settled());
  }

  public Chunks chunks() {
    return chunks;
  }

  boolean hasStrata() {
    return strata != Strata.NONE && !skims && (chunks.isAll() || !plain);
  }

  boolean keepsEvents() {
    return strata == Strata.CELLS_AND_EVENTS && chunks.multiplicity() <= SPARSEST_FOR_EVENTS;
  }

  Stratum newEventStratum() {
    return Stratum.random(
        Math.min(MOST_EVENTS, (size + 1) / 2), Math.min(1, EVENT_ODDS / spare * candidateBound));
  }

  public ModelFrame frame() {
    return frame;
  }

  @Override
  public String name() {
    return "pilot";
  }

  @Override
  public boolean precedesRounds() {
    return true;
  }

  @Override
  public List<Column> columns() {
    return frame.columns();
  }

  @Override
  public @Nullable RowFilter filter() {
    return skims ? new Candidates(seed, candidateBound) : chunks.isAll() ? null : chunks;
  }

  @Override
  public Collector collector(Outbox outbox) {
    return chunks.before(new PilotCollector(this));
  }

  /** The rows whose draw is small enough for the uniform sample. */
  private static final class Candidates implements RowFilter {
    private static final long serialVersionUID = 1L;

    private final long seed;
    private final double bound;

    Candidates(long seed, double bound) {
      this.seed = seed;
      this.bound = bound;
    }

    @Override
    public Positions positionsOf(RowOrigin origin) {
      Draws draws = new Draws(seed, 0, origin.relativeName());
      return position -> draws.at(position) < bound;
    }
  }
}
