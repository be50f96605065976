package io.subglm.evaluate;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.family.Mean;
import io.subglm.family.RowDerivatives;
import io.subglm.linalg.Vectors;
import io.subglm.predict.Predictor;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;

/** Sets one model's predictions beside the responses, batch after batch. */
final class Scorer {
  /** Rounding in η − offset would break ties, so ranks ignore this many of a double's last bits. */
  private static final int NOISY_BITS = 12;

  final ModelSums sums = new ModelSums();

  /** The last batch's rows that have a prediction and a usable response. */
  final ScoredRows rows = new ScoredRows();

  /** μ by row of the last batch; NaN for a row that is not among the {@link #rows}. */
  final double[] means = new double[RowBatch.CAPACITY];

  private final EvaluatedModel model;
  private final Predictor predictor;
  private final FrameReader reader;
  private final RowBatch predictors;
  private final RowBatch whole;
  private final RowDerivatives terms = new RowDerivatives();
  private final double[] responses = new double[RowBatch.CAPACITY];
  private final double[] weights = new double[RowBatch.CAPACITY];
  private final double[] offsets = new double[RowBatch.CAPACITY];

  /** By scored row: its exposure over its weight, and what it is ranked by. */
  private final double[] perWeights = new double[RowBatch.CAPACITY];

  private final double[] ranks = new double[RowBatch.CAPACITY];

  Scorer(EvaluatedModel model) {
    this.model = model;
    predictor = new Predictor(model.plan);
    sums.tallies.add(predictor.tally());
    // As in predict, a response that the family does not take is no fault of the table.
    reader =
        FrameReader.withLevels(
            model.design.frame(),
            model.glm,
            new RowTally(RowTally.NO_LIMIT),
            model.design.levels());
    predictors = new RowBatch(model.plan.columns());
    whole = new RowBatch(model.design.frame().columns());
  }

  void accept(RowBatch batch) {
    predictors.show(batch, model.planPlaces);
    whole.show(batch, model.designPlaces);
    double[] etas = predictor.predict(predictors)[0];
    FrameBatch usable = reader.read(whole);
    usable.copyResponse(responses);
    usable.copyWeights(weights);
    Arrays.fill(offsets, 0);
    ModelFrame frame = model.design.frame();
    for (int o = 0; model.offsetIsExposure() && o < frame.offsetCount(); o++) {
      Vectors.addTo(offsets, 1, usable.numbers[frame.predictorCount() + o], usable.size);
    }
    Arrays.fill(means, Double.NaN);
    rows.size = 0;
    for (int i = 0; i < usable.size; i++) {
      double eta = etas[usable.sourceRows[i]];
      if (!Double.isNaN(eta) && !Double.isNaN(responses[i])) {
        model.glm.evaluate(responses[i], eta, terms);
        if (Double.isFinite(terms.deviance)) {
          add(i, usable.sourceRows[i], eta);
        }
      }
    }
    if (model.offsetIsExposure() && model.glm.family().isBinomial()) {
      for (int i = 0; i < rows.size; i++) {
        rows.numbers[i] = rounded(means[rows.source[i]]);
      }
      sums.byProbability.add(rows.numbers, rows);
    }
    Vectors.multiply(rows.exposure, rows.exposure, perWeights, rows.size);
    sums.byRate.add(ranks, rows);
  }

  private void add(int usable, int source, double eta) {
    int row = rows.size++;
    double weight = weights[usable];
    double perWeight = offsets[usable] == 0 ? 1 : Math.exp(offsets[usable]);
    Mean mean = terms.mean;
    means[source] = mean.value;
    sums.deviance += weight * terms.deviance;
    rows.source[row] = source;
    rows.actual[row] = weight * responses[usable];
    rows.expected[row] = weight * mean.value;
    // The information is slope² / V(μ).
    rows.extra[row] =
        terms.information > 0
            ? weight * model.dispersion * mean.slope * mean.slope / terms.information
            : 0;
    rows.exposure[row] = weight;
    perWeights[row] = perWeight;
    // Probabilities crowd together near 1, where η still tells them apart.
    ranks[row] = rounded(model.glm.link().isProbability() ? eta : mean.value / perWeight);
  }

  static double rounded(double value) {
    long bits = Double.doubleToRawLongBits(value) + (1L << (NOISY_BITS - 1));
    return Double.longBitsToDouble(bits >> NOISY_BITS << NOISY_BITS);
  }
}
