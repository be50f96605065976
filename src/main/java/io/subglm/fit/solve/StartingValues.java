package io.subglm.fit.solve;

import io.subglm.design.encode.Products;
import io.subglm.family.AncillaryDerivatives;
import io.subglm.family.Glm;
import io.subglm.family.Likelihood;
import io.subglm.family.RowDerivatives;
import io.subglm.fit.sketch.Sketch;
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
  public static Optional<double[]> fresh(Sketch sample, double typicalMean) {
    Glm glm = sample.glm;
    if (glm.isJoint()) {
      return Optional.of(safe(sample, typicalMean))
          .filter(beta -> Double.isFinite(sample.devianceAt(beta)));
    }
    double[] guess =
        regress(
            sample, y -> isValid(glm, (y + typicalMean) / 2) ? (y + typicalMean) / 2 : typicalMean);
    return near(sample, typicalMean, guess).map(beta -> withBestAncillary(sample, beta));
  }

  private static double[] withBestAncillary(Sketch sample, double[] beta) {
    double[] best = beta;
    double least = Double.POSITIVE_INFINITY;
    for (double[] values : sample.glm.likelihood().startingValues()) {
      double[] trial = withAncillary(beta, values);
      double deviance = sample.devianceAt(trial);
      if (deviance > least) {
        break;
      }
      least = deviance;
      best = trial;
    }
    return best;
  }

  private static double[] withAncillary(double[] beta, double[] values) {
    return Vectors.joined(Arrays.copyOf(beta, beta.length - values.length), values);
  }

  /**
   * The guess, or where that is invalid or absurd, the best point between it and a constant mean.
   */
  public static Optional<double[]> near(Sketch sample, double typicalMean, double[] guess) {
    double[] ancillary =
        Arrays.copyOfRange(
            guess, guess.length - sample.glm.likelihood().ancillaries(), guess.length);
    double best = sample.devianceAt(guess);
    if (guess.length == 0 || best <= absurdDeviance(sample, typicalMean, ancillary)) {
      return Optional.of(guess);
    }
    double[] safe = withAncillary(safe(sample, typicalMean), ancillary);
    double[] start = guess;
    for (int halvings = 1; halvings <= MAX_HALVINGS; halvings++) {
      double[] trial =
          Vectors.plus(
              safe,
              halvings == MAX_HALVINGS ? 0 : Math.scalb(1.0, -halvings),
              Vectors.minus(guess, safe));
      double deviance = sample.devianceAt(trial);
      if (deviance < best) {
        best = deviance;
        start = trial;
      } else if (Double.isFinite(best)) {
        break;
      }
    }
    return Double.isFinite(best) ? Optional.of(start) : Optional.empty();
  }

  /** Twice the deviance of a constant mean, with the excess of the ancillary parameters. */
  private static double absurdDeviance(Sketch sample, double mean, double[] ancillary) {
    if (sample.glm.isJoint()) {
      // A class's deviance grows only as η does, so Newton's method comes back from anywhere.
      return sample.glm.family().hasClasses()
          ? Double.MAX_VALUE
          : 2 * sample.devianceAt(safe(sample, mean));
    }
    Likelihood.Terms terms = sample.glm.likelihood().at(ancillary);
    double eta = sample.glm.link().apply(mean);
    RowDerivatives row = new RowDerivatives();
    AncillaryDerivatives further = new AncillaryDerivatives(1 + ancillary.length);
    double deviance = 0;
    for (SampleBatch batch : sample.sample().batches()) {
      for (int i = 0; i < batch.size(); i++) {
        terms.glm().evaluate(batch.rows.response[i], eta, row);
        terms.differentiate(batch.rows.response[i], batch.rows.weight[i], row, further);
        deviance +=
            batch.inverseProbabilities[i]
                * batch.rows.weight[i]
                * (2 * row.deviance + further.excess);
      }
    }
    return deviance;
  }

  /** Offsets can push a constant mean out of the domain, so larger and smaller ones are tried. */
  private static double[] safe(Sketch sample, double typicalMean) {
    if (sample.glm.isJoint()) {
      return ConstantStarts.of(sample, sample.glm.joint().orElseThrow()).get(0);
    }
    double[] beta = new double[sample.order()];
    for (int attempt = 0; attempt < 2 * MAX_HALVINGS; attempt++) {
      double mean = Math.scalb(typicalMean, attempt % 2 == 0 ? attempt / 2 : -(attempt + 1) / 2);
      if (isValid(sample.glm, mean)) {
        beta = regress(sample, y -> mean);
        if (Double.isFinite(sample.devianceAt(beta))) {
          break;
        }
      }
    }
    return beta;
  }

  /** Least squares of link(mean) − offset on the columns, weighted by the information there. */
  private static double[] regress(Sketch sample, DoubleUnaryOperator meanOfResponse) {
    Glm glm = sample.glm;
    Symmetric gram = new Symmetric(sample.order());
    double[] right = new double[sample.order()];
    double[] weights = new double[RowBatch.CAPACITY];
    double[] targets = new double[RowBatch.CAPACITY];
    RowDerivatives row = new RowDerivatives();
    for (SampleBatch batch : sample.sample().batches()) {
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
