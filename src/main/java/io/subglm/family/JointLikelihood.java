package io.subglm.family;

import java.util.List;

/**
 * A likelihood whose predictors are on an equal footing, so that none is "the mean's". Its deviance
 * is −2 ℓ, and its errors come from the observed information. An instance is for one thread.
 *
 * <p>Beside its derivatives a row names a few <em>contrasts</em> v, each the difference of two
 * predictors or one alone, such that Σ c v v' is about the size of its curvature. Leverage,
 * distance and separation are then those of a model with one predictor, contrast by contrast.
 */
public abstract class JointLikelihood implements Likelihood {
  final Glm glm;

  JointLikelihood(Glm glm) {
    this.glm = glm;
  }

  /** Fills {@code rows} for responses of unit weight, from the linear predictors in it. */
  public abstract void evaluate(double[] response, int size, JointDerivatives rows);

  /** The number of contrasts of a row. */
  public abstract int contrasts();

  /** Constant values of all the predictors from which a fit may start, the likeliest first. */
  public abstract List<double[]> constants();

  /** Whether any row's curvature ties the predictors k ≥ m. */
  public boolean ties(int k, int m) {
    return true;
  }

  @Override
  public int ancillaries() {
    return 0;
  }

  @Override
  public Terms at(double[] ancillary) {
    return () -> glm;
  }
}
