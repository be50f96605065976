package io.subglm.linalg;

/**
 * Arrays that a kernel uses within one call. A new one for each batch would never be in the
 * processor's cache.
 */
final class Scratch {
  private static final int ARRAYS = 3;
  private static final ThreadLocal<double[][]> OF_THREAD =
      ThreadLocal.withInitial(() -> new double[ARRAYS][0]);

  private Scratch() {}

  /** This thread's three, with at least so many elements of any value. */
  static double[][] arrays(int length) {
    double[][] arrays = OF_THREAD.get();
    for (int k = 0; k < ARRAYS; k++) {
      arrays[k] = arrays[k].length < length ? new double[length] : arrays[k];
    }
    return arrays;
  }
}
