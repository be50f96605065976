package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Predictors;
import io.subglm.design.frame.FrameBatch;
import io.subglm.family.Glm;
import io.subglm.family.Mean;
import io.subglm.family.Outcomes;
import io.subglm.linalg.Vectors;
import io.subglm.predict.Parameters;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the model predicts in some rows, with its derivatives: the mean, or each class's
 * probability. Those are its outcomes. Refilled batch after batch.
 */
final class Means {
  /** The move of a predictor over which a slope's change is taken. Its error is then near 10⁻¹⁰. */
  private static final double STEP = 1e-5;

  final DesignBatch matrix;
  final Predictors predictors;

  /** By outcome and row: μ. */
  final double[][] values;

  /** By outcome, predictor and row: the weight times ∂μ/∂η. */
  final double[][][] slopes;

  /** By outcome: the gradient of Σ w μ. */
  final double[][] gradients;

  int outOfRange;

  /** Where there is one predictor: ψ''(η) / ψ'(η). */
  private final double[] bends = new double[RowBatch.CAPACITY];

  private final double[][] etas;
  private final double[] ones = new double[RowBatch.CAPACITY];
  private double[] weights = ones;
  private final Design design;
  private final Preconditioner plain;
  private final Glm glm;
  private final double[] beta;
  private final Mean mean = new Mean();
  private final @Nullable Outcomes outcomes;
  private final double[] ofRow;
  private double[][][] changes = new double[0][][];

  Means(Design design, Parameters parameters) {
    this.design = design;
    glm = parameters.glm;
    beta = parameters.beta;
    plain = Preconditioner.plain(design);
    matrix = design.newBatch();
    predictors = new Predictors(glm);
    outcomes = glm.isJoint() ? Outcomes.of(glm, Outcomes.Type.RESPONSE) : null;
    int count = outcomes == null ? 1 : outcomes.values.length;
    ofRow = new double[outcomes == null ? 1 : predictors.count()];
    etas = new double[ofRow.length][RowBatch.CAPACITY];
    values = new double[count][RowBatch.CAPACITY];
    slopes = new double[count][ofRow.length][RowBatch.CAPACITY];
    gradients = new double[count][beta.length];
    Arrays.fill(ones, 1);
  }

  void fill(FrameBatch rows, double[] rowWeights) {
    weights = rowWeights;
    design.fill(rows, plain, matrix);
    predictors.evaluate(matrix, beta, etas);
    outOfRange = 0;
    if (outcomes == null) {
      fillMeans();
    } else {
      fillOutcomes(outcomes);
    }
    for (int q = 0; q < gradients.length; q++) {
      Arrays.fill(gradients[q], 0);
      predictors.addWeightedSum(matrix, ones, slopes[q], gradients[q]);
    }
  }

  private void fillMeans() {
    for (int i = 0; i < matrix.size; i++) {
      glm.link().invert(etas[0][i], mean);
      values[0][i] = mean.value;
      slopes[0][0][i] = Double.isNaN(mean.value) ? Double.NaN : weights[i] * mean.slope;
      bends[i] = mean.bend;
      outOfRange += glm.admits(mean.value) ? 0 : 1;
    }
  }

  private void fillOutcomes(Outcomes of) {
    for (int i = 0; i < matrix.size; i++) {
      for (int k = 0; k < ofRow.length; k++) {
        ofRow[k] = etas[k][i];
      }
      of.evaluate(ofRow);
      for (int q = 0; q < values.length; q++) {
        values[q][i] = of.values[q];
        for (int k = 0; k < ofRow.length; k++) {
          slopes[q][k][i] = weights[i] * of.slopes[q][k];
        }
      }
    }
  }

  /** Each outcome's gradient gains Σ w x (∂²μ/∂η²) m, for these moves m of the predictors. */
  void addBends(double[][] moves, Sum[] sums) {
    if (changes.length == 0) {
      changes = new double[values.length][ofRow.length][RowBatch.CAPACITY];
    }
    if (outcomes == null) {
      Vectors.multiply(changes[0][0], moves[0], slopes[0][0], matrix.size);
      Vectors.multiply(changes[0][0], changes[0][0], bends, matrix.size);
    }
    for (int i = 0; outcomes != null && i < matrix.size; i++) {
      findChanges(outcomes, moves, i);
    }
    for (int q = 0; q < sums.length; q++) {
      predictors.addWeightedSum(matrix, ones, changes[q], sums[q].gradient);
    }
  }

  /** A central difference of the exact slopes. A predictor has no unit, so one step suits all. */
  private void findChanges(Outcomes of, double[][] moves, int i) {
    double longest = 0;
    for (double[] move : moves) {
      longest = Math.max(longest, Math.abs(move[i]));
    }
    for (int side = -1; side <= 1; side += 2) {
      for (int k = 0; k < ofRow.length; k++) {
        ofRow[k] = etas[k][i] + (longest == 0 ? 0 : side * STEP * (moves[k][i] / longest));
      }
      of.evaluate(ofRow);
      double factor = side * weights[i] * longest / (2 * STEP);
      for (int q = 0; q < values.length; q++) {
        for (int k = 0; k < ofRow.length; k++) {
          changes[q][k][i] = (side < 0 ? 0 : changes[q][k][i]) + factor * of.slopes[q][k];
        }
      }
    }
  }
}
