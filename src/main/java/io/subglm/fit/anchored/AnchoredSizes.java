package io.subglm.fit.anchored;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Products;
import io.subglm.fit.inference.Accuracy;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.ModelShape;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;

/**
 * The r0 and r that should meet the tolerance in one round. They decide only the cost: the {@link
 * StoppingRule} judges the result.
 *
 * <p>A row's remainder is about c s δ² / 2, with s its sensitivity and δ ~ N(0, v) the error of its
 * η at the anchor. Drawn by leverage, that gives a squared error, in standard errors, of about κ Σ
 * c s² v² / (r φ). After a pilot v is near d / (r0 c), so the error is (d / r0) √(κ N / (r c)).
 */
final class AnchoredSizes {
  /**
   * κ: E δ⁴ / 4 is 3/4 of v², and by default leverage draws 0.64 of r. That is 1.17, rounded up.
   */
  private static final double KAPPA = 1.25;

  /**
   * The error of a round goes as the square of the anchor's, which is random. For few coefficients
   * it stays within this multiple of its mean about nine times in ten, as χ² does with 1 or 2.
   */
  private static final double MARGIN = 2.5;

  /**
   * r0 over d √(N / r), for the largest r. At c = 1 the error is then √κ / 150 = 0.0075, and four
   * of those take 60% of the default tolerance.
   */
  private static final double PILOT_FACTOR = 150;

  /** The pilot estimates the totals that scale the probabilities. This gets them to about 1%. */
  private static final int LEAST_PILOT = 20_000;

  /** Whatever the memory allows, a pilot has this many rows for each value of a row. */
  private static final int LEAST_ROWS_PER_VALUE = 5;

  /** r goes in steps of this, so that rounding in the sums cannot change the draw. */
  private static final int GRANULE = 1000;

  private AnchoredSizes() {}

  static int pilot(ModelShape shape, long estimatedRows) {
    int most = SampleSizes.most(shape.width);
    double wanted =
        PILOT_FACTOR
            * shape.coefficients
            * Math.sqrt((double) estimatedRows / SampleSizes.HELD_ROWS);
    int least = Math.min(LEAST_PILOT, Math.max(most, LEAST_ROWS_PER_VALUE * shape.width));
    return (int) Math.max(least, Math.min(wanted, most));
  }

  /** r for the round that starts from {@code previous}. */
  static int sample(Estimate previous, Sample pilot) {
    Problem problem = previous.problem;
    return SampleSizes.sample(
        problem,
        () ->
            (int)
                Math.max(
                    SampleSizes.least(problem),
                    Math.min(SampleSizes.most(problem.design.width()), needed(previous, pilot))));
  }

  private static double needed(Estimate previous, Sample pilot) {
    BatchDerivatives derivatives = previous.problem.newDerivatives();
    double[] variances = new double[RowBatch.CAPACITY];
    double sum = 0;
    for (SampleBatch batch : pilot.batches()) {
      derivatives.evaluate(batch.rows, previous.beta);
      Products.quadraticForms(batch.rows, previous.workingSubsampling, variances);
      for (int i = 0; i < batch.size(); i++) {
        double change = derivatives.sensitivity[i] * variances[i];
        sum += batch.inverseProbabilities[i] * derivatives.information[i] * change * change;
      }
    }
    double errors = MARGIN * Accuracy.CONFIDENCE / previous.problem.options.tolerance;
    double size = sum == 0 ? 0 : KAPPA * sum / previous.dispersion() * errors * errors;
    return Double.isNaN(size) || previous.aggregate.has(BlockFit.Status.DAMPED)
        ? Double.POSITIVE_INFINITY
        : GRANULE * Math.ceil(size / GRANULE);
  }
}
