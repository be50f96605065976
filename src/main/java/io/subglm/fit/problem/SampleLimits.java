package io.subglm.fit.problem;

/** How many sampled rows a task may hold, where the user has not said. */
public final class SampleLimits {
  /** Rows that go on to the report's plots, over all blocks: 1,000 for each of its 20 groups. */
  public static final int PLOTTED_ROWS = 20_000;

  /** The most values that are ours to choose: 32 MB, so that the copies fit a heap of 512 MB. */
  public static final int HELD_VALUES = 4_000_000;

  /** The most rows that are ours to choose. A reducer solves as many in about a second. */
  static final int HELD_ROWS = 200_000;

  /** Every update solves on all stored rows, so a sketch aims at half as many. */
  public static final int STORED_ROWS = HELD_ROWS / 2;

  /** The values of a held row beside its columns: response, weight, offset, 1/p and the draw. */
  private static final int ROW_OVERHEAD = 5;

  /**
   * A block holds this many times its expected rows before it is thinned, however poor the pilot
   * was. That is the factor by which a default sample fits into a reducer.
   */
  private static final int OVERFLOW = 4;

  /** Further room, so that chance alone never thins a small block. */
  private static final int SPARE_ROWS = 10_000;

  private SampleLimits() {}

  /** The rows beyond which a sample is thinned. */
  public static int mostHeld(int expected) {
    return OVERFLOW * expected + SPARE_ROWS;
  }

  /** The values that hold a sampled row whose design has this many. */
  public static int valuesPerRow(int width) {
    return width + ROW_OVERHEAD;
  }

  /** The most rows of this width. */
  public static int mostRows(int width) {
    return Math.min(HELD_ROWS, HELD_VALUES / valuesPerRow(width));
  }

  /** The most rows of a sketch that is kept. It is twice a default sample, whose size is random. */
  public static int mostInSketch(Problem problem) {
    return 2 * mostRows(problem.design.width());
  }
}
