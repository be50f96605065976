package io.subglm.fit.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.api.FitSettings;
import io.subglm.api.FittedModel;
import io.subglm.api.Subglm;
import io.subglm.error.InputException;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.report.SummaryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What clusters, absorbed effects and dropped rows do at their edges. */
class GroupsTest {
  @TempDir Path folder;

  private static Model fit(String formula, String options) {
    return Fits.fit(GroupsAgainstRTest.TABLE, formula, options);
  }

  private static void assertSameSlope(Model found, Model expected) {
    assertThat(found.converged()).as("%s", found.warnings()).isTrue();
    assertThat(found.coefficient("x").estimate())
        .isCloseTo(expected.coefficient("x").estimate(), within(1e-4));
    assertThat(found.coefficient("x").standardError())
        .isCloseTo(expected.coefficient("x").standardError(), within(1e-4));
    assertThat(found.residualDegreesOfFreedom()).isEqualTo(expected.residualDegreesOfFreedom());
  }

  @Test
  void aCovariateThatTheEffectsAbsorbIsAliased() {
    Model model = fit("count ~ ofa + x | a + b", "family=poisson");
    assertThat(model.coefficient("ofa").status()).isEqualTo(Coefficient.Status.ALIASED);
    assertSameSlope(model, fit("count ~ x | a + b", "family=poisson"));
  }

  @Test
  void aTimestampKeepsItsDigits() {
    assertThat(fit("y ~ time | a", "seed=1").beta())
        .containsExactly(fit("y ~ I(time - 1.7e9) | a", "seed=1").beta(), within(1e-14));
  }

  @Test
  void aLinearModelTakesOneRound() {
    assertThat(fit("y ~ x | a + b", "tolerance=1e-6").rounds()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"count ~ x + flag", "count ~ x + flag | a", "count ~ x + flag | a + b"})
  void separatedRowsStopAFitOrAreDropped(String formula) {
    Model stopped = fit(formula, "family=poisson");
    assertThat(stopped.converged()).isFalse();
    assertThat(stopped.warnings().get(0)).contains("Separation", "for flag.", "--separation drop");
    Model dropped = fit(formula, "family=poisson separation=drop");
    assertSameSlope(dropped, fit(formula, "family=poisson subset=flag<1"));
    assertThat(dropped.warnings()).anyMatch(warning -> warning.contains("left out"));
  }

  @Test
  void aDroppedLevelIsNamed() {
    assertThat(fit("count ~ x + rare", "family=poisson separation=drop cluster=a").warnings())
        .anyMatch(warning -> warning.contains("No row is left for rare z."));
  }

  /**
   * Two groups of rows in 40 clusters, which are alike but for a few rows. So the slope is the log
   * of the ratio of the means, and its clustered error is a thousandth of the model's.
   */
  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "1e-9, 3"})
  void toleranceHoldsInTheClusteredErrors(double unit, int seed) {
    IntToDoubleFunction response =
        i -> (i / 80 % 7) * (1 + i % 2) + (i < 80 && i % 2 == 1 ? 0.1 * (i / 2 % 2) : 0);
    Path table =
        Fits.table(
            folder,
            "y,x,g",
            56_000,
            i -> Fits.line(unit * response.applyAsDouble(i), i % 2, i % 80 / 2));
    double[] totals = new double[2];
    IntStream.range(0, 56_000).forEach(i -> totals[i % 2] += response.applyAsDouble(i));
    // A cluster's score for the slope is ±0.05 over the second group's total.
    double error = Math.sqrt(40 * 40 / 39.0) * 0.05 / totals[1];

    Model model =
        Fits.fit(
            table,
            "y ~ x",
            "family=poisson cluster=g pilot-size=200 sample-size=2000 criterion=uniform seed="
                + seed);

    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    assertThat(model.coefficient("x").estimate())
        .isCloseTo(Math.log(totals[1] / totals[0]), within(0.05 * error));
    assertThat(model.coefficient("x").standardError()).isCloseTo(error, withinPercentage(1));
  }

  /** The levels a0 and b0 meet only each other, as do a1 and b1. */
  @Test
  void levelsFromUnconnectedPartsHaveNoPrediction() throws IOException {
    Path table =
        Fits.table(folder, "y,a,b,c", 8, i -> Fits.line(i, "a" + i / 4, "b" + i / 4, i % 2));
    Path rows = Fits.table(folder, "a,b,c", 2, i -> "a0,b" + i + ",0");
    for (String factors : List.of("a + b", "c + a + b")) {
      Path model = Files.createTempDirectory(folder, "m").resolve("model");
      new Outcome("fit", "--input", table, "--formula", "y ~ 1 | " + factors, "--output", model)
          .succeeded();
      Path scored = model.resolveSibling("scored");
      Outcome outcome =
          new Outcome(
                  "predict", "--model", model, "--input", rows, "--output", scored, "--keep", "b")
              .succeeded();

      assertThat(outcome.err)
          .contains("1 row has no prediction, for absorbed levels that no fitted rows connect");
      List<Map<String, String>> lines = Saved.rows(scored.resolve("part-00000.csv"));
      assertThat(Double.parseDouble(lines.get(0).get("prediction")))
          .isCloseTo(factors.contains("c") ? 1 : 1.5, within(1e-9));
      assertThat(lines.get(1).get("prediction")).isEmpty();
      FittedModel loaded = Subglm.load(new Configuration(), model.toString());
      assertThatThrownBy(() -> loaded.predict(Map.of("a", "a0", "b", "b1", "c", 0)))
          .hasMessageContaining("no fitted rows connect");
    }
  }

  @Test
  void runningOutOfRoundsIsNoResult() {
    assertThat(fit("yes ~ x | a", "family=binomial max-rounds=2").converged()).isFalse();
  }

  @Test
  void fewClustersAreWarnedOfAndWidenTheTests() {
    Model model = fit("y ~ x", "cluster=b anova=true");
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("only 9 clusters of b"));
    // R's qt(0.975, 8).
    assertThat(model.criticalValue(0.95)).isCloseTo(2.306004, within(1e-6));
    assertThat(SummaryTable.of(model)).contains("clustered by b (9 clusters)");
    assertThat(model.selection().tests.get(0).statistic)
        .isCloseTo(Math.pow(model.coefficient("x").statistic(), 2), within(1e-6));
  }

  /** On a chessboard every rank and file sums to zero, so V_a + V_b − V_ab is −V_ab. */
  @Test
  void aNegativeTwoWayVarianceGivesAWarningAndNoError() {
    Path board = Fits.table(folder, "y,a,b", 64, i -> Fits.line((i / 8 + i) % 2, i / 8, i % 8));
    Model model = Fits.fit(board, "y ~ 1", "cluster=a,b");
    assertThat(model.coefficient("(Intercept)").standardError()).isNaN();
    assertThat(model.warnings())
        .anyMatch(
            warning ->
                warning.contains("not positive definite")
                    && warning.contains("no standard error for (Intercept)"));
  }

  @ParameterizedTest
  @CsvSource({
    "y ~ x | a, method=paper, --method anchored",
    "y ~ x | a, lambda=cv, no finite effect in the other folds",
    "y ~ x | a, keep-sample=true, --keep-sample does not go",
    "y ~ x | a + a, seed=1, given twice",
    "y ~ x, cluster=a se=robust, --se does not go",
    "y ~ x, cluster=a lambda=1, --lambda does not go",
    "y ~ x, cluster=c subset=c<2, at least two clusters",
    "y ~ x, separation=drop method=weighted, --method anchored"
  })
  void refusesByName(String formula, String options, String message) {
    assertThatThrownBy(() -> fit(formula, options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void tooManyLevelsNameTheirMemory() {
    assertThatThrownBy(
            () -> Capacity.check(10_000_000, 0, Capacity.bytes(10_000_000, 8, 0), 1L << 30))
        .hasMessageContainingAll("10,000,000 levels", "3,739 MB", "1,024 MB");
  }

  @Test
  void effectsAreSavedReplacedAndChecked() throws IOException {
    String[] levels = {"=1+1", "\"two,\"\"k\nlines\"", "plain"};
    Path table = Fits.table(folder, "y,a", 6, i -> i + "," + levels[i / 2]);
    Path output = folder.resolve("model");
    FitSettings settings =
        FitSettings.of("y ~ 1 | a")
            .input(table.toString())
            .output(output.toString())
            .option("multiline", true)
            .option("overwrite", true);
    Configuration conf = new Configuration();
    Subglm.fit(conf, settings);
    FittedModel model = Subglm.fit(conf, settings);
    assertThat(model.predict(Map.of("a", "plain")).mean()).isCloseTo(4.5, within(1e-12));
    assertThatThrownBy(() -> model.predict(Map.of("a", "other")))
        .hasMessageContaining("'other' of a");
    Path effects = output.resolve("effects.csv");
    String text = Files.readString(effects);
    assertThat(text).contains("a,'=1+1,0.5,");
    Files.writeString(effects, text.replace("4.5", "4.6"));
    Files.deleteIfExists(output.resolve(".effects.csv.crc"));
    assertThatThrownBy(() -> Subglm.load(conf, output.toString())).hasMessageContaining("damaged");
  }

  /**
   * Covariate and error share a part in each cluster, so a row tells less than its count suggests.
   */
  @Test
  @Tag("large")
  void clusteredIntervalsCover() {
    SplittableRandom random = new SplittableRandom(1);
    int repetitions = Integer.getInteger("repetitions", 200);
    int[] covered = new int[2];
    for (int r = 0; r < repetitions; r++) {
      double[] shared = random.doubles(200, -1, 1).toArray();
      Path table =
          Fits.table(
              folder,
              "y,x,g",
              800,
              i -> {
                double x = shared[i / 8] + random.nextDouble(-0.5, 0.5);
                return Fits.line(x + shared[100 + i / 8] + random.nextDouble(-0.5, 0.5), x, i / 8);
              });
      for (int kind = 0; kind < 2; kind++) {
        Model model = Fits.fit(table, "y ~ x", kind == 0 ? "cluster=g" : "se=model");
        Coefficient x = model.coefficient("x");
        covered[kind] +=
            Math.abs(x.estimate() - 1) <= model.criticalValue(0.95) * x.standardError() ? 1 : 0;
      }
    }
    System.out.printf(
        "Of %d intervals, %d clustered and %d unclustered ones cover%n",
        repetitions, covered[0], covered[1]);
    // Three binomial standard errors.
    assertThat(covered[0] / (double) repetitions)
        .isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / repetitions)));
    assertThat(covered[1] / (double) repetitions).isLessThan(0.75);
  }
}
