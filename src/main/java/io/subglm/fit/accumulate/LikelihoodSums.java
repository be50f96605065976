package io.subglm.fit.accumulate;

import io.subglm.design.encode.DesignBatch;
import io.subglm.family.Glm;
import io.subglm.family.Likelihood;
import io.subglm.family.Overdispersion;
import io.subglm.step.Mergeable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
  private double perfectFit;

  /** The number of observations that a density's dispersion is averaged over. */
  private double observations;

  public LikelihoodSums(Glm glm) {
    this.glm = glm;
  }

  /** One task's means of adding rows. */
  public final class Adder {
    private final Likelihood likelihood = glm.family().likelihood();
    private final @Nullable Overdispersion givenTheta =
        likelihood == Likelihood.NEGATIVE_BINOMIAL && !glm.estimatesTheta()
            ? new Overdispersion(glm.alpha())
            : null;
    private final double[] ofCount = new double[TABULATED];

    public Adder() {
      Arrays.setAll(ofCount, this::ofRow);
    }

    /** {@code trials} is empty unless the response was written with cbind. */
    public void accept(DesignBatch rows, double[] trials) {
      if (likelihood == Likelihood.NONE) {
        return;
      }
      double sum = 0;
      double count = 0;
      for (int i = 0; i < rows.size; i++) {
        double weight = rows.weight[i];
        sum += weighted(rows.response[i], weight, trials.length == 0 ? weight : trials[i]);
        count += likelihood == Likelihood.GAUSSIAN ? 1 : weight;
      }
      perfectFit += sum;
      observations += count;
    }

    private double weighted(double y, double weight, double trials) {
      if (likelihood == Likelihood.GAUSSIAN) {
        return weight == 1 ? 0 : Math.log(weight) / 2;
      } else if (likelihood == Likelihood.BINOMIAL && trials != 1) {
        return weight / trials * likelihood.ofResponse(y, trials);
      }
      int count = (int) y;
      return weight * (count == y && count < TABULATED ? ofCount[count] : ofRow(y));
    }

    private double ofRow(double y) {
      return likelihood.ofResponse(y, 1) - (givenTheta == null ? 0 : givenTheta.excess(y) / 2);
    }
  }

  @Override
  public void combine(LikelihoodSums other) {
    perfectFit += other.perfectFit;
    observations += other.observations;
  }

  /** The log-likelihood of a fit with this {@link Sums#deviance}; NaN where there is none. */
  public double logLikelihood(double deviance) {
    Likelihood likelihood = glm.family().likelihood();
    if (likelihood.isDensity()) {
      return perfectFit + observations * (likelihood.ofDispersion(deviance / observations) - 0.5);
    }
    return likelihood == Likelihood.NONE ? Double.NaN : perfectFit - deviance / 2;
  }
}
