package io.subglm.family;

/** What one row of unit weight adds to the fit at one η. Reused from row to row. */
public final class RowDerivatives {
  public final Mean mean = new Mean();

  /** u = (y − μ) ψ' / V. */
  public double score;

  /** c = −∂u/∂η, the observed curvature. */
  public double curvature;

  /** ψ'² / V, the expectation of c. */
  public double information;

  /** Not finite where η is outside the model's domain. */
  public double deviance;

  /** (y − μ)² / V. */
  public double pearson;

  /** y − μ. */
  public double residual;

  /** The relative change of the curvature for a unit of η; zero for a linear model. */
  public double sensitivity;
}
