package io.subglm.api;

import io.subglm.evaluate.Evaluation;
import io.subglm.evaluate.Verdict;
import java.util.List;

/** The totals of {@link Subglm#evaluate}. The output's evaluation.json has all other figures. */
public final class ModelEvaluation {
  private final Verdict verdict;
  private final List<String> warnings;

  ModelEvaluation(Evaluation evaluation) {
    verdict = evaluation.verdicts.get(0);
    warnings = List.copyOf(evaluation.warnings);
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

  /** NaN where the responses add up to zero. */
  public double gini() {
    return verdict.gini;
  }

  /** NaN unless the family is binomial, and the rows have both successes and failures. */
  public double auc() {
    return verdict.auc;
  }

  /** Whether the model did. */
  public boolean converged() {
    return verdict.model.converged();
  }

  public List<String> warnings() {
    return warnings;
  }
}
