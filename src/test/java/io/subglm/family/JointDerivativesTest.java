package io.subglm.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.testing.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each likelihood with several predictors against finite differences, and against its total of 1.
 */
class JointDerivativesTest {
  private static final double STEP = 1e-5;

  private static JointLikelihood likelihood(String options) {
    Glm glm = Rows.glm(options);
    return glm.with(ResponseProfile.ofClasses(glm.family().hasClasses() ? 5 : 2))
        .joint()
        .orElseThrow();
  }

  private static JointDerivatives at(JointLikelihood likelihood, double y, double[] etas) {
    JointDerivatives rows = new JointDerivatives(likelihood, 1);
    IntStream.range(0, etas.length).forEach(k -> rows.etas[k][0] = etas[k]);
    likelihood.evaluate(new double[] {y}, 1, rows);
    return rows;
  }

  private static double[] moved(double[] point, int k, double step) {
    double[] moved = point.clone();
    moved[k] += step;
    return moved;
  }

  private static void assertSlope(
      double found, ToDoubleFunction<double[]> function, double[] point, int k) {
    double slope =
        (function.applyAsDouble(moved(point, k, STEP))
                - function.applyAsDouble(moved(point, k, -STEP)))
            / (2 * STEP);
    assertThat(found)
        .as("by %d at %s", k, Arrays.toString(point))
        .isCloseTo(slope, within(2e-6 * (1 + Math.abs(slope))));
  }

  static Stream<String> families() {
    return Stream.of(
        "multinomial",
        "ordinal",
        "ordinal link=probit",
        "ordinal link=cloglog",
        "poisson zero-inflation=~1",
        "poisson hurdle=~1",
        "negative-binomial zero-inflation=~1",
        "negative-binomial hurdle=~1",
        "negative-binomial theta=2 zero-inflation=~1",
        "negative-binomial theta=2 hurdle=~1");
  }

  /** An ordinal model's thresholds rise, and 1/√θ lies between 0.03 and 1. */
  private static double[] point(JointLikelihood likelihood, Random random) {
    double[] etas = random.doubles(likelihood.predictors(), -2, 2).toArray();
    for (int k = 1; likelihood.glm.family() == Family.ORDINAL && k < etas.length; k++) {
      etas[k] = (k == 1 ? 0 : etas[k - 1]) + 0.1 + random.nextDouble() / 2;
    }
    if (likelihood.ancillaries() > 0) {
      etas[2] = Math.pow(30, -random.nextDouble());
    }
    return etas;
  }

  @ParameterizedTest
  @MethodSource("families")
  void scoresAndCurvaturesAreDerivatives(String options) {
    JointLikelihood likelihood = likelihood(options);
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      double[] etas = point(likelihood, random);
      double y = trial == 0 && !likelihood.glm.family().hasClasses() ? 300 : trial % 5;
      JointDerivatives rows = at(likelihood, y, etas);
      for (int later = 0; later < etas.length; later++) {
        int k = later;
        assertSlope(rows.scores[k][0], point -> -at(likelihood, y, point).deviance[0] / 2, etas, k);
        for (int m = 0; m <= k; m++) {
          assertSlope(
              likelihood.ties(k, m) ? rows.curvatures[k][m][0] : 0,
              point -> -at(likelihood, y, point).scores[k][0],
              etas,
              m);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void theChancesAddUpAndGiveThePredictions(String options) {
    JointLikelihood likelihood = likelihood(options);
    Glm glm = likelihood.glm;
    double[] etas = point(likelihood, new Random(2));
    double[] chances =
        IntStream.range(0, glm.family().hasClasses() ? 5 : 400)
            .mapToDouble(y -> Math.exp(-at(likelihood, y, etas).deviance[0] / 2))
            .toArray();
    assertThat(Arrays.stream(chances).sum()).isCloseTo(1, within(1e-12));
    Outcomes outcomes = Outcomes.of(glm, Outcomes.Type.RESPONSE);
    outcomes.evaluate(etas);
    double mean = IntStream.range(0, chances.length).mapToDouble(y -> y * chances[y]).sum();
    assertThat(outcomes.values)
        .containsExactly(glm.family().hasClasses() ? chances : new double[] {mean}, within(1e-10));
    if (!glm.family().hasClasses()) {
      double alpha = glm.estimatesTheta() ? etas[2] * etas[2] : glm.alpha();
      assertThat(CountFrequencies.variance(mean, Math.exp(etas[0]), alpha))
          .isCloseTo(
              IntStream.range(0, chances.length)
                  .mapToDouble(y -> (y - mean) * (y - mean) * chances[y])
                  .sum(),
              within(1e-9));
      CountFrequencies counts = new CountFrequencies();
      counts.accept(3, 2, mean, Math.exp(etas[0]), alpha);
      assertThat(Arrays.copyOf(counts.expected(), 10))
          .containsExactly(Arrays.copyOf(chances, 10), within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void theOutcomesHaveTheirSlopes(String options) {
    JointLikelihood likelihood = likelihood(options);
    double[] etas = point(likelihood, new Random(3));
    for (Outcomes.Type type :
        likelihood.glm.family().hasClasses()
            ? List.of(Outcomes.Type.RESPONSE, Outcomes.Type.LINK)
            : List.of(Outcomes.Type.values())) {
      Outcomes outcomes = Outcomes.of(likelihood.glm, type);
      Outcomes other = Outcomes.of(likelihood.glm, type);
      outcomes.evaluate(etas);
      for (int place = 0; place < outcomes.values.length * etas.length; place++) {
        int q = place / etas.length;
        assertSlope(
            outcomes.slopes[q][place % etas.length],
            point -> {
              other.evaluate(point);
              return other.values[q];
            },
            etas,
            place % etas.length);
      }
    }
  }

  /** At η, ρ and t: ℓ, and then its three scores; with the curvatures in {@code further}. */
  private static double[] tweedie(
      double y, double weight, double[] point, AncillaryDerivatives further) {
    Likelihood.Terms terms =
        Rows.glm("tweedie")
            .with(new ResponseProfile(new double[] {0.5, 0.5}, 3, 2))
            .likelihood()
            .at(Arrays.copyOfRange(point, 1, 3));
    RowDerivatives row = terms.glm().at(y, point[0]);
    terms.differentiate(y, weight, row, further);
    return new double[] {
      -(row.deviance + further.excess) / 2, row.score, further.scores[1], further.scores[2]
    };
  }

  /** The largest weight makes the series' mode several thousand, where it goes in strides. */
  @ParameterizedTest
  @CsvSource({"0, 1", "0.01, 1", "2.5, 0.3", "40, 1", "4, 200", "3, 50000"})
  void tweediesDerivativesAreRight(double y, double weight) {
    Random random = new Random(4);
    for (int trial = 0; trial < 10; trial++) {
      double[] point = random.doubles(3, -1.2, 1.2).toArray();
      AncillaryDerivatives further = new AncillaryDerivatives(3);
      double[] own = tweedie(y, weight, point, further);
      for (int later = 1; later < 3; later++) {
        int k = later;
        assertSlope(
            own[1 + k],
            other -> tweedie(y, weight, other, new AncillaryDerivatives(3))[0],
            point,
            k);
        for (int m = 0; m <= k; m++) {
          assertSlope(
              further.curvatures[k][m],
              other -> -tweedie(y, weight, other, new AncillaryDerivatives(3))[1 + k],
              point,
              m);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, -0.8", "1, 0.3", "3000, 0.5"})
  void tweediesDensityAddsUpToOne(double weight, double t) {
    double[] point = {1, -1, t};
    DoubleUnaryOperator density =
        y -> Math.exp(weight * tweedie(y, weight, point, new AncillaryDerivatives(3))[0]);
    double step = 0.1 / Math.sqrt(weight);
    double total = density.applyAsDouble(0);
    for (double logY = weight > 1 ? 0.8 : -45; logY < (weight > 1 ? 1.2 : 5); logY += step) {
      total += step * Math.exp(logY) * density.applyAsDouble(Math.exp(logY));
    }
    assertThat(total).isCloseTo(1, within(1e-8));
  }
}
