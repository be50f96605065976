package io.subglm.family;

import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How often each small count occurs, and how often a model expects it. With any zero part, a count
 * k above zero has the chance r f(k), where f is the Poisson's or negative binomial's of mean μ,
 * and r μ is the response's mean.
 */
public final class CountFrequencies implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The counts from this one up are pooled. */
  private static final int POOLED = 10;

  private final double[] observed = new double[POOLED + 1];
  private final double[] expected = new double[POOLED + 1];
  private boolean whole = true;

  /** Whether a family gives each count a chance. */
  public static boolean existFor(Glm glm) {
    return glm.family() == Family.POISSON || glm.family() == Family.NEGATIVE_BINOMIAL;
  }

  /** The variance of a response that has this mean, and whose count has the mean μ. */
  public static double variance(double mean, double mu, double alpha) {
    return mean * (1 + (1 + alpha) * mu - mean);
  }

  /** Adds such a row. */
  public void accept(double y, double weight, double mean, double mu, double alpha) {
    whole &= y == Math.rint(y);
    observed[(int) Math.min(y, POOLED)] += weight;
    double logZero = alpha > 0 ? -Math.log1p(alpha * mu) / alpha : -mu;
    double ratio = weight * mean / mu;
    double left = -ratio * Math.expm1(logZero);
    expected[0] += weight - left;
    double chance = ratio * Math.exp(logZero);
    double odds = mu / (1 + alpha * mu);
    for (int k = 1; k < POOLED; k++) {
      chance *= odds * ((1 + alpha * (k - 1)) / k);
      expected[k] += chance;
      left -= chance;
    }
    expected[POOLED] += Math.max(0, left);
  }

  public void combine(CountFrequencies other) {
    Vectors.addTo(observed, 1, other.observed, observed.length);
    Vectors.addTo(expected, 1, other.expected, observed.length);
    whole &= other.whole;
  }

  /** False where no row was added, or some response was no count. */
  public boolean exist() {
    return whole && Vectors.sum(observed, observed.length) > 0;
  }

  /** "0", "1" and so on, and "10+". */
  public static List<String> labels() {
    return IntStream.rangeClosed(0, POOLED)
        .mapToObj(k -> k + (k == POOLED ? "+" : ""))
        .collect(Collectors.toList());
  }

  /** By count, as shares of the weight. */
  public double[] observed() {
    return Vectors.scaled(1 / Vectors.sum(observed, observed.length), observed);
  }

  public double[] expected() {
    return Vectors.scaled(1 / Vectors.sum(observed, observed.length), expected);
  }
}
