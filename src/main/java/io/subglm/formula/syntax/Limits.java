package io.subglm.formula.syntax;

/** The most that a formula may ask for. docs/formulas.md lists these. */
public final class Limits {
  /** Memory grows with the square of the coefficients, and time with their cube. */
  public static final int COEFFICIENTS = 2048;

  /** A row's curvature has the square of the classes; for this many a batch's take 8 MB. */
  public static final int CLASSES = 64;

  /** Room for as many terms as there may be coefficients, with names of about 50 characters. */
  public static final int CHARACTERS = 100_000;

  /** Every walk of a tree is recursive; at this depth it takes a small part of a thread's stack. */
  public static final int NESTING = 100;

  /** The arguments of a function such as pmin(), which nest as deep as they are many. */
  public static final int COMBINED_ARGUMENTS = 32;

  /** The length of one constant vector: about as many numbers as a formula could spell out. */
  public static final int VECTOR_LENGTH = 20_000;

  /** The elements of all constant vectors of a formula together, which then take 8 MB. */
  public static final int VECTOR_ELEMENTS = 1_000_000;

  /** The columns of one spline. Building it takes their square in memory, here 2 MB. */
  public static final int SPLINE_COLUMNS = 256;

  /** A spline's pieces are held as powers, which lose about half a digit for each degree. */
  public static final int SPLINE_DEGREE = 10;

  /** R's own poly() runs out of precision a little above this on evenly spaced values. */
  public static final int POLYNOMIAL_DEGREE = 20;

  /** The calls that learn in one scan. Each may hold 2 MB of counts in every task. */
  public static final int LEARNING_CALLS = 128;

  /**
   * Random effects with up to this many levels in all are columns, and a fit takes one read. The
   * time to solve grows with the cube of that, and here is a few seconds.
   */
  public static final int RANDOM_COLUMNS = 1000;

  private Limits() {}
}
