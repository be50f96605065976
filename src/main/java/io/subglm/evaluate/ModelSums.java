package io.subglm.evaluate;

import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.OneWay;
import io.subglm.family.CountFrequencies;
import io.subglm.linalg.Vectors;
import io.subglm.predict.PredictionTally;
import io.subglm.step.Mergeable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a task has gathered about one model. A cell's extra is the model's variance of actual. */
final class ModelSums implements Mergeable<ModelSums> {
  private static final long serialVersionUID = 1L;

  /** With half as many in use, the Gini is typically bounded to 2e-4. */
  static final int RANKS = 1 << 14;

  /** One for each task, in the order of the table. */
  final List<PredictionTally> tallies = new ArrayList<>();

  /** By expected over exposure. */
  final Bins byRate = new Bins(RANKS);

  /** For a binomial whose offset is exposure: by the probability, with the trials as exposure. */
  final Bins byProbability = new Bins(RANKS);

  final List<OneWay> oneWays = new ArrayList<>();

  /** By column and level of the baseline: the exposure. */
  final List<double[]> byBaselineLevel = new ArrayList<>();

  double deviance;

  final CountFrequencies counts = new CountFrequencies();

  /** Only for a model of classes. */
  @Nullable ClassSums classes;

  @Override
  public void combine(ModelSums other) {
    tallies.addAll(other.tallies);
    byRate.combine(other.byRate);
    byProbability.combine(other.byProbability);
    for (int k = 0; k < oneWays.size(); k++) {
      oneWays.get(k).combine(other.oneWays.get(k));
    }
    for (int k = 0; k < byBaselineLevel.size(); k++) {
      Vectors.addTo(
          byBaselineLevel.get(k), 1, other.byBaselineLevel.get(k), byBaselineLevel.get(k).length);
    }
    deviance += other.deviance;
    counts.combine(other.counts);
    if (classes != null) {
      classes.combine(Objects.requireNonNull(other.classes));
    }
  }
}
