package io.subglm.design.frame;

import io.subglm.formula.smooth.RandomFactor;

/**
 * The numbers of the factors in effects.csv: the absorbed ones, and then the random ones. In a
 * multinomial model, each class after the first has its own random ones.
 */
public final class EffectFactors {
  private EffectFactors() {}

  public static int numberOf(ModelFrame frame, RandomFactor factor, int predictor) {
    return predictor * perPredictor(frame) + frame.groupingOf(factor);
  }

  /** A factor's place among the frame's groupings. */
  public static int groupingOf(ModelFrame frame, int number) {
    return number % perPredictor(frame);
  }

  /** The linear predictor to which a factor's effects are added. */
  public static int predictorOf(ModelFrame frame, int number) {
    return number / perPredictor(frame);
  }

  private static int perPredictor(ModelFrame frame) {
    return frame.absorbed().size() + frame.random().size();
  }
}
