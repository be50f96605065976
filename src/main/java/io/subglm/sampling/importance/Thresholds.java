package io.subglm.sampling.importance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Bounds on importances, where importance i stands for {@code inverseProbabilities[i]} rows. */
public final class Thresholds {
  private Thresholds() {}

  /**
   * The M for which the probabilities min(1, h / M) add up to {@code size}: the paper's Theorem 3.
   * Each step is Newton's on a concave function, so M falls to its value in finitely many.
   *
   * @param rest the sum of further importances that are known to lie below M
   * @return zero if no importance is positive
   */
  public static double optimal(
      double[] importances, double[] inverseProbabilities, double rest, double size) {
    double threshold = Double.POSITIVE_INFINITY;
    while (true) {
      double below = rest;
      double certain = 0;
      for (int i = 0; i < importances.length; i++) {
        if (importances[i] >= threshold) {
          certain += inverseProbabilities[i];
        } else {
          below += inverseProbabilities[i] * importances[i];
        }
      }
      double next = below / (size - certain);
      if (!(next > 0 && next < threshold)) {
        return Double.isFinite(threshold) ? threshold : 0;
      }
      threshold = next;
    }
  }

  /** The least importance with at least this share of the rows at or below it. */
  public static double quantile(double[] importances, double[] inverseProbabilities, double share) {
    Integer[] order =
        IntStream.range(0, importances.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> importances[i]))
            .toArray(Integer[]::new);
    double wanted = share * Arrays.stream(inverseProbabilities).sum();
    int rank = 0;
    for (double seen = inverseProbabilities[order[0]];
        seen < wanted && rank < order.length - 1;
        seen += inverseProbabilities[order[rank]]) {
      rank++;
    }
    return importances[order[rank]];
  }
}
