package io.subglm.family;

import java.io.Serializable;

/** A variance function V(μ), with the deviance and the range of responses that go with it. */
interface Variance extends Serializable {
  double value(Mean mean);

  /** dV/dμ divided by V. */
  double relativeSlope(Mean mean);

  /** The unit deviance 2 ∫ (y − t) / V(t) dt from μ to y; NaN where μ is not a valid mean. */
  double deviance(double y, double eta, Mean mean);

  boolean admits(double y);

  /** The responses that {@link #admits} takes, in words. */
  String range();

  /** Whether V is proportional to ψ', so that observed and expected information agree. */
  boolean isCanonical(Link link);

  /** y log(y / μ), which tends to 0 with y. */
  static double entropy(double y, double mu) {
    return y == 0 ? 0 : y * Math.log(y / mu);
  }
}
