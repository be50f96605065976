package io.subglm.fit.select;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.fit.problem.Problem;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * What the sums at an anchor miss of each sampled row at β, times √(1 − p) / p. The length of such
 * a vector is the standard error of the total that the sample estimates.
 */
final class Remainders {
  final double[] deviance;
  final double[] score;
  final double[] pearson;

  /** Among rows that stand for others: the most that the log of the information has risen. */
  double largestGrowth;

  /** Among the same rows: the largest move of η, times the row's sensitivity. */
  double largestMove;

  private final Sample sample;

  /** Each row's curvature c at the anchor, scaled like the others, and its move m of η. */
  private final double[] curvatures;

  private final double[] moves;

  Remainders(Problem problem, Sample sample, double[] anchor, double[] beta) {
    this.sample = sample;
    deviance = new double[sample.size()];
    score = new double[sample.size()];
    pearson = new double[sample.size()];
    curvatures = new double[sample.size()];
    moves = new double[sample.size()];
    BatchDerivatives before = problem.newDerivatives();
    BatchDerivatives after = problem.newDerivatives();
    double alphaMove =
        problem.options.glm.estimatesTheta() ? beta[beta.length - 1] - anchor[beta.length - 1] : 0;
    double growth = 1;
    int next = 0;
    for (SampleBatch batch : sample.batches()) {
      before.evaluate(batch.rows, anchor);
      after.evaluate(batch.rows, beta);
      for (int i = 0; i < batch.size(); i++, next++) {
        double scale = Math.sqrt(batch.varianceFactor(i));
        if (scale == 0) {
          continue;
        }
        double move = after.eta[i] - before.eta[i];
        double pull = before.curvature[i] * move + before.crossCurvature[i] * alphaMove;
        double alphaPull = before.crossCurvature[i] * move + before.alphaCurvature[i] * alphaMove;
        double change = after.deviance[i] + after.excess[i] - before.deviance[i] - before.excess[i];
        deviance[next] =
            scale
                * (change
                    + (2 * before.score[i] - pull) * move
                    + (2 * before.alphaScore[i] - alphaPull) * alphaMove);
        curvatures[next] = scale * before.curvature[i];
        moves[next] = move;
        score[next] = scale * (after.score[i] - before.score[i] + pull);
        pearson[next] = scale * (after.pearson[i] - before.pearson[i]);
        if (!after.isPerfectlyFitted(i)) {
          growth = Math.max(growth, after.information[i] / before.information[i]);
          largestMove = Math.max(largestMove, Math.abs(move) * before.sensitivity[i]);
        }
      }
    }
    largestGrowth = Math.log(growth);
  }

  /**
   * The length, with its square raised by two of its own standard errors: few rows may make it up.
   */
  static double error(double[] remainders) {
    double[] squares = new double[remainders.length];
    Vectors.multiply(squares, remainders, remainders, squares.length);
    return Math.sqrt(
        Vectors.dot(remainders, remainders) + 2 * Math.sqrt(Vectors.dot(squares, squares)));
  }

  /** The error of the deviance at a penalised minimum, where H v is the score that is left. */
  double devianceError(double[] v) {
    double[] pulls = byRow((rows, result) -> Products.addTimes(rows, v, result));
    Arrays.setAll(pulls, i -> deviance[i] - 2 * score[i] * pulls[i]);
    return error(pulls);
  }

  /**
   * The regression estimator of survey sampling. The scan has summed c m², c m and c over all rows,
   * and far from the anchor they explain most of a remainder. This leaves in {@code values} what
   * they do not explain, each row's as predicted by the others, and returns the correction of the
   * total.
   *
   * @param gaps for the first one or three of them, the true total less the sample's estimate
   */
  double calibrate(double[] values, double[] gaps) {
    Symmetric gram = new Symmetric(gaps.length);
    double[] products = new double[gaps.length];
    for (int i = 0; i < values.length; i++) {
      double[] controls = controlsOf(i);
      Vectors.addTo(products, values[i], controls, gaps.length);
      for (int k = 0; k < gaps.length; k++) {
        Vectors.addTo(gram.lowerRow(k), controls[k], controls, k + 1);
      }
    }
    Cholesky factor = Cholesky.of(gram);
    double[] slopes = factor.solve(products);
    Symmetric inverse = factor.inverse();
    for (int i = 0; i < values.length; i++) {
      double[] controls = Arrays.copyOf(controlsOf(i), gaps.length);
      double spare = Math.max(Cholesky.RANK_TOLERANCE, 1 - inverse.quadratic(controls));
      values[i] = (values[i] - Vectors.dot(slopes, controls)) / spare;
    }
    return Vectors.dot(slopes, gaps);
  }

  private double[] controlsOf(int row) {
    double first = curvatures[row] * moves[row];
    return new double[] {first * moves[row], first, curvatures[row]};
  }

  /** √(E δ' H δ) for the error δ of a minimum, which bounds the error in every direction. */
  double coefficientError(Symmetric inverse) {
    double[] forms = byRow((rows, result) -> Products.quadraticForms(rows, inverse, result));
    Arrays.setAll(forms, i -> score[i] * Math.sqrt(Math.abs(forms[i])));
    return error(forms);
  }

  private double[] byRow(BiConsumer<DesignBatch, double[]> fill) {
    double[] all = new double[sample.size()];
    int next = 0;
    for (SampleBatch batch : sample.batches()) {
      double[] part = new double[batch.size()];
      fill.accept(batch.rows, part);
      System.arraycopy(part, 0, all, next, part.length);
      next += part.length;
    }
    return all;
  }
}
