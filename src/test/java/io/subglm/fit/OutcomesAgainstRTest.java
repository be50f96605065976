package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.mapreduce.Scans;
import io.subglm.margins.Margins;
import io.subglm.margins.MarginsStep;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.FromR;
import io.subglm.testing.Predictions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Classes, ratings, counts with a zero part and Tweedie's power, against outcomes.R and mixed.R in
 * src/test/r.
 */
class OutcomesAgainstRTest {
  private static final Path TABLE = Path.of("src/test/resources/r/outcomes.csv");
  private static final String SAMPLED = " pilot-size=300 sample-size=700 blocks=2";

  private static Stream<Arguments> cases(String kind) throws IOException {
    return FromR.cases("outcomes.tsv", kind);
  }

  static Stream<Arguments> fits() throws IOException {
    return cases("fit");
  }

  static Stream<Arguments> penalised() throws IOException {
    return cases("penalised");
  }

  static Stream<Arguments> tests() throws IOException {
    return cases("tests");
  }

  static Stream<Arguments> predictions() throws IOException {
    return cases("predict");
  }

  static Stream<Arguments> margins() throws IOException {
    return cases("margins");
  }

  static Stream<Arguments> smooths() throws IOException {
    return cases("smooth");
  }

  static Stream<Arguments> mixed() throws IOException {
    return FromR.cases("mixed.tsv", "mixed");
  }

  private static Model fit(String formula, String options) {
    Model model = Fits.fit(TABLE, formula, options);
    assertThat(model.warnings()).isEmpty();
    return model;
  }

  /** The estimate and its error, or one figure. */
  private static double[] find(Model model, String name) {
    switch (name) {
      case "deviance":
        return new double[] {model.deviance()};
      case "null":
        return new double[] {model.nullDeviance()};
      case "dispersion":
        return new double[] {model.dispersion()};
      case "theta":
        return new double[] {model.likelihood().theta, model.likelihood().thetaStandardError};
      case "power":
        return new double[] {model.likelihood().power, model.likelihood().powerStandardError};
      default:
        return name.startsWith("sd/")
            ? new double[] {model.smooths().deviations.get(name.substring(3))}
            : new double[] {
              model.coefficient(name).estimate(), model.coefficient(name).standardError()
            };
    }
  }

  private static void assertNear(
      String name, double[] found, double[] expected, double errors, double percent) {
    if (expected.length > 1) {
      assertThat(found[0]).as(name).isCloseTo(expected[0], within(errors * expected[1]));
    }
    int last = expected.length - 1;
    assertThat(found[last]).as(name).isCloseTo(expected[last], withinPercentage(percent));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("fits")
  void theWholeTableGivesRsFit(String formula, String options, Map<String, double[]> expected) {
    Model model = fit(formula, options);
    expected.forEach((name, values) -> assertNear(name, find(model, name), values, 1e-3, 0.01));
    assertThat(model.coefficients())
        .extracting(Coefficient::name)
        .containsExactlyElementsOf(
            expected.keySet().stream()
                .filter(name -> !name.matches("deviance|null|dispersion|theta|power"))
                .collect(Collectors.toList()));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("fits")
  void aSampleKeepsTheTolerance(String formula, String options, Map<String, double[]> expected) {
    Model model = fit(formula, options + SAMPLED);
    assertThat(model.rows().sampled()).isLessThan(900);
    expected.forEach(
        (name, values) ->
            assertNear(name, find(model, name), values, 0.05, values.length > 1 ? 1 : 0.5));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("penalised")
  void penaltiesSpareInterceptsAndThresholds(
      String formula, String options, Map<String, double[]> expected) {
    for (String sampling : List.of("", SAMPLED)) {
      Model model = fit(formula, options + sampling);
      expected.forEach(
          (name, values) ->
              assertThat(find(model, name)[0])
                  .as(name)
                  .isCloseTo(values[0], within((sampling.isEmpty() ? 2e-3 : 0.05) * values[1])));
    }
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("tests")
  void aTermIsTestedInAllItsClassesOrInOnePart(
      String formula, String options, Map<String, double[]> expected) {
    for (String sampling : List.of("", SAMPLED)) {
      Map<String, Double> found =
          fit(formula, options + " anova=true" + sampling).selection().tests.stream()
              .collect(Collectors.toMap(test -> test.term, test -> test.statistic));
      expected.forEach(
          (term, values) ->
              assertThat(found.get(term))
                  .as(term)
                  .isCloseTo(values[0], within(0.01 * Math.max(5, values[0]))));
    }
  }

  /** The prediction and its error, for a key such as "response/2/rail". */
  private static double[] predicted(Model model, Path table, String key) {
    String[] parts = key.split("/", -1);
    Settings settings = Settings.empty().with(Option.TYPE, parts[0]).with(Option.SE_FIT, true);
    List<String> names = new PredictionPlan(model, settings, column -> false).outputs();
    double[][] outputs = Predictions.of(model, table, settings);
    return Stream.of("prediction", "std_error")
        .map(name -> name + (parts[2].isEmpty() ? "" : "_" + parts[2]))
        .mapToDouble(name -> outputs[names.indexOf(name)][Integer.parseInt(parts[1])])
        .toArray();
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("predictions")
  void predictionsHaveTheErrorsOfTheDeltaMethod(
      String formula, String options, Map<String, double[]> expected) {
    Model model = fit(formula, options);
    expected.forEach(
        (key, values) -> assertNear(key, predicted(model, TABLE, key), values, 1e-3, 0.01));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("margins")
  void marginsAreRsOwnArithmetic(String formula, String options, Map<String, double[]> expected)
      throws IOException {
    Model model = fit(formula, options);
    Settings settings = Settings.empty().withInput(TABLE.toString());
    Scans scans = new Scans(settings);
    MarginsStep step = new MarginsStep(model, settings, scans.schema());
    Map<String, double[]> found =
        new Margins(model, step, scans.take(step, 2), List.of())
            .effects.stream()
                .collect(
                    Collectors.toMap(
                        margin ->
                            margin.term
                                + "/"
                                + Objects.toString(margin.level, "")
                                + "/"
                                + Objects.toString(margin.outcome, ""),
                        margin -> new double[] {margin.estimate, margin.standardError}));
    assertThat(found.keySet()).isEqualTo(expected.keySet());
    expected.forEach((key, values) -> assertNear(key, found.get(key), values, 1e-3, 0.01));
  }

  /** mgcv's gam chooses the smoothness by Laplace's approximation, and we by the working model. */
  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("smooths")
  void smoothsAreNearMgcvs(String formula, String options, Map<String, double[]> expected) {
    for (String sampling : List.of("", SAMPLED)) {
      Model model = fit(formula, options + sampling);
      expected.forEach(
          (key, values) -> {
            double[] found = predicted(model, TABLE, key);
            assertThat(found[0]).as(key).isCloseTo(values[0], within(0.15 * found[1]));
          });
    }
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("mixed")
  void randomEffectsAreThoseOfPenalisedQuasiLikelihood(
      String formula, String options, Map<String, double[]> expected) {
    Path table = TABLE.resolveSibling("mixed.csv");
    for (String sampling : List.of("", SAMPLED, SAMPLED + " chunks=always")) {
      Model model = Fits.fit(table, formula, options + sampling);
      assertThat(model.warnings()).isEmpty();
      expected.forEach(
          (name, values) ->
              assertNear(
                  name + sampling,
                  name.matches(".*/\\d/.*")
                      ? predicted(model, table, name)
                      : name.equals("power")
                          ? new double[] {model.likelihood().power}
                          : find(model, name),
                  values,
                  sampling.isEmpty() ? 1e-3 : 0.05,
                  sampling.isEmpty() ? 0.01 : 1));
    }
  }
}
