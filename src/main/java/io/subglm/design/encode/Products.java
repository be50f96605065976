package io.subglm.design.encode;

import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;

/** The products of a batch X with vectors and matrices. This is where a scan's arithmetic goes. */
public final class Products {
  private Products() {}

  /** result += X β. */
  public static void addTimes(DesignBatch rows, double[] beta, double[] result) {
    for (int k = 0; k < rows.dense.length; k++) {
      Vectors.addTo(result, beta[rows.denseColumns[k]], rows.dense[k], rows.size);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int[] columns = rows.sparseColumns[s];
      double[] values = rows.sparseValues[s];
      for (int i = 0; i < rows.size; i++) {
        result[i] += beta[columns[i]] * values[i];
      }
    }
  }

  /** sum += Σ weight x. */
  public static void addWeightedSum(DesignBatch rows, double[] weights, double[] sum) {
    for (int k = 0; k < rows.dense.length; k++) {
      sum[rows.denseColumns[k]] += Vectors.dot(weights, rows.dense[k], rows.size);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      scatter(sum, rows.sparseColumns[s], rows.sparseValues[s], weights, rows.size);
    }
  }

  private static void scatter(
      double[] sum, int[] columns, double[] left, double[] right, int size) {
    for (int i = 0; i < size; i++) {
      sum[columns[i]] += left[i] * right[i];
    }
  }

  /** sum += Σ weight x x'. */
  public static void addCrossProduct(DesignBatch rows, double[] weights, Symmetric sum) {
    double[] weighted = new double[rows.size];
    addDenseCrossProduct(rows, weights, sum, weighted);
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int[] columns = rows.sparseColumns[s];
      Vectors.multiply(weighted, weights, rows.sparseValues[s], rows.size);
      for (int k = 0; k < rows.dense.length; k++) {
        int column = rows.denseColumns[k];
        if (column > columns[0]) {
          scatter(sum.lowerRow(column), columns, weighted, rows.dense[k], rows.size);
        } else {
          scatterDown(sum, columns, column, weighted, rows.dense[k]);
        }
      }
      for (int t = 0; t <= s; t++) {
        scatterPairs(sum, columns, rows.sparseColumns[t], weighted, rows.sparseValues[t]);
      }
    }
  }

  private static void scatterDown(
      Symmetric sum, int[] rows, int column, double[] left, double[] right) {
    for (int i = 0; i < left.length; i++) {
      sum.lowerRow(rows[i])[column] += left[i] * right[i];
    }
  }

  private static void scatterPairs(
      Symmetric sum, int[] rows, int[] columns, double[] left, double[] right) {
    for (int i = 0; i < left.length; i++) {
      sum.lowerRow(rows[i])[columns[i]] += left[i] * right[i];
    }
  }

  /**
   * The JIT does not vectorise a floating-point sum, so this works in tiles of two by four inner
   * products: eight independent sums in registers for six loads.
   */
  private static void addDenseCrossProduct(
      DesignBatch rows, double[] weights, Symmetric sum, double[] upper) {
    double[][] dense = rows.dense;
    int last = dense.length - 1;
    double[] lower = new double[rows.size];
    double[] tile = new double[8];
    for (int j = 0; j <= last; j += 2) {
      int second = Math.min(j + 1, last);
      Vectors.multiply(upper, weights, dense[j], rows.size);
      Vectors.multiply(lower, weights, dense[second], rows.size);
      for (int k = 0; k <= second; k += 4) {
        innerProducts(
            upper,
            lower,
            dense[k],
            dense[Math.min(k + 1, last)],
            dense[Math.min(k + 2, last)],
            dense[Math.min(k + 3, last)],
            tile);
        for (int row = j; row <= second; row++) {
          for (int column = k; column <= Math.min(k + 3, row); column++) {
            sum.lowerRow(rows.denseColumns[row])[rows.denseColumns[column]] +=
                tile[4 * (row - j) + column - k];
          }
        }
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
      double[] tile) {
    double upper0 = 0;
    double upper1 = 0;
    double upper2 = 0;
    double upper3 = 0;
    double lower0 = 0;
    double lower1 = 0;
    double lower2 = 0;
    double lower3 = 0;
    for (int i = 0; i < upper.length; i++) {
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

  /** result = x' A x for every row. */
  public static void quadraticForms(DesignBatch rows, Symmetric matrix, double[] result) {
    int size = rows.size;
    Arrays.fill(result, 0, size, 0);
    // Each value times half its diagonal element and the elements before it, then all doubled.
    double[] partial = new double[size];
    for (int j = 0; j < rows.dense.length; j++) {
      denseCombination(rows, matrix.lowerRow(rows.denseColumns[j]), j, partial);
      addDoubledProduct(result, partial, rows.dense[j]);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int[] columns = rows.sparseColumns[s];
      Arrays.fill(partial, 0);
      for (int k = 0; k < rows.dense.length; k++) {
        gatherDown(partial, matrix, columns, rows.denseColumns[k], rows.dense[k]);
      }
      for (int t = 0; t <= s; t++) {
        gatherPairs(
            partial,
            matrix,
            columns,
            rows.sparseColumns[t],
            rows.sparseValues[t],
            t == s ? 0.5 : 1);
      }
      addDoubledProduct(result, partial, rows.sparseValues[s]);
    }
  }

  private static void denseCombination(
      DesignBatch rows, double[] factors, int j, double[] partial) {
    int[] columns = rows.denseColumns;
    double[][] dense = rows.dense;
    Arrays.fill(partial, 0);
    int k = 0;
    for (; k + 1 < j; k += 2) {
      addTwo(partial, factors[columns[k]], dense[k], factors[columns[k + 1]], dense[k + 1]);
    }
    addTwo(partial, k < j ? factors[columns[k]] : 0, dense[k], factors[columns[j]] / 2, dense[j]);
  }

  private static void addTwo(
      double[] sum, double factor0, double[] x0, double factor1, double[] x1) {
    if (factor0 == 0 && factor1 == 0) {
      return;
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor0 * x0[i] + factor1 * x1[i];
    }
  }

  private static void gatherDown(
      double[] sum, Symmetric matrix, int[] rows, int column, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += matrix.get(rows[i], column) * values[i];
    }
  }

  private static void gatherPairs(
      double[] sum, Symmetric matrix, int[] rows, int[] columns, double[] values, double share) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += share * matrix.lowerRow(rows[i])[columns[i]] * values[i];
    }
  }

  private static void addDoubledProduct(double[] sum, double[] left, double[] right) {
    for (int i = 0; i < left.length; i++) {
      sum[i] += 2 * left[i] * right[i];
    }
  }
}
