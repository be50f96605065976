package io.subglm.linalg;

import java.util.Arrays;

/** The kernels for any Java. */
final class ScalarKernels implements DenseKernels {
  /**
   * The JIT does not vectorise a floating-point sum, so this works in tiles of two by four inner
   * products: eight independent sums in registers for six loads.
   */
  @Override
  public void addCrossProduct(
      double[][] dense, int[] columns, int size, double[] weights, Symmetric sum) {
    int last = dense.length - 1;
    double[][] scratch = Scratch.arrays(size);
    double[] upper = scratch[0];
    double[] lower = scratch[1];
    double[] tile = new double[8];
    for (int j = 0; j <= last; j += 2) {
      int second = Math.min(j + 1, last);
      Vectors.multiply(upper, weights, dense[j], size);
      Vectors.multiply(lower, weights, dense[second], size);
      for (int k = 0; k <= second; k += 4) {
        innerProducts(
            upper,
            lower,
            dense[k],
            dense[Math.min(k + 1, last)],
            dense[Math.min(k + 2, last)],
            dense[Math.min(k + 3, last)],
            size,
            tile);
        DenseKernels.addTile(tile, j, second, k, columns, sum);
      }
    }
  }

  @Override
  public double[][] innerProducts(double[][] left, double[][] right, int size) {
    double[][] table = new double[left.length][right.length];
    double[] tile = new double[8];
    int last = right.length - 1;
    for (int j = 0; j < left.length; j += 2) {
      for (int k = 0; k <= last; k += 4) {
        innerProducts(
            left[j],
            left[Math.min(j + 1, left.length - 1)],
            right[k],
            right[Math.min(k + 1, last)],
            right[Math.min(k + 2, last)],
            right[Math.min(k + 3, last)],
            size,
            tile);
        DenseKernels.putTile(tile, j, k, table);
      }
    }
    return table;
  }

  @Override
  public double[] innerProducts(double[] left, double[][] right, int size) {
    double[] products = new double[right.length];
    for (int k = 0; k < right.length; k++) {
      products[k] = Vectors.dot(left, right[k], size);
    }
    return products;
  }

  @Override
  public void addCombinations(double[][] factors, double[][] terms, int size, double[][] results) {
    int last = terms.length - 1;
    for (int j = 0; j < results.length; j++) {
      for (int t = 0; t <= last; t += 2) {
        addTwo(
            results[j],
            size,
            factors[j][t],
            terms[t],
            t < last ? factors[j][t + 1] : 0,
            terms[Math.min(t + 1, last)]);
      }
    }
  }

  private static void innerProducts(
      double[] upper,
      double[] lower,
      double[] x0,
      double[] x1,
      double[] x2,
      double[] x3,
      int size,
      double[] tile) {
    double upper0 = 0;
    double upper1 = 0;
    double upper2 = 0;
    double upper3 = 0;
    double lower0 = 0;
    double lower1 = 0;
    double lower2 = 0;
    double lower3 = 0;
    for (int i = 0; i < size; i++) {
      upper0 += upper[i] * x0[i];
      upper1 += upper[i] * x1[i];
      upper2 += upper[i] * x2[i];
      upper3 += upper[i] * x3[i];
      lower0 += lower[i] * x0[i];
      lower1 += lower[i] * x1[i];
      lower2 += lower[i] * x2[i];
      lower3 += lower[i] * x3[i];
    }
    tile[0] = upper0;
    tile[1] = upper1;
    tile[2] = upper2;
    tile[3] = upper3;
    tile[4] = lower0;
    tile[5] = lower1;
    tile[6] = lower2;
    tile[7] = lower3;
  }

  /** Each value times half its diagonal element and the elements before it, then all doubled. */
  @Override
  public void quadraticForms(
      double[][] dense, int[] columns, int size, Symmetric matrix, double[] result) {
    Arrays.fill(result, 0, size, 0);
    double[] partial = Scratch.arrays(size)[0];
    for (int j = 0; j < dense.length; j++) {
      double[] factors = matrix.lowerRow(columns[j]);
      Arrays.fill(partial, 0, size, 0);
      int k = 0;
      for (; k + 1 < j; k += 2) {
        addTwo(partial, size, factors[columns[k]], dense[k], factors[columns[k + 1]], dense[k + 1]);
      }
      addTwo(
          partial,
          size,
          k < j ? factors[columns[k]] : 0,
          dense[k],
          factors[columns[j]] / 2,
          dense[j]);
      Vectors.addDoubledProduct(result, partial, dense[j], size);
    }
  }

  private static void addTwo(
      double[] sum, int size, double factor0, double[] x0, double factor1, double[] x1) {
    if (factor0 == 0 && factor1 == 0) {
      return;
    }
    for (int i = 0; i < size; i++) {
      sum[i] += factor0 * x0[i] + factor1 * x1[i];
    }
  }
}
