package io.subglm.fit.sketch;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The regression estimator of survey sampling, for a change of the deviance. The scan has summed c
 * m², c m and c over all rows, and far from the anchor they explain most of a row's remainder.
 */
public final class Calibration {
  /** What is to be added to the sketch's own estimate. */
  public final double correction;

  /** The standard error that is left. */
  public final double error;

  /** For the change from one point to another. Only an intercept makes Σ c m and Σ c known. */
  public Calibration(SketchError from, SketchError to, boolean intercept) {
    int count = intercept ? 3 : 1;
    double[][] values = to.devianceLess(from);
    DesignBatch[] controls =
        to.remainders.stream().map(batch -> controlsOf(batch, count)).toArray(DesignBatch[]::new);
    Symmetric gram = new Symmetric(count);
    double[] products = new double[count];
    for (int b = 0; b < values.length; b++) {
      Products.addCrossProduct(controls[b], Sums.ONCE, gram);
      Products.addWeightedSum(controls[b], values[b], products);
    }
    Cholesky factor = Cholesky.of(gram);
    double[] slopes = factor.solve(products);
    Symmetric inverse = factor.inverse();
    for (int b = 0; b < values.length; b++) {
      double[] batch = values[b];
      double[] explained = new double[batch.length];
      Products.addTimes(controls[b], slopes, explained);
      double[] leverages = new double[batch.length];
      Products.quadraticForms(controls[b], inverse, leverages);
      // Each row's residual as the other rows predict it.
      Arrays.setAll(
          batch,
          i -> (batch[i] - explained[i]) / Math.max(Cholesky.RANK_TOLERANCE, 1 - leverages[i]));
    }
    correction = Vectors.dot(slopes, gapsOf(to), count);
    error = SketchError.length(values);
  }

  /** The first {@code count} of c m², c m and c. */
  private static DesignBatch controlsOf(Remainders batch, int count) {
    int size = batch.rows.size;
    DesignBatch controls = new DesignBatch(count, IntStream.range(0, count).toArray(), 0, size);
    controls.size = size;
    for (int k = 0; k < count; k++) {
      controls.dense[k] = batch.curvatures.clone();
      for (int power = k; power < 2; power++) {
        Vectors.multiply(controls.dense[k], controls.dense[k], batch.moves, size);
      }
    }
    return controls;
  }

  /** For each control, its true total less the sample's estimate. */
  private static double[] gapsOf(SketchError error) {
    double[] gaps = new double[3];
    int coefficients = error.beta.length + 1 - error.sketch.glm.likelihood().predictors();
    for (Sketch.Piece piece : error.sketch.pieces) {
      double[] step = Arrays.copyOf(Vectors.minus(error.beta, piece.anchor), coefficients);
      Symmetric gap = piece.gap.get(Part.CURVATURE).leading(coefficients);
      double[] product = gap.times(step);
      Vectors.addTo(
          gaps,
          1,
          new double[] {Vectors.dot(step, product), product[0], gap.get(0, 0)},
          gaps.length);
    }
    return gaps;
  }
}
