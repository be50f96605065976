package io.subglm.api;

import io.subglm.evaluate.Evaluation;
import io.subglm.evaluate.Verdict;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The totals of {@link Subglm#evaluate}. The output's evaluation.json has all other figures. */
public final class ModelEvaluation {
  private final Verdict verdict;
  private final List<String> warnings;
  private final List<String> limitsExceeded;

  ModelEvaluation(Evaluation evaluation) {
    verdict = evaluation.verdicts.get(0);
    warnings = List.copyOf(evaluation.warnings);
    limitsExceeded = List.copyOf(evaluation.limitsExceeded);
  }

  /** The rows that have both a prediction and a usable response. */
  public long rows() {
    return (long) verdict.total.rows;
  }

  /** The weighted sum of their responses. */
  public double actual() {
    return verdict.total.actual;
  }

  /** The weighted sum of their predictions. */
  public double expected() {
    return verdict.total.expected;
  }

  /** NaN for a product. */
  public double deviance() {
    return verdict.deviance;
  }

  /** For classes, where actual counts the rows whose likeliest class is right. Else NaN. */
  public double logLoss() {
    return verdict.logLoss();
  }

  /** NaN where the responses add up to zero. */
  public double gini() {
    return verdict.gini;
  }

  /** NaN unless the family is binomial, and the rows have both successes and failures. */
  public double auc() {
    return verdict.auc;
  }

  /** By column, the population stability index against the option {@code baseline}. */
  public Map<String, Double> stability() {
    Map<String, Double> indices = new LinkedHashMap<>();
    verdict.stabilities.forEach((column, shares) -> indices.put(column, shares.index()));
    return indices;
  }

  /**
   * A sentence for each figure that is beyond the option {@code max-bias} or {@code max-stability}.
   */
  public List<String> limitsExceeded() {
    return limitsExceeded;
  }

  /** Whether the model did. */
  public boolean converged() {
    return verdict.model.converged();
  }

  public List<String> warnings() {
    return warnings;
  }
}
