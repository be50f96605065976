package io.subglm.formula.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is learnt is exact, and does not depend on how the rows are split. */
class StatisticsTest {
  private static final double[] PROBABILITIES = {0, 1e-6, 0.1, 1.0 / 3, 0.5, 0.77, 1};

  private static long[] once(int values) {
    return LongStream.generate(() -> 1).limit(values).toArray();
  }

  /** The result, where each scan has this many tasks. */
  private static double[] learn(Statistic first, double[] values, int tasks) {
    Statistic empty = first;
    while (true) {
      Statistic all = empty.emptyCopy();
      for (int task = tasks - 1; task >= 0; task--) {
        Statistic part = empty.emptyCopy();
        int end = (int) ((task + 1L) * values.length / tasks);
        for (int from = (int) ((long) task * values.length / tasks); from < end; from += 512) {
          double[] batch = Arrays.copyOfRange(values, from, Math.min(end, from + 512));
          part.accept(batch, once(batch.length), batch.length);
        }
        all.combine(part);
      }
      if (all.refinement().isEmpty()) {
        return all.result();
      }
      empty = all.refinement().orElseThrow();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "ties", "clustered", "few"})
  void quantilesAreThoseOfTheSortedValues(String shape) {
    Random random = new Random(1);
    Map<String, DoubleSupplier> shapes =
        Map.of(
            "normal", random::nextGaussian,
            "ties", () -> Math.max(-0.0, random.nextGaussian()),
            "clustered",
                () ->
                    random.nextBoolean()
                        ? 1.7e9 + random.nextDouble()
                        : Math.exp(60 * random.nextGaussian()),
            "few", () -> random.nextInt(7) - 3);
    double[] values = DoubleStream.generate(shapes.get(shape)).limit(300_000).toArray();
    double[] sorted = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
    double[] found = learn(new Quantiles(PROBABILITIES), values, 1);
    assertThat(found).startsWith(sorted[0], sorted[sorted.length - 1]);
    for (int q = 0; q < PROBABILITIES.length; q++) {
      double position = 1 + (sorted.length - 1) * PROBABILITIES[q];
      double below = sorted[(int) position - 1];
      double expected = below + (position % 1) * (sorted[(int) Math.ceil(position) - 1] - below);
      assertThat(found[2 + q]).isCloseTo(expected, within(4 * Math.ulp(expected)));
    }
    assertThat(learn(new Quantiles(PROBABILITIES), values, 7)).isEqualTo(found);
  }

  @Test
  void fewDistinctValuesTakeOneScan() {
    Quantiles quantiles = new Quantiles(0.5);
    quantiles.accept(
        IntStream.range(0, 60_001).mapToDouble(i -> i % 30_000).toArray(), once(60_001), 60_001);
    assertThat(quantiles.refinement()).isEmpty();
    assertThat(quantiles.result()).containsExactly(0, 29_999, 14_999);
  }

  /** Expected: attr(poly(exp(sin(1:3000) * 4) + 1e6, 8), "coefs") in R. */
  @ParameterizedTest
  @ValueSource(ints = {1, 11, 3000})
  void momentsKeepTheirDigitsFarFromZero(int tasks) {
    double[] values =
        IntStream.rangeClosed(1, 3000).mapToDouble(i -> Math.exp(Math.sin(i) * 4) + 1e6).toArray();
    double[] found = learn(new Moments(8), values, tasks);
    assertThat(found[0]).isEqualTo(3000);
    assertThat(found[1]).isCloseTo(1000011.31381746, within(1e-8));
    assertThat(found[2]).isCloseTo(8.99722281523319e+05, withinPercentage(1e-8));
    assertThat(found[15]).isCloseTo(1000027.34878461, within(1e-8));
    assertThat(found[16]).isCloseTo(5.27460540906168e+21, withinPercentage(1e-8));
  }

  @Test
  void momentsEndWithTheDistinctValues() {
    double[] values = IntStream.range(0, 90_000).mapToDouble(i -> 0.1 * (i % 3)).toArray();
    double[] found = learn(new Moments(3), values, 5);
    assertThat(found[4]).isCloseTo(90_000 * 2e-4 / 9, withinPercentage(1e-9));
    assertThat(found[6]).isZero();
  }
}
