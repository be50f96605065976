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

  /** By left and right array: their inner product over the first {@code size} elements. */
  double[][] innerProducts(double[][] left, double[][] right, int size);

  /** The same for one left array. */
  double[] innerProducts(double[] left, double[][] right, int size);

  /** result_j += Σ_t factor_jt term_t, over the first {@code size} elements. */
  void addCombinations(double[][] factors, double[][] terms, int size, double[][] results);

  /** Copies a tile, four wide, to its place in a table, as far as that reaches. */
  static void putTile(double[] tile, int first, int k, double[][] table) {
    for (int row = first; row < Math.min(table.length, first + tile.length / 4); row++) {
      System.arraycopy(tile, 4 * (row - first), table[row], k, Math.min(4, table[row].length - k));
    }
  }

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
