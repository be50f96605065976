package io.subglm.study;

import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;

/** A mean over independent repetitions, with its Monte Carlo error. */
public final class MonteCarloMean {
  /** NaN without a repetition. */
  public final double value;

  /** The standard deviation over √repetitions; NaN with fewer than two. */
  public final double error;

  MonteCarloMean(double[] repetitions) {
    value = new Mean().evaluate(repetitions);
    error =
        repetitions.length < 2
            ? Double.NaN
            : new StandardDeviation().evaluate(repetitions) / Math.sqrt(repetitions.length);
  }
}
