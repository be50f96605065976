package io.subglm.fit.absorb;

import io.subglm.error.InputException;
import io.subglm.fit.shared.SharedScan;
import io.subglm.linalg.LaplacianFactor;
import io.subglm.step.Heap;
import java.util.Locale;

/**
 * Refuses more levels, or pairs of levels, than the heap of the task that solves for them holds.
 */
final class Capacity {
  /** A level's key, label, effect, step and the solver's vectors, with room for arrays to grow. */
  private static final int LEVEL_BYTES = 200;

  /** Each sum is held as it arrives, in its column, and as a coefficient of the projection. */
  private static final int SUM_BYTES = 3 * Double.BYTES;

  private static final int PAIR_BYTES = 80;

  /** A pair takes 40 bytes in the graph, and about four entries of 12 in its factor. */
  private static final int FACTOR_BYTES = 90;

  /** The index of keys has up to four int places for each, and its array cannot pass 2³⁰. */
  private static final long MOST_KEYS = 200_000_000;

  private Capacity() {}

  /** {@code width} is the number of sums for a level. */
  static long bytes(long levels, int width, long pairs) {
    return levels * (LEVEL_BYTES + (long) SUM_BYTES * width) + pairs * PAIR_BYTES;
  }

  /** Those of one fit's round, with its two matrices as they are summed and as they are sent. */
  static long bytesOfFit(AbsorbedDesign layout, long pairs) {
    long order = layout.problem.order();
    return bytes(layout.levels(), layout.width(), pairs)
        + 2 * Double.BYTES * order * order
        + SharedScan.BUFFER_BYTES;
  }

  static void check(long levels, int width, long pairs) {
    check(levels, pairs, bytes(levels, width, pairs), Heap.size());
  }

  /** The same where the equations of the effects need a {@link LaplacianFactor}. */
  static void checkForFactorising(AbsorbedDesign layout, long pairs) {
    long needed = bytes(layout.levels(), layout.width(), pairs) + FACTOR_BYTES * pairs;
    check(layout.levels(), pairs, needed, Heap.size());
  }

  static void check(long levels, long pairs, long needed, long heap) {
    if (needed > heap || Math.max(levels, pairs) > MOST_KEYS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the absorbed or random factors have at least %,d levels%s, which need a heap of at least %,d MB, and this task has %,d MB."
                  + " %s. Or absorb fewer levels; no heap takes more than %,d",
              levels,
              pairs == 0 ? "" : String.format(Locale.ROOT, " in about %,d pairs", pairs),
              (needed >> 20) + 1,
              heap >> 20,
              // More levels may be to come, and arrays grow by half.
              Heap.advice(2 * needed),
              MOST_KEYS));
    }
  }
}
