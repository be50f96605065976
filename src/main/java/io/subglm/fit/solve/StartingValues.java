package io.subglm.fit.solve;

import io.subglm.design.encode.Products;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Finds coefficients at which every row of a sample has a valid mean, and a fair fit. */
public final class StartingValues {
  /** A factor of a billion either way, beyond which a constant mean is the better start. */
  private static final int MAX_HALVINGS = 30;

  /** The search for α starts from 2⁸, where θ is 0.004 and nearly every count is zero. */
  private static final int LARGEST_ALPHA_EXPONENT = 8;

  private StartingValues() {}

  /** A valid mean near the sample's average response. */
  public static double typicalMean(Sample sample, Glm glm) {
    double weight = 0;
    double total = 0;
    double absolute = 0;
    for (SampleBatch batch : sample.batches()) {
      for (int i = 0; i < batch.size(); i++) {
        double share = batch.inverseProbabilities[i] * batch.rows.weight[i];
        weight += share;
        total += share * batch.rows.response[i];
        absolute += share * Math.abs(batch.rows.response[i]);
      }
    }
    return Arrays.stream(new double[] {total / weight, absolute / weight})
        .filter(mean -> isValid(glm, mean))
        .findFirst()
        .orElse(0.5);
  }

  /** Whether the family and link allow this mean. */
  public static boolean isValid(Glm glm, double mean) {
    double eta = glm.link().apply(mean);
    return Double.isFinite(eta) && Double.isFinite(glm.at(mean, eta).deviance);
  }

  /** Starts as R does, from a regression on the linked responses drawn towards their mean. */
  public static Optional<double[]> fresh(Equation equation, double typicalMean) {
    Glm glm = equation.derivatives().glm();
    double[] guess =
        regress(
            equation,
            y -> isValid(glm, (y + typicalMean) / 2) ? (y + typicalMean) / 2 : typicalMean);
    Optional<double[]> start = near(equation, typicalMean, guess);
    return glm.estimatesTheta() ? start.map(beta -> withBestAlpha(equation, beta)) : start;
  }

  /** The likelihood is not concave in α = 1/θ, so the solver must start within a factor of two. */
  private static double[] withBestAlpha(Equation equation, double[] beta) {
    double[] best = beta;
    double least = Double.POSITIVE_INFINITY;
    for (int exponent = LARGEST_ALPHA_EXPONENT; exponent > -MAX_HALVINGS; exponent -= 2) {
      double[] trial = beta.clone();
      trial[trial.length - 1] = Math.scalb(1.0, exponent);
      double objective = equation.sampleObjective(trial);
      if (objective > least) {
        break;
      }
      least = objective;
      best = trial;
    }
    return best;
  }

  /**
   * The guess, or where that is invalid or absurd, the best point between it and a constant mean.
   */
  public static Optional<double[]> near(Equation equation, double typicalMean, double[] guess) {
    if (guess.length == 0) {
      return Optional.of(guess);
    }
    double best = equation.sampleDeviance(guess);
    if (best <= 2 * constantDeviance(equation, typicalMean)) {
      return Optional.of(guess);
    }
    double[] safe = safe(equation, typicalMean);
    if (equation.derivatives().glm().estimatesTheta()) {
      safe[safe.length - 1] = guess[guess.length - 1];
    }
    double[] start = guess;
    for (int halvings = 1; halvings <= MAX_HALVINGS; halvings++) {
      double[] trial =
          Vectors.plus(
              safe,
              halvings == MAX_HALVINGS ? 0 : Math.scalb(1.0, -halvings),
              Vectors.minus(guess, safe));
      double deviance = equation.sampleDeviance(trial);
      if (deviance < best) {
        best = deviance;
        start = trial;
      } else if (Double.isFinite(best)) {
        break;
      }
    }
    return Double.isFinite(best) ? Optional.of(start) : Optional.empty();
  }

  private static double constantDeviance(Equation equation, double mean) {
    Glm glm = equation.derivatives().glm();
    double eta = glm.link().apply(mean);
    RowDerivatives row = new RowDerivatives();
    double deviance = 0;
    for (SampleBatch batch : equation.sample().batches()) {
      for (int i = 0; i < batch.size(); i++) {
        glm.evaluate(batch.rows.response[i], eta, row);
        deviance += batch.inverseProbabilities[i] * batch.rows.weight[i] * row.deviance;
      }
    }
    return deviance;
  }

  /** Offsets can push a constant mean out of the domain, so larger and smaller ones are tried. */
  private static double[] safe(Equation equation, double typicalMean) {
    double[] beta = new double[equation.order()];
    for (int attempt = 0; attempt < 2 * MAX_HALVINGS; attempt++) {
      double mean = Math.scalb(typicalMean, attempt % 2 == 0 ? attempt / 2 : -(attempt + 1) / 2);
      if (isValid(equation.derivatives().glm(), mean)) {
        beta = regress(equation, y -> mean);
        if (Double.isFinite(equation.sampleDeviance(beta))) {
          break;
        }
      }
    }
    return beta;
  }

  /** Least squares of link(mean) − offset on the columns, weighted by the information there. */
  private static double[] regress(Equation equation, DoubleUnaryOperator meanOfResponse) {
    Glm glm = equation.derivatives().glm();
    Symmetric gram = new Symmetric(equation.order());
    double[] right = new double[equation.order()];
    double[] weights = new double[RowBatch.CAPACITY];
    double[] targets = new double[RowBatch.CAPACITY];
    RowDerivatives row = new RowDerivatives();
    for (SampleBatch batch : equation.sample().batches()) {
      for (int i = 0; i < batch.size(); i++) {
        double mean = meanOfResponse.applyAsDouble(batch.rows.response[i]);
        double eta = glm.link().apply(mean);
        glm.evaluate(mean, eta, row);
        weights[i] = batch.inverseProbabilities[i] * batch.rows.weight[i] * row.information;
        targets[i] = weights[i] * (eta - batch.rows.offset[i]);
      }
      Products.addCrossProduct(batch.rows, weights, gram);
      Products.addWeightedSum(batch.rows, targets, right);
    }
    return Cholesky.of(gram).solve(right);
  }
}
