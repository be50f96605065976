package io.subglm.family;

/**
 * The derivatives of one row's log-likelihood ℓ that involve an ancillary parameter. The arrays go
 * by predictor, the later one first, and their element 0 is unused. Reused from row to row.
 */
public final class AncillaryDerivatives {
  /** ∂ℓ/∂η_k. */
  public final double[] scores;

  /** −∂²ℓ/∂η_k ∂η_m. */
  public final double[][] curvatures;

  /** Its expectation, or a stand-in that is positive. */
  public final double[][] informations;

  /** What −2 ℓ has beside the deviance. With it, fits at different parameters can be compared. */
  public double excess;

  /** The derivative of the excess by η_k. */
  public final double[] excessSlopes;

  public AncillaryDerivatives(int predictors) {
    scores = new double[predictors];
    curvatures = new double[predictors][predictors];
    informations = new double[predictors][predictors];
    excessSlopes = new double[predictors];
  }
}
