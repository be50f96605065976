package io.subglm.evaluate;

import io.subglm.design.frame.FrameBatch;
import io.subglm.family.CountFrequencies;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.predict.JointRows;
import io.subglm.predict.Predictor;
import io.subglm.table.RowBatch;

/**
 * Scores the rows by a model with classes or a zero part. For classes, a row's response is whether
 * its likeliest class is the right one, and its mean the probability of that class.
 */
final class JointScorer extends Scorer {
  private final EvaluatedModel model;
  private final Predictor predictor;
  private final RowBatch predictors;
  private final JointRows scored;
  private final Outcomes outcomes;

  JointScorer(EvaluatedModel model) {
    super(model);
    this.model = model;
    predictor = new Predictor(model.plan);
    sums.tallies.add(predictor.tally());
    predictors = new RowBatch(model.plan.columns());
    scored = new JointRows(model.glm);
    outcomes = Outcomes.of(model.glm, Outcomes.Type.RESPONSE);
    sums.classes = model.glm.family().hasClasses() ? new ClassSums(model.design.classes()) : null;
  }

  @Override
  void score(RowBatch batch, FrameBatch usable) {
    predictors.show(batch, model.planPlaces);
    predictor.predict(predictors);
    scored.load(usable, predictor);
    ClassSums classes = sums.classes;
    for (int r = 0; r < scored.size; r++) {
      int i = scored.usable[r];
      double y = scored.responses[r];
      double[] etas = scored.etas(r);
      outcomes.evaluate(etas);
      double mean = outcomes.values[outcomes.likeliest()];
      if (!Double.isFinite(scored.deviance(r) + mean)) {
        continue;
      }
      sums.deviance += weights[i] * scored.deviance(r);
      if (classes != null) {
        classes.accept((int) y, weights[i], outcomes);
        add(i, usable.sourceRows[i], y == outcomes.likeliest() ? 1 : 0, mean, mean * (1 - mean));
      } else {
        double mu = Link.LOG.meanAt(etas[0]);
        sums.counts.accept(y, weights[i], mean, mu, model.glm.alpha());
        add(
            i,
            usable.sourceRows[i],
            y,
            mean,
            CountFrequencies.variance(mean, mu, model.glm.alpha()));
      }
    }
    if (classes != null) {
      classes.endBatch();
    }
  }
}
