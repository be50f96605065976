package io.subglm.fit.inference;

import io.subglm.linalg.Embedding;
import java.io.Serializable;

/** β0: the coefficients at which a round measures importances and takes its sums. */
public final class Anchor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In the working columns. */
  public final double[] beta;

  /** The null model's intercept, or nothing. */
  public final double[] nullBeta;

  public Anchor(double[] beta, double[] nullBeta) {
    this.beta = beta;
    this.nullBeta = nullBeta;
  }

  /** The same point in a design that has further columns. */
  public Anchor in(Embedding columns) {
    return new Anchor(columns.of(beta), nullBeta);
  }
}
