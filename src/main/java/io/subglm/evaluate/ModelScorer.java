package io.subglm.evaluate;

import io.subglm.design.frame.FrameBatch;
import io.subglm.family.CountFrequencies;
import io.subglm.family.RowDerivatives;
import io.subglm.predict.Predictor;
import io.subglm.table.RowBatch;

/** Scores the rows by one fitted model. */
final class ModelScorer extends Scorer {
  private final EvaluatedModel model;
  private final Predictor predictor;
  private final RowBatch predictors;
  private final RowDerivatives terms = new RowDerivatives();
  private final double[] responses = new double[RowBatch.CAPACITY];

  ModelScorer(EvaluatedModel model) {
    super(model);
    this.model = model;
    predictor = new Predictor(model.plan);
    sums.tallies.add(predictor.tally());
    predictors = new RowBatch(model.plan.columns());
  }

  @Override
  void score(RowBatch batch, FrameBatch usable) {
    predictors.show(batch, model.planPlaces);
    double[] etas = predictor.predict(predictors)[0];
    usable.copyResponse(responses);
    boolean counts = CountFrequencies.existFor(model.glm);
    double alpha = model.glm.alpha();
    for (int i = 0; i < usable.size; i++) {
      double eta = etas[usable.sourceRows[i]];
      if (Double.isNaN(eta) || Double.isNaN(responses[i])) {
        continue;
      }
      model.glm.evaluate(responses[i], eta, terms);
      if (Double.isFinite(terms.deviance)) {
        sums.deviance += weights[i] * terms.deviance;
        add(i, usable.sourceRows[i], responses[i], terms.mean.value, model.varianceOf(terms));
        if (counts) {
          sums.counts.accept(responses[i], weights[i], terms.mean.value, terms.mean.value, alpha);
        }
        if (model.glm.link().isProbability()) {
          // Probabilities crowd together near 1, where η still tells them apart.
          rankLastBy(eta);
        }
      }
    }
    if (model.offsetIsExposure() && model.isBinomial()) {
      for (int i = 0; i < rows.size; i++) {
        rows.numbers[i] = rounded(means[rows.source[i]]);
      }
      sums.byProbability.add(rows.numbers, rows);
    }
  }
}
