package io.subglm.sampling.importance;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.RowForms;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.IdentityHashMap;

/** What an {@link ImportanceMeasure} finds for the rows of one batch. The arrays are reused. */
public final class Importances {
  /** h, by the chosen criterion. */
  public final double[] criterion = new double[RowBatch.CAPACITY];

  /** c x' H⁻¹ x. */
  public final double[] leverage = new double[RowBatch.CAPACITY];

  /**
   * s² x' H⁻¹ x, with s the row's sensitivity. A step of length 1 in the metric H changes the
   * logarithm of the row's curvature by at most the root of this.
   */
  public final double[] squaredDistance = new double[RowBatch.CAPACITY];

  /** The row's part of Pearson's statistic. */
  final double[] misfit = new double[RowBatch.CAPACITY];

  /** u² x' H⁻¹ x. */
  final double[] influence = new double[RowBatch.CAPACITY];

  /** The same two by contrast of the row, whose own are their sum and their largest. */
  public double[][] leverages = {leverage};

  public double[][] squaredDistances = {squaredDistance};

  private final IdentityHashMap<Symmetric, RowForms> forms = new IdentityHashMap<>();

  /** This thread's means of taking a matrix's forms. */
  RowForms formsOf(Symmetric matrix) {
    return forms.computeIfAbsent(matrix, RowForms::new);
  }

  /**
   * Fills the leverages and distances from x' H⁻¹ x, by contrast and row. The larger of the
   * observed and the expected curvature counts, since the first can vanish.
   */
  public void setLeverages(double[][] forms, BatchDerivatives derivatives, int rows) {
    System.arraycopy(derivatives.pearson, 0, misfit, 0, rows);
    if (forms.length == 1) {
      for (int i = 0; i < rows; i++) {
        double form = Math.abs(forms[0][i]);
        leverage[i] =
            form * Math.max(Math.abs(derivatives.curvature[i]), derivatives.information[i]);
        squaredDistance[i] = form * derivatives.sensitivity[i] * derivatives.sensitivity[i];
      }
      return;
    } else if (leverages.length == 1) {
      leverages = new double[forms.length][RowBatch.CAPACITY];
      squaredDistances = new double[forms.length][RowBatch.CAPACITY];
    }
    Arrays.fill(leverage, 0);
    Arrays.fill(squaredDistance, 0);
    for (int g = 0; g < forms.length; g++) {
      for (int i = 0; i < rows; i++) {
        double form = Math.abs(forms[g][i]);
        double sensitivity = derivatives.sensitivities[g][i];
        leverages[g][i] = form * derivatives.sizes[g][i];
        squaredDistances[g][i] = form * sensitivity * sensitivity;
        leverage[i] += leverages[g][i];
        squaredDistance[i] = Math.max(squaredDistance[i], squaredDistances[g][i]);
      }
    }
  }

  double[] of(Guard guard) {
    switch (guard) {
      case DISTANCE:
        return squaredDistance;
      case MISFIT:
        return misfit;
      default:
        return influence;
    }
  }
}
