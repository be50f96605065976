package io.subglm.report;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.fit.round.FitResult;
import io.subglm.sampling.SampleBatch;
import java.util.Arrays;

/** The plotted rows at the estimate. Rows outside the model's domain are left out. */
final class FittedSample {
  final double[] observed;
  final double[] fitted;

  /** The signed root of the row's deviance, as R's residuals() gives it. */
  final double[] residuals;

  /** The rows of the table that each row stands for. */
  final double[] counts;

  /** The count times the prior weight. */
  final double[] weights;

  /** The rows in use; the arrays may be longer. */
  int size;

  /** Whether the residuals are Pearson's, for a family whose rows have no deviance of their own. */
  final boolean pearson;

  FittedSample(FitResult result) {
    int capacity = 0;
    for (SampleBatch batch : result.last.rowsForPlots) {
      capacity += batch.size();
    }
    observed = new double[capacity];
    fitted = new double[capacity];
    residuals = new double[capacity];
    counts = new double[capacity];
    weights = new double[capacity];
    Glm glm = result.estimate.glm();
    pearson = glm.family() == Family.MEAN_ONLY;
    double[] beta = result.estimate.beta;
    for (SampleBatch batch : result.last.rowsForPlots) {
      add(batch, glm, beta);
    }
  }

  private void add(SampleBatch batch, Glm glm, double[] beta) {
    DesignBatch rows = batch.rows;
    double[] etas = rows.offset.clone();
    Products.addTimes(rows, beta, etas);
    RowDerivatives terms = new RowDerivatives();
    for (int i = 0; i < rows.size; i++) {
      glm.evaluate(rows.response[i], etas[i], terms);
      double square = rows.weight[i] * (pearson ? terms.pearson : terms.deviance);
      if (Double.isFinite(square) && Double.isFinite(terms.mean.value)) {
        observed[size] = rows.response[i];
        fitted[size] = terms.mean.value;
        residuals[size] = Math.copySign(Math.sqrt(Math.max(0, square)), terms.residual);
        counts[size] = batch.inverseProbabilities[i];
        weights[size++] = batch.inverseProbabilities[i] * rows.weight[i];
      }
    }
  }

  /** The rows in order of their fitted values, to a float's precision. */
  int[] byFitted() {
    return inOrderOf(fitted, size);
  }

  /** The same for the first so many of any values. */
  static int[] inOrderOf(double[] fitted, int size) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, fitted[i]);
    }
    // The bits of a float that is not negative sort as it does, so no row needs to be boxed.
    long[] keys = new long[size];
    for (int i = 0; i < size; i++) {
      keys[i] = (long) Float.floatToRawIntBits((float) (fitted[i] - least)) << 32 | i;
    }
    Arrays.sort(keys);
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[i] = (int) keys[i];
    }
    return order;
  }

  double total(double[] values) {
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += values[i];
    }
    return total;
  }
}
