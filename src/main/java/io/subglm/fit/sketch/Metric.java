package io.subglm.fit.sketch;

import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Symmetric;
import java.io.Serializable;

/** The information H at an anchor, made invertible. Leverages and steps are measured in it. */
public final class Metric implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Perfectly fitted rows count this much of a typical row: ten times the most that they have, so
   * that a separated direction does not give its rows a leverage without bound.
   */
  private static final double PERFECTLY_FITTED_WEIGHT = 1e-3;

  /**
   * What an aliased column is given of its own, so that a row which breaks the tie is kept: a
   * hundred times what the factorisation takes for nothing.
   */
  private static final double ALIASED_INFORMATION = 1e-8;

  final Symmetric matrix;
  public final Symmetric inverse;

  /** {@code typicalRow} is the information of one row at the typical mean. */
  public Metric(Sums sums, double typicalRow) {
    matrix = sums.withPerfectlyFitted(Part.INFORMATION, PERFECTLY_FITTED_WEIGHT).copy();
    Cholesky factor = Cholesky.of(matrix);
    if (factor.rank() < matrix.order()) {

      for (int j = 0; j < matrix.order(); j++) {
        if (factor.isSkipped(j)) {
          matrix.lowerRow(j)[j] +=
              ALIASED_INFORMATION * (matrix.get(j, j) > 0 ? matrix.get(j, j) : typicalRow)
                  - Math.min(0, factor.pivot(j));
        }
      }
      factor = Cholesky.of(matrix);
    }
    inverse = factor.inverse();
  }

  Metric(Symmetric matrix, Symmetric inverse) {
    this.matrix = matrix;
    this.inverse = inverse;
  }

  /** The same for a design with further columns, in which it measures nothing. */
  public Metric in(Embedding columns) {
    return new Metric(columns.of(matrix), columns.of(inverse));
  }

  /** ‖δ‖ = √(δ' H δ). */
  public double length(double[] step) {
    return Math.sqrt(Math.abs(matrix.quadratic(step)));
  }

  /** (H + S)⁻¹. */
  public Symmetric inverseWith(Symmetric penalty) {
    return Cholesky.of(matrix.copy().add(1, penalty)).inverse();
  }
}
