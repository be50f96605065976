package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.TermTest;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** --anova and --lambda through the command line. */
class SelectionCommandTest {
  @TempDir Path folder;

  private Outcome fit(Path input, String formula, String options) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "fit",
                "--quiet",
                "--overwrite",
                "--input",
                input,
                "--output",
                folder.resolve("m"),
                "--formula",
                formula));
    words.addAll(List.of(options.split(" ")));
    return new Outcome(words.toArray());
  }

  private String file(String name) throws IOException {
    return Files.readString(folder.resolve("m").resolve(name));
  }

  @Test
  void showsTheTestsInTheSummaryAndTheReport() throws IOException {
    String out = fit(Fits.TABLE, "count ~ x + g", "--family poisson --anova").succeeded().out;
    assertThat(out).contains("Likelihood-ratio tests");
    assertThat(new Outcome("summary", "--model", folder.resolve("m")).out).isEqualTo(out);
    assertThat(file("report.html")).contains("Tests of terms");
  }

  @Test
  void testsNothingInAFitThatIsSeparated() {
    Outcome outcome = fit(Fits.TABLE, "I(x > 0) ~ x + g", "--family binomial --anova");
    assertThat(outcome.code).isEqualTo(3);
    assertThat(outcome.err).contains("No term was tested");
  }

  @Test
  void warnsOfTestsThatTheRoundsLeftRough() {
    Outcome outcome =
        fit(
            SameFit.counts(folder, 20_000),
            "y ~ x + z",
            "--family poisson --anova --pilot-size 20000 --sample-size 100 --max-rounds 1");
    assertThat(outcome.err)
        .contains("The rounds ran out before these terms' tests were accurate: x");
  }

  @Test
  void crossValidatesAlikeWhateverTheSplitsAndPredictsWithoutErrors() throws IOException {
    Path table = SameFit.counts(folder, 6_000);
    String options = "--family poisson --lambda cv --sample-size 1500";
    String out = fit(table, "y ~ .", options).succeeded().out;
    assertThat(out).contains("Penalty:", "Cross-validation:", "Within one error:");
    assertThat(fit(table, "y ~ .", options + " --split-size 40000").succeeded().out).isEqualTo(out);
    assertThat(file("report.html")).contains("Coefficient path", "Cross-validation");
    assertThat(file("model.json")).contains("lambda_1se", "cv_std_error");
    Outcome predicted =
        new Outcome(
            "predict",
            "--model",
            folder.resolve("m"),
            "--input",
            table,
            "--output",
            folder.resolve("p"),
            "--se-fit");
    assertThat(predicted.succeeded().err).contains("6,000 rows have no standard error");
  }

  @Test
  @Tag("slow")
  void refitsWithLevelsThatThePilotsChunksMissed() {
    Random random = new Random(3);
    Path table =
        Fits.table(
            folder,
            "y,x,g",
            30_000,
            i ->
                Fits.line(
                    random.nextInt(3) + i % 2,
                    i % 2 + random.nextDouble(),
                    i / 4 == 3000 ? "late" : "g" + i % 3));
    String chunked = " chunks=always sample-size=3000";
    String whole = " sample-size=30000";
    List<TermTest> tests =
        Fits.fit(table, "y ~ x + g", "family=poisson anova=true" + chunked).selection().tests;
    List<TermTest> exact =
        Fits.fit(table, "y ~ x + g", "family=poisson anova=true" + whole).selection().tests;
    for (int t = 0; t < 2; t++) {
      assertThat(tests.get(t).statistic)
          .isCloseTo(exact.get(t).statistic, within(0.01 * Math.max(5, exact.get(t).statistic)));
    }
    PathPoint point =
        Fits.fit(table, "y ~ x + g", "family=poisson lambda=cv" + chunked).selection().path.get(20);
    PathPoint exactPoint =
        Fits.fit(table, "y ~ x + g", "family=poisson lambda=cv" + whole).selection().path.get(20);
    assertThat(point.deviance)
        .isCloseTo(exactPoint.deviance, within(0.1 * exactPoint.standardError));
  }

  @Test
  void estimatesThetaUnderAPenalty() {
    String formula = "I(count * w) ~ x + g + u";
    Model plain = Fits.fit(Fits.TABLE, formula, "family=negative-binomial");
    Model light =
        Fits.fit(Fits.TABLE, formula, "family=negative-binomial lambda=1e-9 tolerance=1e-4");
    assertThat(light.likelihood().theta)
        .isCloseTo(plain.likelihood().theta, withinPercentage(0.01));
    assertThat(light.deviance()).isCloseTo(plain.deviance(), withinPercentage(0.01));
  }

  @Test
  void crossValidatesASeparatedModelWithMoreColumnsThanRows() {
    Random random = new Random(2);
    Path table =
        Fits.table(
            folder,
            "y," + IntStream.range(0, 40).mapToObj(j -> "x" + j).collect(Collectors.joining(",")),
            30,
            i ->
                i % 2
                    + ","
                    + (i % 2 + random.nextDouble())
                    + ","
                    + Fits.line(random.doubles(39).boxed().toArray()));
    Model model = Fits.fit(table, "y ~ .", "family=binomial lambda=cv folds=5");
    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    assertThat(model.coefficient("x0").estimate()).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--anova --lambda 1|--anova does not go with --lambda",
        "--anova --ridge 1|--anova does not go with --ridge",
        "--anova --method paper|--anova needs --method anchored",
        "--lambda cv --method weighted|--lambda needs --method anchored",
        "--lambda 1 --se robust|--se does not go with --lambda",
        "--lambda 0|cv or a number above zero",
        "--lambda best|cv or a number above zero",
        "--lambda 1 --alpha 2|--alpha must be from 0 to 1",
        "--alpha 1|--alpha needs --lambda",
        "--lambda 1 --folds 5|--folds needs --lambda cv",
        "--lambda cv --folds 2|from 3 to 100",
        "--lambda cv --fold-column u|must be a whole number from 1 to 10",
        "--lambda cv --fold-column one|needs rows in at least 3 folds",
        "--lambda cv --fold-column nowhere|nowhere"
      })
  void refusesByName(String options, String message) {
    fit(Fits.TABLE, "count ~ x", options).refused(message);
  }
}
