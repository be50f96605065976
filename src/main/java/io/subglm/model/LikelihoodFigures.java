package io.subglm.model;

import io.subglm.error.InputException;
import io.subglm.family.Glm;

/** What a model's likelihood gives. Each is NaN where it does not exist or was not saved. */
public final class LikelihoodFigures {
  static final String THETA_COVARIANCE = "theta_covariance";

  public final double logLikelihood;
  public final double aic;
  public final double bic;

  /** The negative binomial's size. */
  public final double theta;

  /** Only where θ was estimated. */
  public final double thetaStandardError;

  /** A Tweedie power that was estimated, and its error. */
  public final double power;

  public final double powerStandardError;

  private final double[] thetaCovariances;

  LikelihoodFigures(Fields model) {
    thetaCovariances =
        model.names().contains(THETA_COVARIANCE)
            ? model.numberOrNumbers(THETA_COVARIANCE)
            : new double[0];
    power = model.numberOrNaN("var_power");
    powerStandardError = model.numberOrNaN("var_power_std_error");
    logLikelihood = model.numberOrNaN("log_likelihood");
    aic = model.numberOrNaN("aic");
    bic = model.numberOrNaN("bic");
    theta = model.numberOrNaN("theta");
    thetaStandardError = model.numberOrNaN("theta_std_error");
  }

  /** The family with the power or θ that was estimated. Where θ is infinite it is the Poisson's. */
  Glm complete(Glm glm, boolean converged, int coefficients) {
    if (glm.isJoint() && glm.estimatesTheta() && thetaCovariances.length != coefficients) {
      throw new InputException(
          "'" + THETA_COVARIANCE + "' does not have one number for each coefficient");
    }
    if (glm.estimatesPower()) {
      if (!(power > 1 && power < 2)) {
        throw new InputException("'var_power' is not between 1 and 2");
      }
      return glm.withPower(power, 1);
    } else if (glm.estimatesTheta() && converged && !(theta > 0)) {
      throw new InputException("'theta' is not above zero");
    }
    return glm.estimatesTheta() ? glm.withAlpha(theta > 0 ? 1 / theta : 0) : glm;
  }

  /** That of an estimated θ with each coefficient of a model with a zero part. */
  public double[] thetaCovariances() {
    return thetaCovariances.clone();
  }
}
