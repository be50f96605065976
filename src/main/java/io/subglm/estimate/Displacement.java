package io.subglm.estimate;

import io.subglm.design.encode.Products;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Criterion;
import io.subglm.sampling.SampleBatch;
import java.util.List;

/**
 * How far a round has moved the estimate from its anchor. By Cauchy-Schwarz a step δ moves a row by
 * |x'δ| ≤ ‖δ‖ √(x' H⁻¹ x), with ‖δ‖² = δ' H δ. Among many coefficients no row lies along δ, and the
 * bound is loose by a factor of up to √d.
 */
final class Displacement {
  /** With this many rows drawn for each coefficient, every direction has several of them. */
  private static final int ROWS_PER_COEFFICIENT = 25;

  /** Allows for rows that were not drawn and lie further along the step than any that was. */
  private static final double MARGIN = 1.25;

  private final Progress progress;
  private final double[] step;
  private final List<SampleBatch> drawn;

  Displacement(Progress progress, Estimate estimate, List<SampleBatch> drawn) {
    this.progress = progress;
    this.drawn = drawn;
    step = Vectors.minus(estimate.beta, progress.round.anchor);
  }

  /** ‖δ‖, which bounds every row's move for certain. */
  double length() {
    return Math.sqrt(Math.abs(progress.metric.quadratic(step)));
  }

  /**
   * The largest |x'δ| / √(x' H⁻¹ x) among the rows drawn by leverage and the pilot's strata and
   * extremes, with a margin. It is ‖δ‖ where they are too few to speak for the others.
   */
  double lengthSeenByRows() {
    if (progress.round.problem.options.criterion != Criterion.LEVERAGE
        || drawn.stream().mapToInt(SampleBatch::size).sum() < ROWS_PER_COEFFICIENT * step.length) {
      return length();
    }
    Symmetric inverse = Cholesky.of(progress.metric).inverse();
    double largest =
        Math.max(
            largestRatio(drawn, inverse), largestRatio(progress.pilot.sample.batches(), inverse));
    return Math.min(length(), MARGIN * largest);
  }

  private double largestRatio(List<SampleBatch> batches, Symmetric inverse) {
    double largest = 0;
    for (SampleBatch batch : batches) {
      double[] moves = new double[batch.size()];
      double[] distances = new double[batch.size()];
      Products.addTimes(batch.rows, step, moves);
      Products.quadraticForms(batch.rows, inverse, distances);
      for (int i = 0; i < moves.length; i++) {
        largest =
            Math.max(
                largest,
                moves[i] == 0 ? 0 : Math.abs(moves[i]) / Math.sqrt(Math.abs(distances[i])));
      }
    }
    return largest;
  }
}
