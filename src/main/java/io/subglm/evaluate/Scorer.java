package io.subglm.evaluate;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;

/** Sets predictions beside the responses, batch after batch. */
abstract class Scorer {
  /** Rounding in η − offset would break ties, so ranks ignore this many of a double's last bits. */
  private static final int NOISY_BITS = 12;

  final ModelSums sums = new ModelSums();

  /** The last batch's rows that have a prediction and a usable response. */
  final ScoredRows rows = new ScoredRows();

  /** μ by row of the last batch; NaN for a row that is not among the {@link #rows}. */
  final double[] means = new double[RowBatch.CAPACITY];

  /** By row of what {@link #read} has returned. The offset is that of the exposure. */
  final double[] weights = new double[RowBatch.CAPACITY];

  private final double[] offsets = new double[RowBatch.CAPACITY];
  private final EvaluatedModel weighing;
  private final FrameReader reader;
  private final RowBatch whole;

  /** By scored row: its exposure over its weight, and what it is ranked by. */
  private final double[] perWeights = new double[RowBatch.CAPACITY];

  private final double[] ranks = new double[RowBatch.CAPACITY];

  /** {@code weighing} is the model whose weights and offsets make the exposure. */
  Scorer(EvaluatedModel weighing) {
    this.weighing = weighing;
    // As in predict, a response that the family does not take is no fault of the table.
    reader =
        FrameReader.withLevels(
            weighing.design.frame(),
            weighing.glm,
            new RowTally(RowTally.NO_LIMIT),
            weighing.design.levels());
    whole = new RowBatch(weighing.design.frame().columns());
  }

  /** Calls {@link #add} for each of the usable rows that counts. */
  abstract void score(RowBatch batch, FrameBatch usable);

  final void accept(RowBatch batch) {
    Arrays.fill(means, Double.NaN);
    rows.size = 0;
    score(batch, read(batch));
    Vectors.multiply(rows.exposure, rows.exposure, perWeights, rows.size);
    sums.byRate.add(ranks, rows);
  }

  private FrameBatch read(RowBatch batch) {
    whole.show(batch, weighing.designPlaces);
    FrameBatch usable = reader.read(whole);
    usable.copyWeights(weights);
    Arrays.fill(offsets, 0);
    ModelFrame frame = weighing.design.frame();
    for (int o = 0; weighing.offsetIsExposure() && o < frame.offsetCount(); o++) {
      Vectors.addTo(offsets, 1, usable.numbers[frame.predictorCount() + o], usable.size);
    }
    return usable;
  }

  /** The variance is that of a response of weight 1. The row is ranked by its mean per exposure. */
  final void add(int usable, int source, double response, double mean, double variance) {
    int row = rows.size++;
    double weight = weights[usable];
    means[source] = mean;
    rows.source[row] = source;
    rows.actual[row] = weight * response;
    rows.expected[row] = weight * mean;
    rows.extra[row] = weight * variance;
    rows.exposure[row] = weight;
    perWeights[row] = offsets[usable] == 0 ? 1 : Math.exp(offsets[usable]);
    rankLastBy(mean / perWeights[row]);
  }

  final void rankLastBy(double value) {
    ranks[rows.size - 1] = rounded(value);
  }

  static double rounded(double value) {
    long bits = Double.doubleToRawLongBits(value) + (1L << (NOISY_BITS - 1));
    return Double.longBitsToDouble(bits >> NOISY_BITS << NOISY_BITS);
  }
}
