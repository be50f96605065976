package io.subglm.sampling;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** What the pilot's mappers are to keep. It is made from a look at the head of the table. */
public final class PilotPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Below this many rows, converting all of them in the pilot costs nothing that one would notice.
   */
  private static final long MANY_ROWS = 400_000;

  /** Mappers let through this many times the uniform sample, as the table's size is an estimate. */
  private static final double SPARE_CANDIDATES = 3;

  /** The same where the head is all numbers and no row of it is dropped. */
  private static final double SPARE_WHEN_CLEAN = 1.3;

  /** An event, or its absence, is rare below this share of the head. */
  private static final double RARE = 0.05;

  final ModelFrame frame;
  final Glm glm;
  final long seed;
  final int size;
  final boolean stratified;

  /** By variable: numbers that take many values and are seldom zero need no strata of their own. */
  final boolean[] continuous;

  /** Rows with a larger draw are not candidates for the uniform sample. */
  final double candidateBound;

  /** Whether only candidates are converted, since the head shows nothing that strata would help. */
  final boolean skims;

  private PilotPlan(
      ModelFrame frame,
      Glm glm,
      long seed,
      int size,
      boolean stratified,
      boolean[] continuous,
      double candidateBound,
      boolean skims) {
    this.frame = frame;
    this.glm = glm;
    this.seed = seed;
    this.size = size;
    this.stratified = stratified;
    this.continuous = continuous;
    this.candidateBound = candidateBound;
    this.skims = skims;
  }

  /** {@code head} holds the usable rows of the table's first batch. */
  public static PilotPlan of(
      ModelFrame frame,
      Glm glm,
      long seed,
      int size,
      boolean stratified,
      FrameBatch head,
      long estimatedRows) {
    boolean[] continuous = new boolean[frame.variables().size()];
    boolean plain =
        frame.offsetCount() == 0 && frame.weight() == ModelFrame.ABSENT && head.size > 0;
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
      continuous[v] = distinct > head.size / 2 && zeros < RARE * head.size;
      boolean commonEvents =
          zeros < (1 - RARE) * head.size && (zeros > RARE * head.size || distinct > 2);
      plain &= v == frame.response() ? commonEvents : continuous[v];
    }
    double spare = plain && head.size == RowBatch.CAPACITY ? SPARE_WHEN_CLEAN : SPARE_CANDIDATES;
    double bound = Math.min(1, spare * size / Math.max(1.0, (double) estimatedRows));
    return new PilotPlan(
        frame,
        glm,
        seed,
        size,
        stratified,
        continuous,
        bound,
        plain && estimatedRows > MANY_ROWS && bound < 1);
  }

  /** The plan for a second try, after the first found too few usable rows among its candidates. */
  public PilotPlan widened(long usableRows) {
    double bound = Math.min(1, SPARE_CANDIDATES * size / Math.max(1.0, (double) usableRows));
    return new PilotPlan(frame, glm, seed, size, stratified, continuous, bound, false);
  }

  /** The rows that mappers need to convert; null for all. */
  public @Nullable RowFilter filter() {
    return skims ? new Candidates(seed, candidateBound) : null;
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
    public LongPredicate positionsOf(RowOrigin origin) {
      Draws draws = new Draws(seed, 0, origin.relativeName());
      return position -> draws.at(position) < bound;
    }
  }

  public boolean skims() {
    return skims;
  }
}
