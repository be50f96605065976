package io.subglm.model;

import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.Refits;
import io.subglm.fit.inference.TermTest;
import io.subglm.fit.problem.SelectionOptions;
import io.subglm.fit.round.FitResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What model.json holds of term tests and of the elastic net. Each is empty or NaN without them.
 */
public final class SelectionFigures {
  private static final String LIKELIHOOD_RATIO = "lr_statistic";
  private static final String WALD = "wald_statistic";

  public final List<TermTest> tests;
  public final double lambda;
  public final double alpha;

  /** By falling penalty. */
  public final List<PathPoint> path;

  SelectionFigures(Fields model) {
    tests = listOf(model, "anova", SelectionFigures::testOf);
    lambda = model.numberOrNaN("lambda");
    alpha = model.numberOrNaN("alpha");
    path =
        listOf(
            model,
            "path",
            point ->
                new PathPoint(
                    point.number("lambda"),
                    (int) point.count("nonzero"),
                    point.number("cv_deviance"),
                    point.number("cv_std_error"),
                    new double[0]));
  }

  private static <T> List<T> listOf(Fields model, String name, Function<Fields, T> reader) {
    return model.names().contains(name)
        ? model.objects(name).stream().map(reader).collect(Collectors.toUnmodifiableList())
        : List.of();
  }

  private static TermTest testOf(Fields test) {
    boolean wald = test.names().contains(WALD);
    return new TermTest(
        test.text("term"),
        (int) test.count("df"),
        wald,
        test.number(wald ? WALD : LIKELIHOOD_RATIO),
        test.number("p_value"));
  }

  public boolean isPenalised() {
    return !Double.isNaN(lambda);
  }

  static void addTo(Map<String, Object> document, FitResult result) {
    SelectionOptions options = result.problem.options.selection;
    Refits refits = result.refits;
    if (options.anova) {
      document.put(
          "anova",
          refits.tests.stream().map(SelectionFigures::fieldsOf).collect(Collectors.toList()));
    }
    if (options.penalises) {

      document.put("lambda", result.problem.lambda);
      document.put("alpha", options.alpha);
    }
    if (!refits.path.isEmpty()) {
      document.put("lambda_1se", PathPoint.withinOneError(refits.path).lambda);
      document.put(
          "path",
          refits.path.stream().map(SelectionFigures::fieldsOf).collect(Collectors.toList()));
    }
  }

  private static Map<String, Object> fieldsOf(TermTest test) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("term", test.term);
    fields.put("df", test.degreesOfFreedom);
    fields.put(LIKELIHOOD_RATIO, Double.NaN);
    fields.put(test.wald ? WALD : LIKELIHOOD_RATIO, test.statistic);
    fields.put("p_value", test.pValue);
    return fields;
  }

  private static Map<String, Object> fieldsOf(PathPoint point) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("lambda", point.lambda);
    fields.put("nonzero", point.nonzero);
    fields.put("cv_deviance", point.deviance);
    fields.put("cv_std_error", point.standardError);
    return fields;
  }
}
