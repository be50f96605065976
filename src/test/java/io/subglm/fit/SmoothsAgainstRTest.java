package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.fit.inference.SmoothFigures;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.FromR;
import io.subglm.testing.Predictions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Smooths, random effects and monotone terms, against the fits of src/test/r/smooths.R. */
class SmoothsAgainstRTest {
  private static final Path TABLE = Path.of("src/test/resources/r/smooths.csv");
  private static final Path NEW_ROWS = Path.of("src/test/resources/r/smooths-new.csv");
  private static final double TOLERANCE = 0.05;

  /**
   * The least standard error of a prediction in these models, for those that do not give theirs.
   */
  private static final double LEAST_ERROR = 0.05;

  private static final List<String> WAYS = List.of("", " pilot-size=500 sample-size=1200 blocks=2");

  static Stream<Arguments> smoothed() throws IOException {
    return Stream.concat(FromR.cases("smooths.tsv", "smooth"), FromR.cases("smooths.tsv", "mixed"));
  }

  static Stream<Arguments> monotone() throws IOException {
    return FromR.cases("smooths.tsv", "monotone");
  }

  @ParameterizedTest
  @MethodSource("smoothed")
  void aFitAgreesWithBamOrLmer(String formula, String options, Map<String, double[]> expected) {
    for (String way : formula.contains("many") ? List.of("") : WAYS) {
      Model model = Fits.fit(TABLE, formula, options + way);
      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      double[][] found = Predictions.links(model, NEW_ROWS);
      double[] links = expected.get("link");
      for (int i = 0; i < links.length; i++) {
        double error = expected.containsKey("error") ? expected.get("error")[i] : LEAST_ERROR;
        assertThat(found[0][i])
            .as("row %d%s", i, way)
            .isCloseTo(links[i], within(TOLERANCE * error));
        if (expected.containsKey("error")) {
          assertThat(found[1][i])
              .as("error of row %d%s", i, way)
              .isCloseTo(error, withinPercentage(1));
        }
      }
      expected.forEach((name, numbers) -> assertFigure(model, name, numbers));
    }
  }

  private static void assertFigure(Model model, String name, double[] expected) {
    String term = name.substring(name.indexOf(' ') + 1);
    Supplier<SmoothFigures> smooth =
        () ->
            model.smooths().terms.stream()
                .filter(one -> one.term.equals(term))
                .findFirst()
                .orElseThrow();
    if (name.equals("deviance")) {
      assertThat(model.deviance()).isCloseTo(expected[0], withinPercentage(0.01));
    } else if (name.equals("edf")) {
      assertThat(model.smooths().edf).isCloseTo(expected[0], within(0.05 + expected[0] / 1000));
    } else if (name.startsWith("edf ")) {
      assertThat(smooth.get().edf).as(name).isCloseTo(expected[0], within(0.05));
    } else if (name.startsWith("sp ")) {
      for (int k = 0; k < expected.length; k++) {
        assertThat(smooth.get().parameters[k]).as(name).isCloseTo(expected[k], withinPercentage(3));
      }
    } else if (name.startsWith("p ")) {
      // The two approximate one null distribution in different ways, and mgcv stops near 1e-6.
      assertThat(Math.max(1e-4, smooth.get().pValue) / Math.max(1e-4, expected[0]))
          .as(name)
          .isBetween(0.67, 1.5);
    } else if (name.startsWith("sd ")) {
      assertThat(model.smooths().deviations.get(term))
          .as(name)
          .isCloseTo(expected[0], withinPercentage(0.5));
    } else if (name.startsWith("coefficient ")) {
      assertThat(model.coefficient(term).estimate())
          .as(name)
          .isCloseTo(expected[0], within(TOLERANCE * expected[1]));
      assertThat(model.coefficient(term).standardError())
          .as(name)
          .isCloseTo(expected[1], withinPercentage(1));
    }
  }

  @ParameterizedTest
  @MethodSource("monotone")
  void aMonotoneFitAgreesWithQuadprog(
      String formula, String options, Map<String, double[]> expected) {
    for (String way : WAYS) {
      Model model = Fits.fit(TABLE, formula, options + way);
      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      expected.forEach(
          (name, numbers) ->
              assertThat(model.coefficient(name).estimate())
                  .as(name + way)
                  .isCloseTo(numbers[0], within(TOLERANCE * numbers[1])));
      // Tied levels share one number, and take one degree of freedom together.
      long different =
          expected.values().stream()
              .mapToLong(one -> Math.round(1e8 * one[0]))
              .filter(one -> one != 0)
              .distinct()
              .count();
      assertThat(different).isLessThan(expected.size());
      assertThat(
              model.coefficients().stream()
                  .mapToDouble(Coefficient::estimate)
                  .filter(one -> one != 0)
                  .distinct()
                  .count())
          .isEqualTo(different);
      assertThat(model.smooths().edf).isCloseTo((double) different, within(1e-6));
    }
  }
}
