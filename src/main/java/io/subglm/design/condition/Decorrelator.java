package io.subglm.design.condition;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gram-Schmidt for those dense columns that lie nearly in the span of the ones before them. It
 * leaves the penalised ones alone.
 */
final class Decorrelator {
  /**
   * Below this share of a squared length, what is new is rounding. R's glm draws the same line, at
   * 1e-11 of a length.
   */
  static final double ROUNDING = 1e-22;

  /**
   * A column is treated when less than this share of its squared length is new. Left alone it would
   * cost the solution the inverse of that share, so at most four of sixteen digits.
   */
  private static final double ILL_CONDITIONED = 1e-4;

  private final Preconditioner preconditioner;
  private final int[] columns;
  private final List<DesignBatch> batches = new ArrayList<>();
  private final Symmetric gram;

  /** Before centring, since rounding is relative to the numbers in the file. */
  private final double[] squaredLengths;

  /** For the columns of the zero part, or else for the others. */
  Decorrelator(
      Design design, List<FrameBatch> rows, Preconditioner preconditioner, boolean zeroPart) {
    this.preconditioner = preconditioner;
    DesignBatch whole = design.newBatch();
    columns =
        Arrays.stream(whole.denseColumns)
            .filter(j -> design.isPlain(j) && design.isInZeroPart(j) == zeroPart)
            .toArray();
    int first = zeroPart ? whole.dense.length - columns.length : 0;
    gram = new Symmetric(columns.length);
    squaredLengths = new double[columns.length];
    double[] ones = new double[RowBatch.CAPACITY];
    Arrays.fill(ones, 1);
    for (FrameBatch batch : rows) {
      design.fill(batch, Preconditioner.plain(design), whole);
      Arrays.setAll(
          squaredLengths,
          k ->
              squaredLengths[k]
                  + Vectors.dot(whole.dense[first + k], whole.dense[first + k], whole.size));
      design.fill(batch, preconditioner, whole);
      DesignBatch dense =
          new DesignBatch(
              columns.length, IntStream.range(0, columns.length).toArray(), 0, whole.size);
      dense.size = whole.size;
      for (int k = 0; k < columns.length; k++) {
        System.arraycopy(whole.dense[first + k], 0, dense.dense[k], 0, whole.size);
      }
      Products.addCrossProduct(dense, ones, gram);
      batches.add(dense);
    }
  }

  void addSteps() {
    Cholesky factor = Cholesky.of(gram);
    for (int j = 0; j < columns.length; j++) {
      if (factor.pivot(j) < ILL_CONDITIONED * gram.get(j, j) && replaceByResidual(j)) {
        factor = Cholesky.of(gram);
      }
    }
  }

  /** False where the column is an exact combination, which is left for the fit to call aliased. */
  private boolean replaceByResidual(int column) {
    Cholesky earlier =
        Cholesky.withFloor(
            gram,
            k -> k < column ? Cholesky.RANK_TOLERANCE * gram.get(k, k) : Double.POSITIVE_INFINITY);
    double[] rough = earlier.nullVector(column);
    double[] combination = Vectors.minus(rough, earlier.solve(overlaps(combine(rough))));
    List<double[]> residual = combine(combination);
    double rounding = 0;
    for (int k = 0; k <= column; k++) {
      rounding += ROUNDING * combination[k] * combination[k] * squaredLengths[k];
    }
    if (residual.stream().mapToDouble(part -> Vectors.dot(part, part)).sum() <= rounding) {
      return false;
    }
    for (int k = 0; k < column; k++) {
      if (combination[k] != 0) {
        preconditioner.addDenseStep(columns[column], columns[k], -combination[k]);
      }
    }
    for (int b = 0; b < batches.size(); b++) {
      batches.get(b).dense[column] = residual.get(b);
    }
    double[] overlaps = overlaps(residual);
    for (int k = 0; k < columns.length; k++) {
      gram.lowerRow(Math.max(k, column))[Math.min(k, column)] = overlaps[k];
    }
    squaredLengths[column] = overlaps[column];
    return true;
  }

  /** X v, batch by batch. */
  private List<double[]> combine(double[] combination) {
    List<double[]> parts = new ArrayList<>();
    for (DesignBatch batch : batches) {
      double[] part = new double[batch.size];
      Products.addTimes(batch, combination, part);
      parts.add(part);
    }
    return parts;
  }

  /** X' r. */
  private double[] overlaps(List<double[]> parts) {
    double[] sum = new double[columns.length];
    for (int b = 0; b < batches.size(); b++) {
      Products.addWeightedSum(batches.get(b), parts.get(b), sum);
    }
    return sum;
  }
}
