package io.subglm.fit.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.TermTest;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.FromR;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Against drop1, glmnet and cv.glmnet, from src/test/r/selection.R. Each case is also run on many
 * copies of R's table, of which a round draws a small part.
 */
@Tag("large")
class SelectionAgreesWithRTest {
  private static final int COPIES = 100;
  private static final String SAMPLED = " pilot-size=1500 sample-size=3000";

  @TempDir static Path folder;
  private static Path single;
  private static Path copies;

  @BeforeAll
  static void writeTablesWithFolds() throws IOException {
    List<String> lines = Files.readAllLines(Fits.TABLE);
    int rows = lines.size() - 1;
    IntFunction<String> line = i -> lines.get(1 + i % rows) + "," + (1 + i % rows % 5);
    single = Fits.table(folder, lines.get(0) + ",fold", rows, line);
    copies = Fits.table(folder, lines.get(0) + ",fold", COPIES * rows, line);
  }

  static Stream<Arguments> anova() throws IOException {
    return FromR.cases("selection.tsv", "anova");
  }

  static Stream<Arguments> wald() throws IOException {
    return FromR.cases("selection.tsv", "wald");
  }

  static Stream<Arguments> net() throws IOException {
    return FromR.cases("selection.tsv", "net");
  }

  static Stream<Arguments> cv() throws IOException {
    return FromR.cases("selection.tsv", "cv");
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("anova")
  void testsTermsAsDrop1Does(String formula, String options, Map<String, double[]> expected) {
    Model whole = Fits.fit(single, formula, options + " anova=true");
    assertThat(whole.selection().tests)
        .extracting(test -> test.term)
        .containsExactlyElementsOf(expected.keySet());
    for (TermTest test : whole.selection().tests) {
      double[] inR = expected.get(test.term);
      double statistic = inR[1] / inR[2];
      assertThat(test.degreesOfFreedom).as(test.term).isEqualTo((int) inR[0]);
      assertThat(test.statistic)
          .as(test.term)
          .isCloseTo(statistic, within(1e-4 * Math.max(5, statistic)));
      assertThat(Double.isNaN(test.pValue)).isEqualTo(inR[0] == 0);
    }
    // The completed formula keeps the knots where R had them.
    Model sampled =
        Fits.fit(
            copies, whole.completedFormula().orElse(formula), options + " anova=true" + SAMPLED);
    assertThat(sampled.warnings()).isEqualTo(whole.warnings());
    assertThat(sampled.rows().sampled()).isLessThan(sampled.rows().used() / 5);
    // Copies multiply the deviance and Pearson's statistic, and add degrees of freedom.
    double freedom =
        whole.glm().estimatesDispersion()
            ? (double) COPIES
                * whole.residualDegreesOfFreedom()
                / sampled.residualDegreesOfFreedom()
            : 1;
    List<double[]> rows = new ArrayList<>(expected.values());
    for (int t = 0; t < rows.size(); t++) {
      double statistic = COPIES * rows.get(t)[1] / (rows.get(t)[2] * freedom);
      assertThat(sampled.selection().tests.get(t).statistic)
          .isCloseTo(statistic, within(0.01 * Math.max(5, statistic)));
    }
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("wald")
  void givesWaldTestsWithRobustErrors(
      String formula, String options, Map<String, double[]> expected) {
    Model model = Fits.fit(single, formula, options + " anova=true");
    assertThat(model.selection().tests).hasSameSizeAs(expected.keySet());
    for (TermTest test : model.selection().tests) {
      assertThat(test.wald).isTrue();
      assertThat(test.statistic).isCloseTo(expected.get(test.term)[1], withinPercentage(1e-3));
    }
    assertThat(SummaryTable.of(model)).contains("Wald tests");
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("net")
  void fitsTheElasticNetAsGlmnetDoes(
      String formula, String options, Map<String, double[]> expected) {
    for (Model model :
        List.of(
            Fits.fit(single, formula, options + " tolerance=1e-5"),
            Fits.fit(copies, formula, options + " tolerance=1e-4" + SAMPLED))) {
      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      expected.forEach(
          (name, inR) -> {
            Coefficient coefficient = model.coefficient(name);
            assertThat(coefficient.estimate())
                .as(name)
                .isCloseTo(inR[0], within(2e-4 * Math.abs(inR[0])));
            assertThat(coefficient.standardError()).isNaN();
          });
    }
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("cv")
  void crossValidatesAsCvGlmnetDoes(String formula, String options, Map<String, double[]> expected)
      throws IOException {
    for (Path table : List.of(single, copies)) {
      Settings settings =
          Fits.settings(table, formula, options + " lambda=cv folds=5 fold-column=fold" + SAMPLED)
              .with(Option.OUTPUT, Files.createTempDirectory(folder, "fit"));
      Model model = Chain.fit(new Configuration(), settings, line -> {});
      List<PathPoint> path = model.selection().path;
      assertThat(model.warnings()).isEmpty();
      assertThat(path.size()).isGreaterThan(2 * expected.size());
      expected.forEach(
          (place, inR) -> {
            if (Integer.parseInt(place) < path.size()) {
              PathPoint point = path.get(Integer.parseInt(place));
              assertThat(point.lambda).isCloseTo(inR[0], withinPercentage(0.01));
              assertThat(point.deviance).as(place).isCloseTo(inR[1], within(0.1 * inR[2]));
              assertThat(point.standardError).as(place).isCloseTo(inR[2], within(0.1 * inR[2]));
            }
          });
      assertThat(model.selection().lambda).isEqualTo(path.get(PathPoint.best(path)).lambda);
      Model direct =
          Fits.fit(single, formula, options + " tolerance=1e-4 lambda=" + model.selection().lambda);
      Model plain = Fits.fit(table, formula, options.replaceAll(" alpha=.*", ""));
      for (Coefficient coefficient : plain.coefficients()) {
        assertThat(model.coefficient(coefficient.name()).estimate())
            .isCloseTo(
                direct.coefficient(coefficient.name()).estimate(),
                within(0.05 * coefficient.standardError()));
      }
    }
  }
}
