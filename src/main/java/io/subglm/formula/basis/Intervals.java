package io.subglm.formula.basis;

/** Finds the interval that a number lies in. */
public final class Intervals {
  private Intervals() {}

  /** How many of the ascending breaks, of which there is at least one, are at most x. */
  public static int atMost(double[] breaks, double x) {
    int base = 0;
    // Every row takes the same number of steps, so that only the data, and no branch, depend on x.
    for (int length = breaks.length; length > 1; length -= length / 2) {
      base += breaks[base + length / 2] <= x ? length / 2 : 0;
    }
    return base + (breaks[base] <= x ? 1 : 0);
  }
}
