package io.subglm.formula.syntax;

/** The most that a formula may ask for. docs/formulas.md lists these. */
public final class Limits {
  /** Memory grows with the square of the coefficients, and time with their cube. */
  public static final int COEFFICIENTS = 2048;

  private Limits() {}
}
