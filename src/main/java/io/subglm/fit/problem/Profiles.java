package io.subglm.fit.problem;

import io.subglm.design.encode.Design;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.family.ResponseProfile;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.util.Arrays;

/** Finds the {@link ResponseProfile} of a pilot. */
public final class Profiles {
  /** A class that the pilot lacks is given this much of a row. */
  private static final double UNSEEN_ROWS = 0.5;

  private Profiles() {}

  /** The options with their family settled, where it needs that. */
  public static FitOptions settle(FitOptions options, Design design, Sample pilot, double mean) {
    Glm glm = options.glm;
    if (!glm.isJoint() && !glm.estimatesPower()) {
      return options;
    }
    boolean classes = glm.family().hasClasses();
    double[] weights = new double[classes ? design.classes().size() : 2];
    if (weights.length < 2) {
      throw new InputException(
          "the response is '"
              + design.classes().get(0)
              + "' in every usable row, so there are no classes to tell apart");
    }
    double squares = 0;
    for (SampleBatch batch : pilot.batches()) {
      for (int i = 0; i < batch.size(); i++) {
        double y = batch.rows.response[i];
        double weight = batch.inverseProbabilities[i] * batch.rows.weight[i];
        weights[(int) (classes ? y : Math.signum(y))] += weight;
        squares += weight * (y / mean - 1) * (y / mean - 1);
      }
    }
    double least = UNSEEN_ROWS * Vectors.sum(weights, weights.length) / pilot.population();
    Arrays.setAll(weights, c -> Math.max(least, weights[c]));
    double[] shares = Vectors.scaled(1 / Vectors.sum(weights, weights.length), weights);
    double spread = squares > 0 ? squares / pilot.population() : 1;
    return options.with(glm.with(new ResponseProfile(shares, mean, spread)));
  }
}
