package io.subglm.api;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;

/** One row's prediction. Its numbers are NaN where a value that they need is missing. */
public final class Prediction {
  private final double linearPredictor;
  private final double mean;
  private final double standardError;

  private final Map<String, Double> probabilities;

  Prediction(double linearPredictor, double mean, double standardError) {
    this(linearPredictor, mean, standardError, Map.of());
  }

  Prediction(
      double linearPredictor,
      double mean,
      double standardError,
      Map<String, Double> probabilities) {
    this.probabilities = Collections.unmodifiableMap(probabilities);
    this.linearPredictor = linearPredictor;
    this.mean = mean;
    this.standardError = standardError;
  }

  /** x'β plus the offset: R's {@code type = "link"}. */
  public double linearPredictor() {
    return linearPredictor;
  }

  /** The expected response: R's {@code type = "response"}. */
  public double mean() {
    return mean;
  }

  /** The standard error of the mean. */
  public double standardError() {
    return standardError;
  }

  /**
   * By class, in the model's order. Empty unless it has classes, and then the other numbers are
   * NaN.
   */
  public Map<String, Double> probabilities() {
    return probabilities;
  }

  /** The class of the largest probability; of equals, the first. */
  public Optional<String> likeliestClass() {
    return probabilities.entrySet().stream()
        .filter(one -> !one.getValue().isNaN())
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  @Override
  public String toString() {
    return !probabilities.isEmpty()
        ? probabilities.toString()
        : mean + " (standard error " + standardError + ")";
  }
}
