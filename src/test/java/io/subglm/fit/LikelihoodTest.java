package io.subglm.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.model.LikelihoodFigures;
import io.subglm.model.Model;
import io.subglm.report.SummaryTable;
import io.subglm.testing.Fits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** θ and the information criteria, against what src/test/r/likelihoods.R got from R. */
@Tag("large")
class LikelihoodTest {
  private static final Path COUNTS = Path.of("src/test/resources/r/counts.csv");
  private static final int COPIES = 50;

  @TempDir Path folder;

  private Path copies() throws IOException {
    List<String> lines = Files.readAllLines(COUNTS);
    return Fits.table(
        folder, lines.get(0), COPIES * (lines.size() - 1), i -> lines.get(1 + i / COPIES));
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(resources = "/r/likelihoods.csv", numLinesToSkip = 1)
  void agreesWithR(
      String formula,
      String options,
      double logLikelihood,
      double aic,
      double bic,
      double deviance,
      double nullDeviance,
      double slope,
      double slopeError,
      double theta,
      double thetaError)
      throws IOException {
    Model whole = Fits.fit(COUNTS, formula, options);
    assertThat(whole.warnings()).isEmpty();
    assertThat(
            new double[] {
              whole.likelihood().logLikelihood,
              whole.likelihood().aic,
              whole.likelihood().bic,
              whole.deviance(),
              whole.nullDeviance()
            })
        .containsExactly(
            new double[] {logLikelihood, aic, bic, deviance, nullDeviance},
            within(1e-6 * nullDeviance));
    assertThat(whole.coefficient("x").estimate()).isCloseTo(slope, within(1e-4 * slopeError));
    assertThat(whole.coefficient("x").standardError())
        .isCloseTo(slopeError, withinPercentage(0.01));

    // Copies leave every estimate as it is, multiply the log-likelihood, and divide the errors.
    Model sampled =
        Fits.fit(copies(), formula, options + " pilot-size=500 sample-size=3000 blocks=2");
    assertThat(sampled.warnings()).isEmpty();
    assertThat(sampled.likelihood().logLikelihood).isCloseTo(COPIES * logLikelihood, within(0.5));
    if (!Double.isNaN(theta)) {
      double shrink = 1 / Math.sqrt(COPIES);
      assertThat(whole.likelihood().theta).isCloseTo(theta, within(1e-4 * thetaError));
      assertThat(whole.likelihood().thetaStandardError)
          .isCloseTo(thetaError, withinPercentage(0.01));
      assertThat(whole.usesT()).isFalse();
      assertThat(sampled.likelihood().theta).isCloseTo(theta, within(0.05 * shrink * thetaError));
      assertThat(sampled.likelihood().thetaStandardError)
          .isCloseTo(shrink * thetaError, withinPercentage(1));
      assertThat(sampled.coefficient("x").estimate())
          .isCloseTo(slope, within(0.05 * shrink * slopeError));
      for (String method : List.of("paper", "weighted", "weighted algorithm=pooled")) {
        LikelihoodFigures found =
            Fits.fit(
                    copies(),
                    formula,
                    options + " pilot-size=2000 sample-size=5000 method=" + method)
                .likelihood();
        assertThat(found.theta).as(method).isCloseTo(theta, within(4 * found.thetaStandardError));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "few ~ x, family=quasipoisson",
    "halves ~ x, family=poisson",
    "size ~ x, family=tweedie var-power=1.5",
    "I(wins / m) ~ x, family=binomial"
  })
  void isAbsentWhereTheResponseHasNoProbability(String formula, String options) {
    Model model = Fits.fit(COUNTS, formula, options);
    assertThat(model.likelihood().aic).isNaN();
    assertThat(SummaryTable.of(model)).doesNotContain("AIC");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " pilot-size=500 sample-size=3000"})
  void countsWithoutOverdispersionHaveNoTheta(String options) throws IOException {
    Model model = Fits.fit(copies(), "m ~ x", "family=negative-binomial" + options);
    assertThat(model.converged()).isFalse();
    assertThat(model.warnings()).singleElement().asString().contains("--family poisson");
    assertThat(model.likelihood().theta).isNaN();
  }

  /**
   * A pilot of 100 shows no overdispersion for some of the seeds, though the table has a little.
   */
  @Test
  void slightOverdispersionIsFoundFromAnyPilot() {
    int[] counts = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3};
    Path table = Fits.table(folder, "y", 40_000, i -> "" + (i % 400 == 0 ? 4 : counts[i % 20]));
    LikelihoodFigures whole = Fits.fit(table, "y ~ 1", "family=negative-binomial").likelihood();
    for (int seed = 1; seed <= 8; seed++) {
      Model model =
          Fits.fit(
              table,
              "y ~ 1",
              "family=negative-binomial pilot-size=100 sample-size=2000 seed=" + seed);
      assertThat(model.likelihood().theta)
          .isCloseTo(whole.theta, within(0.05 * whole.thetaStandardError));
    }
  }

  @Test
  void savedModelKeepsItsTheta() throws IOException {
    Model model = Fits.fit(COUNTS, "few ~ x", "family=negative-binomial");
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    model.write(json);
    assertThat(json.toString(UTF_8)).contains("\"format_version\" : 2");
    Model read = Model.read(new ByteArrayInputStream(json.toByteArray()), "model");
    assertThat(1 / (1 / read.glm().at(1, 0).information - 1))
        .isCloseTo(model.likelihood().theta, within(1e-12));
    assertThat(SummaryTable.of(read))
        .containsPattern("Theta: +\\d.*standard error")
        .contains("AIC");
  }
}
