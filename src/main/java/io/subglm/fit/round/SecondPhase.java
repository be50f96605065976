package io.subglm.fit.round;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.sampling.Draws;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Importances;
import io.subglm.sampling.importance.SamplingRule;

/**
 * The part of a block's sample that goes on to further fits, where all of it would be too much. It
 * is drawn by the round's own kind of rule, so a row that matters stays certain, and a row that is
 * dropped is bounded like one that was never drawn.
 */
final class SecondPhase implements Sample.Chances {
  private final double[] anchor;
  private final SamplingRule rule;
  private final BatchDerivatives derivatives;
  private final Importances importances = new Importances();
  private final UndrawnRowBound dropped;

  private SecondPhase(Draw draw, Sample sample, int size, UndrawnRowBound dropped) {
    this.dropped = dropped;
    anchor = draw.anchor.beta;
    derivatives = draw.problem.newDerivatives();
    rule = draw.rule.resized(size, (long) Math.ceil(sample.population()));
    rule.calibrate(sample, derivatives, anchor, Cap.NONE, SamplingRule.Allocation.FILLED_UP);
  }

  /** The rows that are left out go into {@code dropped}. */
  static Sample of(Draw draw, Sample sample, UndrawnRowBound dropped) {
    int size = SampleLimits.mostInSketch(draw.problem) / draw.blocks;
    return sample.size() <= size
        ? sample
        : sample.subsample(
            Draws.Purpose.SECOND_PHASE, new SecondPhase(draw, sample, size, dropped));
  }

  @Override
  public void fill(SampleBatch batch, double[] chances) {
    derivatives.evaluate(batch.rows, anchor);
    rule.measure().measure(batch.rows, derivatives, importances);
    rule.probabilities(importances, derivatives, batch.size(), chances);
    for (int i = 0; i < batch.size(); i++) {
      chances[i] = Math.min(1, chances[i] * Math.max(1, batch.inverseProbabilities[i]));
      if (!batch.isKept(i, Draws.Purpose.SECOND_PHASE, chances[i])) {
        dropped.accept(importances, i);
      }
    }
  }
}
