package io.subglm.api;

import io.subglm.error.InputException;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.predict.RowPredictor;
import io.subglm.report.SummaryTable;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A fitted model. It needs no Hadoop class, and any number of threads may share it. */
public final class FittedModel {
  private final Model model;

  /** Null for a model that was read without its absorbed effects. */
  private final @Nullable PredictionPlan plan;

  /** A predictor has buffers that are worth keeping, and serves one thread at a time. */
  private final Queue<RowPredictor> idle = new ConcurrentLinkedQueue<>();

  FittedModel(Model model) {
    this.model = model;
    plan =
        !model.groups().hasEffects() || model.effects().isPresent()
            ? RowPredictor.planOf(model)
            : null;
  }

  /**
   * Reads a model.json and closes the stream.
   *
   * @throws io.subglm.error.InputException if it is damaged, or comes from a newer release
   */
  public static FittedModel read(InputStream json) throws IOException {
    return new FittedModel(Model.read(json, Model.FILE_NAME));
  }

  /**
   * If not, the first of the {@link #warnings} says why, and the estimates are not to be trusted.
   */
  public boolean converged() {
    return model.converged();
  }

  public List<String> warnings() {
    return model.warnings();
  }

  /** The coefficients' names, as R writes and orders them. */
  public List<String> terms() {
    return model.coefficients().stream()
        .map(Coefficient::name)
        .collect(Collectors.toUnmodifiableList());
  }

  /** NaN for a coefficient that is aliased or has no finite estimate. */
  public double estimate(String term) {
    return model.coefficient(term).estimate();
  }

  /** The distance to expect from the true value; it includes the subsampling error. */
  public double standardError(String term) {
    return model.coefficient(term).standardError();
  }

  /** The distance to expect from a fit to all rows. */
  public double subsamplingError(String term) {
    return model.coefficient(term).subsamplingError();
  }

  /**
   * Predicts one row, given by column name. A value is a number, a boolean or text as a file would
   * have it; null and NaN are missing. The response and other unused columns are ignored.
   *
   * @throws io.subglm.error.InputException for an absent column, a value of the wrong kind, or a
   *     level that the fit did not see
   */
  public Prediction predict(Map<String, ?> row) {
    if (plan == null) {
      throw new InputException(PredictionPlan.NO_EFFECTS);
    }
    RowPredictor predictor = idle.poll();
    if (predictor == null) {
      predictor = new RowPredictor(model, plan);
    }
    try {
      double[] numbers = predictor.predict(row);
      Map<String, Double> probabilities = new LinkedHashMap<>();
      plan.labels().forEach(label -> probabilities.put(label, numbers[3 + probabilities.size()]));
      return new Prediction(numbers[0], numbers[1], numbers[2], probabilities);
    } finally {
      idle.add(predictor);
    }
  }

  /** The table that {@code subglm summary} prints. */
  @Override
  public String toString() {
    return SummaryTable.of(model);
  }
}
