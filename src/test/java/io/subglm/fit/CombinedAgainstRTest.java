package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.TermTest;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.FromR;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Penalties, term tests and folds with absorbed effects or an estimated θ, against
 * src/test/r/penalties.R.
 */
class CombinedAgainstRTest {
  private static final Path TABLE = Path.of("src/test/resources/r/groups.csv");

  @TempDir Path folder;

  static Stream<Arguments> penalty() throws IOException {
    return FromR.cases("penalties.tsv", "penalty");
  }

  static Stream<Arguments> anova() throws IOException {
    return FromR.cases("penalties.tsv", "anova");
  }

  static Stream<Arguments> cv() throws IOException {
    return FromR.cases("penalties.tsv", "cv");
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("penalty")
  void penalisesTheColumnsAndLeavesTheEffectsFree(
      String formula, String options, Map<String, double[]> expected) {
    double deviance = expected.remove("deviance")[0];
    for (double tolerance : new double[] {0.05, 1e-5}) {
      Model model = Fits.fit(TABLE, formula, options + " tolerance=" + tolerance);
      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      assertThat(model.deviance()).isCloseTo(deviance, within(tolerance));
      expected.forEach(
          (name, inR) -> {
            Coefficient found = model.coefficient(name);
            assertThat(found.estimate()).as(name).isCloseTo(inR[0], within(tolerance * inR[1]));
            if (options.contains("lambda")) {
              assertThat(found.estimate() == 0).as(name).isEqualTo(inR[0] == 0);
              assertThat(found.standardError()).isNaN();
            } else {
              assertThat(found.standardError()).as(name).isCloseTo(inR[1], withinPercentage(1));
            }
          });
    }
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("anova")
  void testsTermsAsDrop1DoesWithDummies(
      String formula, String options, Map<String, double[]> expected) {
    Model model = Fits.fit(TABLE, formula, options + " anova=true");
    assertThat(model.selection().tests)
        .extracting(test -> test.term)
        .containsExactlyElementsOf(expected.keySet());
    for (TermTest test : model.selection().tests) {
      double[] inR = expected.get(test.term);
      assertThat(test.degreesOfFreedom).as(test.term).isEqualTo((int) inR[0]);
      assertThat(test.statistic)
          .as(test.term)
          .isCloseTo(inR[1], within(0.01 * Math.max(5, inR[1])));
    }
  }

  @Test
  void termsShareTheirReadsAndALinearModelNeedsNone() {
    assertThat(Fits.fit(TABLE, "y ~ x + g + c | a", "anova=true").rounds()).isEqualTo(1);
    String formula = "count ~ x + g + c + w + e + y + size | a";
    assertThat(
            Fits.fit(TABLE, formula, "family=poisson anova=true").rounds()
                - Fits.fit(TABLE, formula, "family=poisson").rounds())
        .isBetween(1, 4);
  }

  /** Copies leave a fold's mean deviance as it is, if the ridge grows with them. */
  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("cv")
  void crossValidates(String formula, String options, Map<String, double[]> expected)
      throws IOException {
    List<String> lines = Files.readAllLines(TABLE);
    int rows = lines.size() - 1;
    for (int copies : new int[] {1, 20}) {
      Path table = Fits.table(folder, lines.get(0), copies * rows, i -> lines.get(1 + i % rows));
      String scaled = options.replace("ridge=300", "ridge=" + 300 * copies);
      Settings settings =
          Fits.settings(
                  table,
                  formula,
                  scaled + " lambda=cv folds=4 fold-column=c pilot-size=1000 sample-size=3000")
              .with(Option.OUTPUT, Files.createTempDirectory(folder, "fit"));
      Model model = Chain.fit(new Configuration(), settings, line -> {});
      assertThat(model.warnings()).isEmpty();
      expected.forEach(
          (place, inR) -> {
            PathPoint point = model.selection().path.get(Integer.parseInt(place));
            assertThat(point.lambda).isCloseTo(inR[0], withinPercentage(0.01));
            assertThat(point.deviance).as(place).isCloseTo(inR[1], within(0.1 * inR[2]));
            assertThat(point.standardError).as(place).isCloseTo(inR[2], within(0.1 * inR[2]));
          });
    }
  }
}
