package io.subglm.design.encode;

import io.subglm.linalg.DenseKernels;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The products for many pairs of predictors that have the same columns, as a multinomial model's
 * classes do. Two dense columns are multiplied once, and then meet every pair.
 */
final class SharedColumns {
  /**
   * So many products of columns, at 4 KB each, stay in the cache. It suits every kernel's tiles.
   */
  private static final int AT_A_TIME = 24;

  private static final ThreadLocal<double[][]> PRODUCTS =
      ThreadLocal.withInitial(() -> new double[AT_A_TIME][RowBatch.CAPACITY]);

  private SharedColumns() {}

  /** Sees some products x_a x_b, with the columns a ≥ b of each. */
  private interface Visitor {
    void visit(double[][] products, int[] later, int[] earlier);
  }

  private static void visit(DesignBatch rows, double @Nullable [] weights, Visitor visitor) {
    double[][] products = PRODUCTS.get();
    int[] later = new int[AT_A_TIME];
    int[] earlier = new int[AT_A_TIME];
    int count = 0;
    for (int a = 0; a < rows.dense.length; a++) {
      for (int b = 0; b <= a; b++) {
        Vectors.multiply(products[count], rows.dense[a], rows.dense[b], rows.size);
        if (weights != null) {
          Vectors.multiply(products[count], products[count], weights, rows.size);
        }
        later[count] = rows.denseColumns[a];
        earlier[count++] = rows.denseColumns[b];
        if (count == AT_A_TIME || b == rows.dense.length - 1) {
          visitor.visit(Arrays.copyOf(products, count), later, earlier);
          count = 0;
        }
      }
    }
  }

  /** For each array c of values: Σ weight c x x'. */
  static Symmetric[] crossProducts(DesignBatch rows, double[] weights, double[][] values) {
    Symmetric[] sums = new Symmetric[values.length];
    Arrays.setAll(sums, pair -> new Symmetric(rows.order));
    visit(
        rows,
        weights,
        (products, later, earlier) -> {
          double[][] totals =
              DenseKernels.of(rows.onVectors).innerProducts(products, values, rows.size);
          for (int p = 0; p < products.length; p++) {
            for (int pair = 0; pair < sums.length; pair++) {
              sums[pair].lowerRow(later[p])[earlier[p]] = totals[p][pair];
            }
          }
        });
    double[] weighted = new double[rows.size];
    for (int pair = 0; rows.sparseValues.length > 0 && pair < sums.length; pair++) {
      Vectors.multiply(weighted, weights, values[pair], rows.size);
      SparseProducts.addCrossProduct(rows, weighted, sums[pair]);
    }
    return sums;
  }

  /** For each matrix A: x' A x in every row. */
  static void quadraticForms(DesignBatch rows, Symmetric[] matrices, double[][] results) {
    for (double[] result : results) {
      Arrays.fill(result, 0);
    }
    visit(
        rows,
        null,
        (products, later, earlier) -> {
          double[][] factors = new double[matrices.length][products.length];
          for (int pair = 0; pair < matrices.length; pair++) {
            for (int p = 0; p < products.length; p++) {
              factors[pair][p] =
                  (later[p] == earlier[p] ? 1 : 2) * matrices[pair].lowerRow(later[p])[earlier[p]];
            }
          }
          DenseKernels.of(rows.onVectors).addCombinations(factors, products, rows.size, results);
        });
    for (int pair = 0; rows.sparseValues.length > 0 && pair < matrices.length; pair++) {
      SparseProducts.addQuadraticForms(rows, matrices[pair], results[pair]);
    }
  }
}
