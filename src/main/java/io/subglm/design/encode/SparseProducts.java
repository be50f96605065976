package io.subglm.design.encode;

import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;

/**
 * The part of the cross-product and the quadratic forms that involves a sparse slot.
 *
 * <p>The elements that pair any column with the dense ones are held in a flat table, a line for
 * each column. A row's slot then touches one line, four elements at a time, and the processor need
 * not wait where neighbouring rows have the same level.
 */
final class SparseProducts {
  private SparseProducts() {}

  /**
   * The length of a line. Dense arrays beyond the last repeat it, and their elements are unused.
   */
  static int strideOf(DesignBatch rows) {
    return (rows.dense.length + 3) / 4 * 4;
  }

  private static double[] dense(DesignBatch rows, int k) {
    return rows.dense[Math.min(k, rows.dense.length - 1)];
  }

  static void addCrossProduct(DesignBatch rows, double[] weights, Symmetric sum) {
    int stride = strideOf(rows);
    double[] table = new double[rows.order * stride];
    double[] weighted = new double[rows.size];
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int[] columns = rows.sparseColumns[s];
      Vectors.multiply(weighted, weights, rows.sparseValues[s], rows.size);
      scatterLines(table, columns, weighted, rows);
      for (int t = 0; t <= s; t++) {
        scatterPairs(sum, columns, rows.sparseColumns[t], weighted, rows.sparseValues[t]);
      }
    }
    for (int k = 0; k < rows.dense.length; k++) {
      int place = rows.denseColumns[k];
      for (int column = 0; column < rows.order; column++) {
        sum.lowerRow(Math.max(column, place))[Math.min(column, place)] +=
            table[column * stride + k];
      }
    }
  }

  /** Adds each row's weighted dense values to its line of the table. */
  static void scatterLines(double[] table, int[] lines, double[] weights, DesignBatch rows) {
    for (int k = 0; k < rows.dense.length; k += 4) {
      scatterFour(table, strideOf(rows), lines, weights, rows, k);
    }
  }

  private static void scatterFour(
      double[] table, int stride, int[] columns, double[] weights, DesignBatch rows, int k) {
    double[] x0 = dense(rows, k);
    double[] x1 = dense(rows, k + 1);
    double[] x2 = dense(rows, k + 2);
    double[] x3 = dense(rows, k + 3);
    for (int i = 0; i < rows.size; i++) {
      int at = columns[i] * stride + k;
      double weight = weights[i];
      table[at] += weight * x0[i];
      table[at + 1] += weight * x1[i];
      table[at + 2] += weight * x2[i];
      table[at + 3] += weight * x3[i];
    }
  }

  private static void scatterPairs(
      Symmetric sum, int[] rows, int[] columns, double[] left, double[] right) {
    for (int i = 0; i < left.length; i++) {
      sum.lowerRow(rows[i])[columns[i]] += left[i] * right[i];
    }
  }

  /** Each value times half its diagonal element and the elements before it, then all doubled. */
  static void addQuadraticForms(DesignBatch rows, Symmetric matrix, double[] result) {
    int stride = strideOf(rows);
    double[] table = new double[rows.order * stride];
    for (int column = 0; column < rows.order; column++) {
      for (int k = 0; k < rows.dense.length; k++) {
        table[column * stride + k] = matrix.get(column, rows.denseColumns[k]);
      }
    }
    double[] partial = new double[rows.size];
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int[] columns = rows.sparseColumns[s];
      Arrays.fill(partial, 0);
      gatherLines(table, columns, partial, rows);
      for (int t = 0; t <= s; t++) {
        gatherPairs(
            partial,
            matrix,
            columns,
            rows.sparseColumns[t],
            rows.sparseValues[t],
            t == s ? 0.5 : 1);
      }
      Vectors.addDoubledProduct(result, partial, rows.sparseValues[s], rows.size);
    }
  }

  /** Adds to each row's sum the product of its dense values with its line of the table. */
  static void gatherLines(double[] table, int[] lines, double[] sum, DesignBatch rows) {
    for (int k = 0; k < rows.dense.length; k += 4) {
      gatherFour(table, strideOf(rows), lines, sum, rows, k);
    }
  }

  private static void gatherFour(
      double[] table, int stride, int[] columns, double[] sum, DesignBatch rows, int k) {
    double[] x0 = dense(rows, k);
    double[] x1 = dense(rows, k + 1);
    double[] x2 = dense(rows, k + 2);
    double[] x3 = dense(rows, k + 3);
    for (int i = 0; i < rows.size; i++) {
      int at = columns[i] * stride + k;
      sum[i] +=
          (table[at] * x0[i] + table[at + 1] * x1[i])
              + (table[at + 2] * x2[i] + table[at + 3] * x3[i]);
    }
  }

  private static void gatherPairs(
      double[] sum, Symmetric matrix, int[] rows, int[] columns, double[] values, double share) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += share * matrix.lowerRow(rows[i])[columns[i]] * values[i];
    }
  }
}
