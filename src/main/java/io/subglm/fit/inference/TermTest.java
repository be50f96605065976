package io.subglm.fit.inference;

import java.io.Serializable;

/** The test that all the coefficients of one term are zero. */
public final class TermTest implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The term, as R labels it. */
  public final String term;

  /** By how much the rank falls without the term. */
  public final int degreesOfFreedom;

  /** Whether the statistic is Wald's, and not the change of deviance over the dispersion. */
  public final boolean wald;

  /** NaN where it could not be found. */
  public final double statistic;

  public final double pValue;

  public TermTest(
      String term, int degreesOfFreedom, boolean wald, double statistic, double pValue) {
    this.term = term;
    this.degreesOfFreedom = degreesOfFreedom;
    this.wald = wald;
    this.statistic = statistic;
    this.pValue = pValue;
  }
}
