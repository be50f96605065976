package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.family.Glm;
import io.subglm.family.Mean;
import io.subglm.table.RowBatch;
import java.util.Arrays;

/** The model's means in some rows, with what their derivatives need. Refilled batch after batch. */
final class Means {
  final DesignBatch matrix;

  /** μ = ψ(η). */
  final double[] values = new double[RowBatch.CAPACITY];

  /** The weight times ψ'(η). */
  final double[] slopes = new double[RowBatch.CAPACITY];

  /** ψ''(η) / ψ'(η). */
  final double[] bends = new double[RowBatch.CAPACITY];

  /** Σ w ψ'(η) x, the gradient of Σ w μ. */
  final double[] gradient;

  int outOfRange;

  private final Design design;
  private final Preconditioner plain;
  private final Glm glm;
  private final double[] beta;
  private final Mean mean = new Mean();

  Means(Design design, Glm glm, double[] beta) {
    this.design = design;
    this.glm = glm;
    this.beta = beta;
    plain = Preconditioner.plain(design);
    matrix = design.newBatch();
    gradient = new double[beta.length];
  }

  void fill(FrameBatch rows, double[] weights) {
    design.fill(rows, plain, matrix);
    double[] etas = values;
    System.arraycopy(matrix.offset, 0, etas, 0, rows.size);
    Products.addTimes(matrix, beta, etas);
    outOfRange = 0;
    for (int i = 0; i < rows.size; i++) {
      glm.link().invert(etas[i], mean);
      values[i] = mean.value;
      slopes[i] = Double.isNaN(mean.value) ? Double.NaN : weights[i] * mean.slope;
      bends[i] = mean.bend;
      outOfRange += glm.admits(mean.value) ? 0 : 1;
    }
    Arrays.fill(gradient, 0);
    Products.addWeightedSum(matrix, slopes, gradient);
  }
}
