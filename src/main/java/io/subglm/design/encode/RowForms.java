package io.subglm.design.encode;

import io.subglm.family.JointDerivatives;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;

/**
 * The quadratic forms of a matrix A in each row: x' A x for one predictor, and else v' L v for each
 * contrast v of the row, where L_km = x_k' A_km x_m. It is for one thread, and reuses its arrays.
 */
public final class RowForms {
  private final Symmetric matrix;

  /** By contrast and row. */
  private double[][] forms = new double[1][RowBatch.CAPACITY];

  /** L by k ≥ m and row, with a last predictor that is zero. */
  private double[][][] products = new double[0][][];

  /** By k ≥ m, where both have columns: A_km among the design's columns, made symmetric. */
  private Symmetric[][] blocks = new Symmetric[0][];

  public RowForms(Symmetric matrix) {
    this.matrix = matrix;
  }

  /** By contrast and row. The derivatives say what the batch's contrasts are. */
  public double[][] of(DesignBatch rows, BatchDerivatives derivatives) {
    JointDerivatives joint = derivatives.joint;
    if (joint == null) {
      Products.quadraticForms(rows, matrix, forms[0]);
      return forms;
    }
    findProducts(rows, derivatives.predictors);
    if (forms.length == 1) {
      forms = new double[joint.plus.length][RowBatch.CAPACITY];
    }
    for (int g = 0; g < forms.length; g++) {
      int[] plus = joint.plus[g];
      int[] minus = joint.minus[g];
      for (int i = 0; i < rows.size; i++) {
        int later = Math.max(plus[i], minus[i]);
        int earlier = Math.min(plus[i], minus[i]);
        double[][] ofLater = products[later];
        forms[g][i] = ofLater[later][i] + products[earlier][earlier][i] - 2 * ofLater[earlier][i];
      }
    }
    return forms;
  }

  /** Writes u' L u for the rows that {@link #of} had last. */
  public void ofScores(BatchDerivatives derivatives, int size, double[] result) {
    double[][] scores = derivatives.scores;
    if (derivatives.joint == null) {
      for (int i = 0; i < size; i++) {
        result[i] = Math.abs(forms[0][i]) * scores[0][i] * scores[0][i];
      }
      return;
    }
    Arrays.fill(result, 0, size, 0);
    for (int k = 0; k < scores.length; k++) {
      for (int m = 0; m <= k; m++) {
        addTerm(result, k == m ? 1 : 2, scores[k], products[k][m], scores[m], size);
      }
    }
    Arrays.setAll(result, i -> Math.abs(result[i]));
  }

  /** sum += factor × left × middle × right, element by element. */
  public static void addTerm(
      double[] sum, double factor, double[] left, double[] middle, double[] right, int size) {
    for (int i = 0; i < size; i++) {
      sum[i] += factor * left[i] * middle[i] * right[i];
    }
  }

  /** v' L v in one row, for any v, after {@link #findProducts}. */
  public double along(double[] vector, int row) {
    double form = 0;
    for (int k = 0; k < vector.length; k++) {
      for (int m = 0; m <= k; m++) {
        form += (k == m ? 1 : 2) * vector[k] * products[k][m][row] * vector[m];
      }
    }
    return form;
  }

  /** L by k ≥ m and row, after {@link #findProducts}. A caller may add to it. */
  public double[][][] products() {
    return products;
  }

  /** Finds L for each row. */
  public void findProducts(DesignBatch rows, Predictors predictors) {
    if (products.length == 0) {
      prepare(rows.order, predictors);
    }
    if (predictors.shareColumns()) {
      SharedColumns.quadraticForms(
          rows,
          Arrays.stream(blocks).flatMap(Arrays::stream).toArray(Symmetric[]::new),
          Arrays.stream(products, 0, blocks.length)
              .flatMap(Arrays::stream)
              .toArray(double[][]::new));
      return;
    }
    for (int k = 0; k < predictors.count(); k++) {
      for (int m = 0; m <= k; m++) {
        if (!predictors.isConstant(k)) {
          Products.quadraticForms(
              k == m ? predictors.columnsOf(k, rows) : rows, blocks[k][m], products[k][m]);
        } else {
          Arrays.fill(products[k][m], 0);
          predictors.addTimes(
              m, rows, matrix.lowerRow(predictors.start(k, rows.order)), products[k][m]);
        }
      }
    }
  }

  private void prepare(int columns, Predictors predictors) {
    products = new double[predictors.count() + 1][][];
    Arrays.setAll(products, k -> new double[k + 1][RowBatch.CAPACITY]);
    blocks = new Symmetric[predictors.count()][];
    for (int k = 0; k < blocks.length; k++) {
      int later = k;
      blocks[k] = new Symmetric[predictors.isConstant(k) ? 0 : k + 1];
      Arrays.setAll(blocks[k], m -> block(later, m, columns, predictors));
    }
  }

  private Symmetric block(int k, int m, int columns, Predictors predictors) {
    Symmetric block = new Symmetric(columns);
    for (int a = 0; a < predictors.width(k, columns); a++) {
      for (int b = 0; b < predictors.width(m, columns); b++) {
        int row = predictors.firstColumn(k, columns) + a;
        int column = predictors.firstColumn(m, columns) + b;
        block.lowerRow(Math.max(row, column))[Math.min(row, column)] +=
            (row == column ? 1 : 0.5)
                * matrix.get(predictors.start(k, columns) + a, predictors.start(m, columns) + b);
      }
    }
    return block;
  }
}
