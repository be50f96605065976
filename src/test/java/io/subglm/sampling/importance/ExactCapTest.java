package io.subglm.sampling.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Theorem 3: p = min(1, h / M) minimises Σ h² / p under Σ p = r and p ≤ 1. */
class ExactCapTest {
  private final Random random = new Random(1);

  /** Heavy tails, ties and zeros. */
  private double[] scores(int count) {
    return IntStream.range(0, count)
        .mapToDouble(
            i -> random.nextInt(3) == 0 ? random.nextInt(3) : Math.exp(2 * random.nextGaussian()))
        .toArray();
  }

  /** Gathers the scores in three tasks, as the job does. */
  private double[] probabilities(double[] scores, int size) {
    ImportanceTail[] tasks = {
      new ImportanceTail(size), new ImportanceTail(size), new ImportanceTail(size)
    };
    Arrays.stream(scores).forEach(score -> tasks[random.nextInt(3)].accept(score));
    tasks[0].combine(tasks[1]);
    tasks[0].combine(tasks[2]);
    double threshold = tasks[0].threshold();
    return Arrays.stream(scores).map(score -> Math.min(1, score / threshold)).toArray();
  }

  private static double variance(double[] scores, double[] p) {
    return IntStream.range(0, p.length)
        .filter(i -> scores[i] > 0)
        .mapToDouble(i -> scores[i] * scores[i] / p[i])
        .sum();
  }

  /** Tries every set of certain rows. By Cauchy-Schwarz the others are best in proportion to h. */
  private static double leastVarianceOverAllSets(double[] scores, int size) {
    double least = Double.POSITIVE_INFINITY;
    for (int set = 0; set < 1 << scores.length; set++) {
      int certain = set;
      double rest =
          IntStream.range(0, scores.length)
              .filter(i -> (certain >> i & 1) == 0)
              .mapToDouble(i -> scores[i])
              .sum();
      int left = size - Integer.bitCount(certain);
      double[] p =
          IntStream.range(0, scores.length)
              .mapToDouble(i -> (certain >> i & 1) == 1 ? 1 : left * scores[i] / rest)
              .toArray();
      if (left > 0 && Arrays.stream(p).allMatch(value -> value <= 1)) {
        least = Math.min(least, variance(scores, p));
      }
    }
    return least;
  }

  @Test
  void equalsTheBestOverAllSetsOfCertainRows() {
    int capped = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] scores = scores(3 + random.nextInt(7));
      int size = 1 + random.nextInt(scores.length - 1);
      // The theorem asks for more than r positive scores.
      if (Arrays.stream(scores).filter(score -> score > 0).count() > size) {
        double[] p = probabilities(scores, size);
        double least = leastVarianceOverAllSets(scores, size);
        assertThat(Arrays.stream(p).sum()).isCloseTo(size, within(1e-12));
        assertThat(variance(scores, p)).isCloseTo(least, within(1e-12 * least));
        capped += Arrays.stream(p).anyMatch(value -> value == 1) ? 1 : 0;
      }
    }
    assertThat(capped).isGreaterThan(50);
  }

  /** A search that assumes nothing about the form of the optimum. */
  @Test
  void noPointOfAGridDoesBetter() {
    for (int trial = 0; trial < 5; trial++) {
      double[] scores = random.doubles(4).map(u -> Math.exp(4 * u)).toArray();
      double ours = variance(scores, probabilities(scores, 2));
      double least = Double.POSITIVE_INFINITY;
      for (int point = 0; point < 40 * 40 * 40; point++) {
        int[] steps = {1 + point % 40, 1 + point / 40 % 40, 1 + point / 1600, 0};
        steps[3] = 80 - steps[0] - steps[1] - steps[2];
        if (steps[3] >= 1 && steps[3] <= 40) {
          least =
              Math.min(
                  least,
                  variance(scores, Arrays.stream(steps).mapToDouble(k -> k / 40.0).toArray()));
        }
      }
      assertThat(ours).isBetween(0.98 * least, least * (1 + 1e-12));
    }
  }

  @Test
  void drawsRRowsWhereTasksHoldOnlyTheLargestScores() {
    for (int size : new int[] {1, 7, 100, 1500}) {
      assertThat(Arrays.stream(probabilities(scores(3000), size)).sum())
          .isCloseTo(size, within(1e-9));
    }
  }

  @Test
  void keepsEveryPositiveScoreWhereThereAreTooFew() {
    assertThat(probabilities(new double[] {0, 1, 0, 100, 0}, 3)).containsExactly(0, 1, 0, 1, 0);
  }
}
