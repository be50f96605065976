package io.subglm.design.encode;

import io.subglm.linalg.DenseKernels;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;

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
    DesignBatch rest = outsideCells(rows);
    double[] totals = DenseKernels.of(rows.onVectors).innerProducts(weights, rest.dense, rows.size);
    for (int k = 0; k < totals.length; k++) {
      sum[rest.denseColumns[k]] += totals[k];
    }
    if (rows.cells != null) {
      rows.cells.addWeightedSum(weights, sum);
      return;
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      scatter(sum, rows.sparseColumns[s], rows.sparseValues[s], weights, rows.size);
    }
  }

  /** A view with the dense columns that are left to the dense kernels. */
  private static DesignBatch outsideCells(DesignBatch rows) {
    return rows.cells == null ? rows : rows.cells.rest;
  }

  private static void scatter(
      double[] sum, int[] columns, double[] left, double[] right, int size) {
    for (int i = 0; i < size; i++) {
      sum[columns[i]] += left[i] * right[i];
    }
  }

  /** sum += Σ weight x x'. */
  public static void addCrossProduct(DesignBatch rows, double[] weights, Symmetric sum) {
    DesignBatch rest = outsideCells(rows);
    DenseKernels.of(rows.onVectors)
        .addCrossProduct(rest.dense, rest.denseColumns, rows.size, weights, sum);
    if (rows.cells != null) {
      rows.cells.addCrossProduct(weights, sum);
    } else if (rows.sparseValues.length > 0) {
      SparseProducts.addCrossProduct(rows, weights, sum);
    }
  }

  /** result = x' A x for every row. */
  public static void quadraticForms(DesignBatch rows, Symmetric matrix, double[] result) {
    DesignBatch rest = outsideCells(rows);
    DenseKernels.of(rows.onVectors)
        .quadraticForms(rest.dense, rest.denseColumns, rows.size, matrix, result);
    if (rows.cells != null) {
      rows.cells.addQuadraticForms(matrix, result);
    } else if (rows.sparseValues.length > 0) {
      SparseProducts.addQuadraticForms(rows, matrix, result);
    }
  }
}
