package io.subglm.model;

import io.subglm.error.InputException;
import io.subglm.family.Glm;

/** What a model's likelihood gives. Each is NaN where it does not exist or was not saved. */
public final class LikelihoodFigures {
  public final double logLikelihood;
  public final double aic;
  public final double bic;

  /** The negative binomial's size. */
  public final double theta;

  /** Only where θ was estimated. */
  public final double thetaStandardError;

  LikelihoodFigures(Fields model) {
    logLikelihood = model.numberOrNaN("log_likelihood");
    aic = model.numberOrNaN("aic");
    bic = model.numberOrNaN("bic");
    theta = model.numberOrNaN("theta");
    thetaStandardError = model.numberOrNaN("theta_std_error");
  }

  /** The family with the θ that was estimated. Where that is infinite it is the Poisson's. */
  Glm complete(Glm glm, boolean converged) {
    if (glm.estimatesTheta() && converged && !(theta > 0)) {
      throw new InputException("'theta' is not above zero");
    }
    return glm.estimatesTheta() ? glm.withAlpha(theta > 0 ? 1 / theta : 0) : glm;
  }
}
