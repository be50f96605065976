package io.subglm.fit.round;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Distribution;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.step.Mergeable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The part of the log-likelihood that no coefficient changes, summed over all rows. Weights mean
 * what they do in R's logLik: they divide a Gaussian row's variance, count a binomial row's trials
 * unless cbind has, and repeat the rows of other families.
 */
public final class LikelihoodSums implements Mergeable<LikelihoodSums> {
  private static final long serialVersionUID = 1L;

  /** Whole responses below this are evaluated once. */
  private static final int TABULATED = 256;

  private final Glm glm;

  /** The variable that holds the trials of a cbind() response, if any. */
  private final int trials;

  double perfectFit;

  /** The number of observations that a density's dispersion is averaged over. */
  double observations;

  LikelihoodSums(Problem problem) {
    glm = problem.options.glm;
    trials = problem.design.frame().trials();
  }

  /** One task's means of adding rows. */
  public final class Adder {
    private final Distribution distribution = glm.distribution();
    private final DoubleUnaryOperator saturated = glm.saturatedLogLikelihood();
    private final double[] ofCount = new double[TABULATED];

    Adder() {
      Arrays.setAll(ofCount, saturated::applyAsDouble);
    }

    public void accept(DesignBatch rows, FrameBatch usable) {
      if (distribution == Distribution.NONE || distribution == Distribution.WHOLE) {
        return;
      }
      double[] tried = trials == ModelFrame.ABSENT ? rows.weight : usable.numbers[trials];
      double sum = 0;
      double count = 0;
      for (int i = 0; i < rows.size; i++) {
        double weight = rows.weight[i];
        sum += weighted(rows.response[i], weight, tried[i]);
        count += distribution == Distribution.GAUSSIAN ? 1 : weight;
      }
      perfectFit += sum;
      observations += count;
    }

    private double weighted(double y, double weight, double trials) {
      if (distribution == Distribution.GAUSSIAN) {
        return weight == 1 ? 0 : Math.log(weight) / 2;
      } else if (distribution == Distribution.BINOMIAL && trials != 1) {
        return weight / trials * distribution.ofResponse(y, trials);
      }
      int count = (int) y;
      return weight
          * (count == y && count < TABULATED ? ofCount[count] : saturated.applyAsDouble(y));
    }
  }

  @Override
  public void combine(LikelihoodSums other) {
    perfectFit += other.perfectFit;
    observations += other.observations;
  }

  /** The log-likelihood of a fit with this {@link Sums#deviance}; NaN where there is none. */
  public double logLikelihood(double deviance) {
    Distribution distribution = glm.distribution();
    if (distribution.isDensity()) {
      return perfectFit + observations * (distribution.ofDispersion(deviance / observations) - 0.5);
    }
    return distribution == Distribution.NONE ? Double.NaN : perfectFit - deviance / 2;
  }
}
