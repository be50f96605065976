package io.subglm.model;

import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.fit.inference.SmoothFigures;
import io.subglm.fit.round.FitResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What model.json holds of smooths, random effects and monotone terms. Each is empty or NaN without
 * them.
 */
public final class Smooths {
  private static final String EDF = "edf";
  private static final String TERMS = "smooths";
  private static final String COVARIANCE = "random_covariance";
  private static final String DEVIATIONS = "random_sd";

  /** The whole model's effective degrees of freedom. */
  public final double edf;

  public final List<SmoothFigures> terms = new ArrayList<>();

  /** The standard deviation of the random effects, by grouping. */
  public final Map<String, Double> deviations;

  /** See {@link io.subglm.fit.round.RandomCovariance}. */
  public final List<double[]> randomCovariance;

  Smooths(Fields model, GroupCounts groups, Glm glm) {
    edf = model.numberOrNaN(EDF);
    for (Fields term : model.names().contains(TERMS) ? model.objects(TERMS) : List.<Fields>of()) {
      terms.add(
          new SmoothFigures(
              term.text("term"),
              term.number(EDF),
              term.numberOrNumbers("sp"),
              term.number("p_value")));
    }
    Fields random = model.objectOrEmpty(DEVIATIONS);
    deviations = random.each(random::number);
    randomCovariance =
        model.names().contains(COVARIANCE) ? model.list(COVARIANCE, double[].class) : List.of();
    int parameters =
        model.objects("coefficients").size() + (glm.isJoint() && glm.estimatesTheta() ? 1 : 0);
    if (!deviations.keySet().equals(groups.random.keySet())
        || !(randomCovariance.isEmpty() || hasShape(groups, parameters))) {
      throw new InputException(
          "'"
              + DEVIATIONS
              + "' or '"
              + COVARIANCE
              + "' does not fit the levels of the random effects");
    }
  }

  private boolean hasShape(GroupCounts groups, int parameters) {
    int first = 0;
    for (long levels : groups.random.values()) {
      int length = 1 + parameters + first;
      if (randomCovariance.stream()
              .skip(first)
              .limit(levels)
              .filter(row -> row.length == length)
              .count()
          != levels) {
        return false;
      }
      first += (int) levels;
    }
    return first == randomCovariance.size();
  }

  static void addTo(Map<String, Object> document, FitResult result) {
    boolean smoothed = result.problem.design.frame().isSmoothed();
    if (smoothed || !result.problem.options.monotone.isEmpty()) {
      document.put(EDF, result.estimate.edf());
    }
    if (smoothed) {
      document.put(
          TERMS,
          SmoothFigures.of(result.estimate).stream()
              .map(Smooths::fieldsOf)
              .collect(Collectors.toList()));
    }
    if (!result.keyed.random.isEmpty()) {
      Map<String, Double> deviations = new LinkedHashMap<>();
      result.keyed.random.forEach(factor -> deviations.put(factor.name, factor.deviation));
      document.put(DEVIATIONS, deviations);
    }
    if (!result.keyed.randomCovariance.isEmpty()) {
      document.put(COVARIANCE, result.keyed.randomCovariance);
    }
  }

  private static Map<String, Object> fieldsOf(SmoothFigures smooth) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("term", smooth.term);
    fields.put(EDF, smooth.edf);
    fields.put(
        "sp", smooth.parameters.length == 1 ? (Object) smooth.parameters[0] : smooth.parameters);
    fields.put("p_value", smooth.pValue);
    return fields;
  }
}
