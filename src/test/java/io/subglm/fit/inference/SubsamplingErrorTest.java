package io.subglm.fit.inference;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.testing.Rows;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A Poisson mean that moves from 1 at the anchor to 2. Two rows, with the responses 0 and 3, were
 * drawn with p = 1/3, so each has the factor (1 − p) / p² = 6.
 */
class SubsamplingErrorTest {
  private static final double[] ANCHOR = {0};
  private static final double[] BETA = {Math.log(2)};

  private static Problem problem(String options) {
    return Estimates.problem("I(x > 0) ~ 1", "family=poisson " + options);
  }

  private static Sample drawn(boolean summed) {
    Sample sample = Rows.sample(row(0, 1), row(3, 1)).scaled(3);
    Arrays.fill(sample.batches().get(0).summed, summed);
    return sample;
  }

  private static Sums sumsOf(Problem problem) {
    return problem.sketchOf(drawn(false)).at(BETA, problem.parts());
  }

  private static SketchError errorOf(
      Problem problem, Sample sample, double[] anchor, double[] beta) {
    return problem.sketchOf(sample).errorIfAnchored(anchor, beta);
  }

  private static double[] noiseOf(Problem problem, Sample sample, double[] anchor, Sums sums) {
    return CovarianceNoise.of(
        problem, errorOf(problem, sample, anchor, BETA), sums, sample.population());
  }

  /** The residuals are −2 and 1, and Pearson's terms 2 and 1/2. */
  @Test
  void plainSampleHasTheErrorOfItsResiduals() {
    SamplingError error = errorOf(problem(""), drawn(false), ANCHOR, BETA).ofSums();
    assertThat(error.meat.get(0, 0)).isCloseTo(6 * 5, within(1e-12));
    assertThat(error.pearsonVariance).isCloseTo(6 * 4.25, within(1e-12));
    assertThat(error.largestMove).isZero();
  }

  /** Each remainder is 1 − log 2, and Pearson's terms were 1 and 4. */
  @Test
  void anchoredSampleHasTheErrorOfItsRemainders() {
    SamplingError error = errorOf(problem(""), drawn(true), ANCHOR, BETA).ofSums();
    assertThat(error.meat.get(0, 0)).isCloseTo(12 * Math.pow(1 - Math.log(2), 2), within(1e-12));
    assertThat(error.pearsonVariance).isCloseTo(6 * (1 + 12.25), within(1e-12));
    assertThat(error.largestMove).isCloseTo(Math.log(2), within(1e-12));
    error = error.plus(2, errorOf(problem(""), drawn(false), ANCHOR, BETA).ofSums());
    assertThat(error.pearsonVariance).isCloseTo(6 * 13.25 + 4 * 6 * 4.25, within(1e-12));
    assertThat(error.meat.get(0, 0))
        .isCloseTo(12 * Math.pow(1 - Math.log(2), 2) + 120, within(1e-12));
  }

  /**
   * I = 12 and M = 15. Each row's information has changed by 1, and their squared scores by 3 and
   * −3, so the robust variance M / I² changes by Δu² / M − 2 / I relatively.
   */
  @Test
  void variancesHaveTheErrorOfWhatChangedSinceTheAnchor() {
    Problem plain = problem("");
    Problem robust = problem("se=robust");
    assertThat(noiseOf(plain, drawn(true), ANCHOR, sumsOf(plain)))
        .containsExactly(new double[] {12.0 / 144}, within(1e-9));
    assertThat(noiseOf(robust, drawn(true), ANCHOR, sumsOf(robust)))
        .containsExactly(
            new double[] {6 * (Math.pow(0.2 - 1 / 6.0, 2) + Math.pow(0.2 + 1 / 6.0, 2))},
            within(1e-9));
    assertThat(noiseOf(plain, drawn(false), ANCHOR, sumsOf(plain))).containsOnly(0);
  }

  /** Doubled means and responses change nothing relative, and twice the rows halve the variance. */
  @ParameterizedTest
  @CsvSource({"se=model, 0.041666666666666667", "se=robust, 0.40666666666666667"})
  void noiseAddsUpOverBatchesAwayFromZero(String options, double expected) {
    Problem problem = problem(options);
    Sample half = Rows.sample(row(0, 2), row(6, 2)).scaled(3);
    Arrays.fill(half.batches().get(0).summed, true);
    Sample both = half.plus(half);
    double[] anchor = {Math.log(2) / 2};
    Sums sums = problem.sketchOf(both).at(BETA, problem.parts());
    assertThat(noiseOf(problem, both, anchor, sums))
        .containsExactly(new double[] {expected}, within(1e-9));
    assertThat(errorOf(problem, both, anchor, BETA).ofSums().largestMove)
        .isCloseTo(Math.log(2), within(1e-12));
  }

  /** A row's remainder is U(β) − U(β0) + H(β0) (β − β0), where β ends in α = 1/θ. */
  @Test
  void anEstimatedThetaHasARemainderOfItsOwn() {
    Problem problem = Estimates.problem("count ~ 1", "family=negative-binomial");
    double[] anchor = {0.3, 0.5};
    double[] beta = {0.7, 0.8};
    Symmetric meat = errorOf(problem, drawn(true), anchor, beta).ofSums().meat;
    for (int y : new int[] {0, 3}) {
      Sketch one = problem.sketchOf(Rows.sample(row(y, 1)));
      Sums before = one.at(anchor, Set.of());
      double[] remainder =
          Vectors.plus(
              Vectors.minus(one.at(beta, Set.of()).score, before.score),
              1,
              before.get(Sums.Part.CURVATURE).times(Vectors.minus(beta, anchor)));
      for (int j = 0; j < 2; j++) {
        Vectors.addTo(meat.lowerRow(j), -6 * remainder[j], remainder, j + 1);
      }
    }
    assertThat(meat.lowerRow(0)).containsExactly(new double[1], within(1e-12));
    assertThat(meat.lowerRow(1)).containsExactly(new double[2], within(1e-12));
  }

  /** With the information 25, α has the standard error 0.2, and the tolerance is 0.05 of that. */
  @ParameterizedTest
  @CsvSource({"0.0024, false", "0.0026, true"})
  void thetaMustMeetTheToleranceToo(double alphaError, boolean objects) {
    Problem problem = Estimates.problem("count ~ 1", "family=negative-binomial");
    double[] zero = new double[2];
    Sums sums = new Sums(2).plusQuadratic(Symmetric.diagonal(new double[] {100, 25}), zero);
    sums.pearson = 100;
    SamplingError error = SamplingError.none(2);
    error.meat.lowerRow(1)[1] = Math.pow(25 * alphaError, 2);
    BlockFit fit = new BlockFit(BlockFit.Status.SOLVED, 1, zero, sums, error, NullFit.NONE);
    assertThat(new StoppingRule(fit.alone(problem).cautious(101)).ofCoefficients().isPresent())
        .isEqualTo(objects);
  }

  /** Each half has H = 12, g = −3 and M = 30, and the second counts three times. */
  @Test
  void blocksAreCombinedByTheirWeights() {
    Problem problem = problem("");
    Aggregate aggregate = new Aggregate(problem);
    for (double weight : new double[] {1, 3}) {
      SamplingError own = errorOf(problem, drawn(false), ANCHOR, BETA).ofSums();
      SamplingError error =
          new SamplingError(own.meat, own.pearsonVariance, weight, new double[] {0.04});
      double[] beta = {weight};
      aggregate.add(
          new BlockFit(
              BlockFit.Status.SOLVED, 0.5, beta, sumsOf(problem), error, new NullFit(beta, weight)),
          weight);
    }
    Estimate estimate = aggregate.combined(12);
    assertThat(estimate.beta).containsExactly(new double[] {2.5 - 0.25}, within(1e-12));
    assertThat(estimate.subsamplingCovariance().get(0, 0)).isCloseTo(300 / 2304.0, within(1e-12));
    assertThat(estimate.fullDataCovariance().get(0, 0)).isCloseTo(1 / 24.0, within(1e-12));
    SamplingError error = estimate.subsampling.error;
    assertThat(error.largestMove).isEqualTo(3);
    assertThat(Arrays.stream(BlockFit.Status.values()).filter(aggregate::has))
        .containsExactly(BlockFit.Status.SOLVED);
    assertThat(estimate.nullDeviance()).isEqualTo(5);
    assertThat(estimate.asAnchor().nullBeta).containsExactly(2.5);
    assertThat(Math.sqrt(error.pearsonVariance)).isCloseTo(Math.sqrt(255) / 2, within(1e-12));
    assertThat(Math.sqrt(error.covarianceNoise[0])).isCloseTo(Math.sqrt(0.1) / 2, within(1e-12));
    // An unsolved block at the average leaves the estimate there.
    aggregate.add(
        new BlockFit(
            BlockFit.Status.UNSOLVED,
            0.5,
            new double[] {2.5},
            sumsOf(problem),
            error,
            NullFit.NONE),
        1);
    assertThat(aggregate.cautious(12).beta).containsExactly(2.5);
  }
}
