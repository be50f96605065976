package io.subglm.fit.inference;

import java.io.Serializable;

/** β0: the coefficients at which a round measures importances and takes its sums. */
public final class Anchor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In the working columns. */
  public final double[] beta;

  /** The null model's intercept, or nothing. */
  public final double[] nullBeta;

  Anchor(double[] beta, double[] nullBeta) {
    this.beta = beta;
    this.nullBeta = nullBeta;
  }
}
