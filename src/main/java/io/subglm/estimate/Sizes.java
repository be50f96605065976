package io.subglm.estimate;

import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;

/** Chooses r0, r and K where the user has not. */
final class Sizes {
  /** The values that one reducer holds, and the most rows, where the size is ours to choose. */
  private static final int HELD_VALUES = 4_000_000;

  private static final int HELD_ROWS = 200_000;

  /** A table up to this size is fitted whole, which costs no more than a second round would. */
  private static final int SMALL_TABLE = 50_000;

  /**
   * The error that a round comes out with varies about its prediction; this covers most of that.
   */
  private static final double MARGIN = 2.5;

  private Sizes() {}

  /** One round's error is of the order (d / r0) √(N / r), so r0 grows with d √N. */
  static int pilot(Method method, ModelFrame frame, FrameReader head, long estimatedRows) {
    int terms = frame.terms().size() + 1;
    if (method != Method.ANCHORED) {
      return Math.max(2_000, 25 * terms);
    }
    double wanted =
        150 * coefficientsSeen(frame, head) * Math.sqrt((double) estimatedRows / HELD_ROWS);
    return (int)
        Math.max(
            Math.min(wanted, mostRows(terms)),
            Math.min(20_000, Math.max(mostRows(terms), 5 * terms)));
  }

  /** About d, as far as the levels in the table's head show it. */
  private static double coefficientsSeen(ModelFrame frame, FrameReader head) {
    double count = 1;
    for (int[] term : frame.terms()) {
      double columns = 1;
      for (int v : term) {
        columns *= frame.variables().get(v).isFactor() ? Math.max(1, head.levels(v).size() - 1) : 1;
      }
      count += columns;
    }
    return count;
  }

  private static int mostRows(int width) {
    return Math.min(HELD_ROWS, HELD_VALUES / (width + 5));
  }

  /** r for the round that starts from {@code previous}. */
  static int sample(Estimate previous, Sample pilot) {
    Problem problem = previous.problem;
    long size = problem.options.sampleSize;
    if (size == FitOptions.CHOSEN) {
      int most = mostRows(problem.design.width());
      int least = Math.max(Math.min(10_000, most), Math.min(most, 25 * problem.design.size()));
      size =
          problem.options.isAnchored()
              ? (long) Math.max(least, Math.min(most, needed(previous, pilot)))
              : 2L * least;
      size = problem.rows <= Math.max(2 * size, Math.min(SMALL_TABLE, most)) ? problem.rows : size;
    }
    return (int) Math.min(size, problem.rows);
  }

  /**
   * The r at which the next round should meet the tolerance. A row's remainder is about c s δ² / 2,
   * with s its sensitivity and δ ~ N(0, v) the error of its η at the anchor. Drawn by leverage,
   * that gives a squared error, in standard errors, of about 1.25 Σ c s² v² / (r φ).
   */
  private static double needed(Estimate previous, Sample pilot) {
    BatchDerivatives terms = previous.problem.newTerms();
    double[] variances = new double[RowBatch.CAPACITY];
    double sum = 0;
    for (SampleBatch batch : pilot.batches()) {
      terms.evaluate(batch.rows, previous.beta);
      Products.quadraticForms(batch.rows, previous.workingSubsampling, variances);
      for (int i = 0; i < batch.size(); i++) {
        double change = terms.sensitivity[i] * variances[i];
        sum += batch.counts[i] * terms.information[i] * change * change;
      }
    }
    double errors = MARGIN * StoppingRule.CONFIDENCE / previous.problem.options.tolerance;
    double size = sum == 0 ? 0 : 1.25 * sum / previous.dispersion() * errors * errors;
    // In steps of a thousand, so that rounding in the sums cannot change the draw.
    return Double.isNaN(size) || previous.aggregate.has(BlockFit.Status.DAMPED)
        ? Double.POSITIVE_INFINITY
        : 1000 * Math.ceil(size / 1000);
  }

  /** One block, unless the sample is too large for one reducer. */
  static int blocks(Problem problem, int size) {
    if (size >= problem.rows || problem.options.algorithm == Algorithm.POOLED) {
      return 1;
    } else if (problem.options.blocks != FitOptions.CHOSEN) {
      return problem.options.blocks;
    }
    return (int) Math.min(1024, 1 + size * (problem.design.width() + 5L) / (4L * HELD_VALUES));
  }
}
