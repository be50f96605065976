package io.subglm.design.encode;

import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.Arrays;

/**
 * The {@link Products} for K linear predictors. The first has the batch's columns, and each other
 * one an intercept, whose coefficient follows them. Values go by predictor and then by row.
 */
public final class Predictors {
  /** A new array for each batch would never be in the processor's cache. */
  private static final ThreadLocal<double[]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[RowBatch.CAPACITY]);

  private Predictors() {}

  /** How far a step moves each of the predictors. */
  public static double[][] moves(DesignBatch rows, double[] step) {
    double[][] moves = new double[1 + step.length - rows.order][rows.size];
    Products.addTimes(rows, step, moves[0]);
    for (int k = 1; k < moves.length; k++) {
      Arrays.fill(moves[k], step[rows.order + k - 1]);
    }
    return moves;
  }

  /** The part of the sum that belongs to predictor k gains Σ weight u_k x_k. */
  public static void addWeightedSum(
      DesignBatch rows, double[] weights, double[][] values, double[] sum) {
    Products.addWeightedSum(rows, product(weights, values[0], rows.size, SCRATCH.get()), sum);
    for (int k = 1; k < values.length; k++) {
      sum[rows.order + k - 1] += Vectors.dot(weights, values[k], rows.size);
    }
  }

  /** The block of the predictors k ≥ m gains Σ weight C_km x_k x_m'. */
  public static void addCrossProduct(
      DesignBatch rows, double[] weights, double[][][] values, Symmetric sum) {
    Products.addCrossProduct(rows, product(weights, values[0][0], rows.size, SCRATCH.get()), sum);
    for (int k = 1; k < values.length; k++) {
      addWeightedSum(rows, weights, values[k], sum.lowerRow(rows.order + k - 1));
    }
  }

  /** By k ≥ m and row: u_k u_m. */
  public static double[][][] squares(double[][] values, int size) {
    double[][][] squares = new double[values.length][][];
    for (int k = 0; k < values.length; k++) {
      double[] later = values[k];
      squares[k] = new double[k + 1][];
      Arrays.setAll(squares[k], m -> product(later, values[m], size, new double[size]));
    }
    return squares;
  }

  private static double[] product(double[] left, double[] right, int size, double[] product) {
    Vectors.multiply(product, left, right, size);
    return product;
  }
}
