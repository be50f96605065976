package io.subglm.fit.anchored;

import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.ModelShape;
import io.subglm.sampling.Chunks;

/**
 * The r0 of the anchored method. Like the {@link AnchoredSizes}, whose model of the error they use,
 * they decide only the cost.
 */
final class PilotSizes {
  /**
   * r0 over d √(N / r), for the largest r. At c = 1 the error is then √κ / 150 = 0.0075, and four
   * of those take 60% of the default tolerance.
   */
  private static final double SUFFICIENT = 150;

  /**
   * r0 over ∛(N d²). The default tolerance asks for r = 50,000 N d² / r0², and a pilot has 1.5 r0
   * rows with its events. This makes the sum of the two least.
   */
  private static final double BALANCED = 40;

  /** The pilot estimates the totals that scale the probabilities. This gets them to about 1%. */
  private static final int USUAL = 20_000;

  /**
   * A small table or group needs no more than a tenth of its rows: with the events beside them, the
   * anchor is then within three or four standard errors, which the least sample mends.
   */
  private static final int ROWS_PER_PILOT_ROW = 10;

  /** This still gets the totals to about 2%. */
  private static final int LEAST = 5_000;

  /** This gets them to 3%. The error after a warm-up on all rows is the square of the pilot's. */
  private static final int LEAST_BEFORE_FULL_WARM_UP = 2_500;

  /** A larger pilot costs more than a warm-up: one reducer takes a second for each 40,000 rows. */
  private static final int MOST_BEFORE_WARM_UP = 40_000;

  /** Whatever the memory allows, a pilot has this many rows for each value of a row. */
  private static final int LEAST_ROWS_PER_VALUE = 5;

  private PilotSizes() {}

  static int usual(ModelShape shape, long estimatedRows, Chunks chunks) {
    double d = shape.coefficients;
    double sufficient = SUFFICIENT * d * Math.sqrt((double) estimatedRows / SampleSizes.HELD_ROWS);
    double largestShare = Math.max(LEAST, (double) estimatedRows / ROWS_PER_PILOT_ROW);
    double balanced = Math.min(largestShare, BALANCED * Math.cbrt(d * d * (double) estimatedRows));
    double wanted =
        chunks.isAll() ? Math.max(sufficient, balanced) : Math.min(sufficient, MOST_BEFORE_WARM_UP);
    return withinMemory(shape, Math.min(USUAL, largestShare), wanted);
  }

  static int beforeFullWarmUp(ModelShape shape) {
    return withinMemory(
        shape, LEAST_BEFORE_FULL_WARM_UP, SampleSizes.ROWS_PER_COEFFICIENT * shape.coefficients);
  }

  private static int withinMemory(ModelShape shape, double usual, double wanted) {
    int most = SampleSizes.most(shape.width);
    double least = Math.min(usual, Math.max(most, LEAST_ROWS_PER_VALUE * shape.width));
    return (int) Math.max(least, Math.min(wanted, most));
  }
}
