package io.subglm.fit.inference;

import io.subglm.fit.problem.Problem;
import java.io.Serializable;

/** The fit of the intercept alone. As in glm.nb, it takes the model's ancillary parameters. */
public final class NullFit implements Serializable {
  private static final long serialVersionUID = 1L;

  /** For a result that has no null model. */
  public static final NullFit NONE = new NullFit(new double[0], Double.NaN);

  /** The intercept, if there is one, and the ancillary parameters. */
  public final double[] beta;

  /** NaN where the null model has no valid mean, and infinite while it is {@link #pending}. */
  final double deviance;

  NullFit(double[] beta, double deviance) {
    this.beta = beta;
    this.deviance = deviance;
  }

  /** Only an anchor for the next round, as the deviance is not yet accurate. */
  static NullFit pending(double[] beta) {
    return new NullFit(beta, Double.POSITIVE_INFINITY);
  }

  boolean isPending() {
    return deviance == Double.POSITIVE_INFINITY;
  }

  /** For another fit to the same rows. With other ancillary parameters it has another deviance. */
  public NullFit forOtherFit(Problem problem) {
    return problem.order() == problem.refitted() ? this : new NullFit(beta, Double.NaN);
  }
}
