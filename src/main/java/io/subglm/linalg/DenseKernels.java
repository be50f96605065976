package io.subglm.linalg;

/**
 * The two products that take d² operations a row, for the first {@code size} rows of a matrix X
 * that is held by column. {@code dense[k]} is column {@code columns[k]} of X, and those rise.
 */
public interface DenseKernels {
  /** sum += Σ weight x x'. */
  void addCrossProduct(double[][] dense, int[] columns, int size, double[] weights, Symmetric sum);

  /** result = x' A x for every row. */
  void quadraticForms(double[][] dense, int[] columns, int size, Symmetric matrix, double[] result);

  /** Those on the Vector API if they are asked for and this JVM has it. They round differently. */
  static DenseKernels of(boolean onVectors) {
    return onVectors ? VectorApi.KERNELS : new ScalarKernels();
  }

  /** Adds a tile, four wide, of the rows {@code first} to {@code last} from column k on. */
  static void addTile(double[] tile, int first, int last, int k, int[] columns, Symmetric sum) {
    for (int row = first; row <= last; row++) {
      double[] target = sum.lowerRow(columns[row]);
      for (int column = k; column <= Math.min(k + 3, row); column++) {
        target[columns[column]] += tile[4 * (row - first) + column - k];
      }
    }
  }
}
