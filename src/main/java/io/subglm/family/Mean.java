package io.subglm.family;

/** The inverse link ψ and its derivatives at one η. Reused from row to row. */
public final class Mean {
  /** μ = ψ(η); NaN outside the link's domain. */
  public double value;

  /** 1 − μ, without the rounding of a subtraction where μ is near 1. */
  public double complement;

  /** ψ'(η). */
  public double slope;

  /** ψ''(η) / ψ'(η). */
  public double bend;

  void set(double mean, double oneMinusMean, double firstDerivative, double secondOverFirst) {
    value = mean;
    complement = oneMinusMean;
    slope = firstDerivative;
    bend = secondOverFirst;
  }
}
