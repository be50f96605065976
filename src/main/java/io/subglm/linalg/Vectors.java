package io.subglm.linalg;

import java.util.Arrays;
import java.util.List;

/** The few vector operations that the estimators need. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] left, double[] right) {
    return dot(left, right, left.length);
  }

  /** The inner product of the first {@code length} elements. */
  public static double dot(double[] left, double[] right, int length) {
    // Four chains, since each addition waits for the one before it.
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      sum0 += left[i] * right[i];
      sum1 += left[i + 1] * right[i + 1];
      sum2 += left[i + 2] * right[i + 2];
      sum3 += left[i + 3] * right[i + 3];
    }
    for (; i < length; i++) {
      sum0 += left[i] * right[i];
    }
    return (sum0 + sum1) + (sum2 + sum3);
  }

  /** target += factor * source, over the first {@code length} elements. */
  public static void addTo(double[] target, double factor, double[] source, int length) {
    for (int i = 0; i < length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** A new vector: base + factor * direction. */
  public static double[] plus(double[] base, double factor, double[] direction) {
    double[] sum = base.clone();
    addTo(sum, factor, direction, sum.length);
    return sum;
  }

  public static double[] scaled(double factor, double[] vector) {
    return plus(new double[vector.length], factor, vector);
  }

  public static double[] minus(double[] left, double[] right) {
    return plus(left, -1, right);
  }

  /** target += 2 * left * right, element by element. */
  public static void addDoubledProduct(double[] target, double[] left, double[] right, int length) {
    for (int i = 0; i < length; i++) {
      target[i] += 2 * left[i] * right[i];
    }
  }

  /** target = left * right, element by element. */
  public static void multiply(double[] target, double[] left, double[] right, int length) {
    for (int i = 0; i < length; i++) {
      target[i] = left[i] * right[i];
    }
  }

  /** The first vector's elements, and then the second's. */
  public static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /** Σ weight × vector, over at least one vector. */
  public static double[] combination(double[] weights, List<double[]> vectors) {
    double[] sum = new double[vectors.get(0).length];
    for (int k = 0; k < weights.length; k++) {
      addTo(sum, weights[k], vectors.get(k), sum.length);
    }
    return sum;
  }

  /**
   * Gram-Schmidt in place, twice so that rounding leaves nothing behind. Returns the length that is
   * left.
   */
  public static double orthogonalise(double[] vector, List<double[]> units) {
    for (int pass = 0; pass < 2; pass++) {
      for (double[] unit : units) {
        addTo(vector, -dot(unit, vector), unit, vector.length);
      }
    }
    return Math.sqrt(dot(vector, vector));
  }

  /** The sum of the first {@code length} elements. */
  public static double sum(double[] values, int length) {
    double even = 0;
    double odd = 0;
    for (int i = 1; i < length; i += 2) {
      even += values[i - 1];
      odd += values[i];
    }
    return even + odd + (length % 2 == 1 ? values[length - 1] : 0);
  }
}
