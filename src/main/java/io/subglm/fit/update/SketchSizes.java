package io.subglm.fit.update;

import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.sampling.importance.SamplingRule;

/** How many rows an updatable fit draws and holds. They decide only what it costs. */
final class SketchSizes {
  /**
   * A sample must last while the estimate drifts by dozens of standard errors. On real flights one
   * row in this many did so for weeks, and takes 2% of the table's bytes as CSV.
   */
  private static final int ROWS_PER_DRAWN_ROW = 32;

  /** The first scan may draw this many times as much, where its anchor is rough. */
  private static final int FIRST_SCAN = 4;

  /** A small table drifts by more of its own errors, and is cheap to hold. */
  private static final int LEAST = 30_000;

  /** The sums of a linear model are its fit, and the report's plots need no more. */
  private static final int FOR_PLOTS = 10_000;

  private SketchSizes() {}

  /** Whether the sums alone give every figure. */
  static boolean needsNoSample(FitOptions options) {
    return options.glm.isLinear() && !options.robust;
  }

  /**
   * r for a table of this many rows.
   *
   * @param forOneRound what a fit's first round would draw, or zero where the anchor is a whole fit
   */
  static int of(Problem problem, long rows, int forOneRound) {
    if (problem.options.sampleSize != FitOptions.CHOSEN) {
      return problem.options.sampleSize;
    }
    long share = rows / ROWS_PER_DRAWN_ROW;
    long wanted =
        needsNoSample(problem.options)
            ? FOR_PLOTS
            : Math.max(
                Math.max(LEAST, Math.min(SampleLimits.STORED_ROWS, share)),
                Math.min(forOneRound, FIRST_SCAN * share));
    long forColumns = 2L * SamplingRule.ROWS_PER_COEFFICIENT * problem.design.size();
    return (int)
        Math.min(SampleLimits.mostRows(problem.design.width()), Math.max(wanted, forColumns));
  }

  /** The most rows of all parts, and of one scan. */
  static int mostHeld(Problem problem) {
    return Math.max(
        SampleLimits.mostInSketch(problem), SampleLimits.mostHeld(problem.options.sampleSize));
  }
}
