package io.subglm.fit;

import static io.subglm.testing.Fits.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that defeats a uniform pilot or a naive solver. Expected values are exact arithmetic. */
class HardDataTest {
  private static final int ROWS = 24_000;
  private static final String SMALL = " pilot-size=300 sample-size=1500";

  @TempDir Path folder;

  private static double logit(double p) {
    return Math.log(p / (1 - p));
  }

  /** Groups b and c have event rates of 1/4 and 1/2; {@code none} has no event. */
  private Path withEventlessLevel(String none, int rows) {
    return Fits.table(
        folder,
        "y,g",
        ROWS + rows,
        i ->
            i >= ROWS
                ? line(0, none)
                : i < ROWS / 2 ? line(i % 4 == 0 ? 1 : 0, "b") : line(i % 2, "c"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", SMALL, SMALL + " blocks=3", SMALL + " tolerance=1e-6"})
  void separationNamesTheLevelAndKeepsTheOtherCoefficients(String options) {
    Model model = Fits.fit(withEventlessLevel("z", 400), "y ~ g", "family=binomial" + options);

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings())
        .singleElement()
        .asString()
        .contains("Separation", "gz", "g z (always 0)", "--ridge");
    assertThat(model.coefficient("gz").status()).isEqualTo(Coefficient.Status.SEPARATED);
    assertThat(model.coefficient("gz").estimate()).isNaN();
    // Var logit(p) = 1 / (n p (1 − p)) in each group.
    double error = Math.sqrt(1 / (12_000 * 3 / 16.0) + 1 / (12_000 / 4.0));
    assertThat(model.coefficient("gc").estimate()).isCloseTo(Math.log(3), within(0.05 * error));
    assertThat(model.coefficient("gc").standardError()).isCloseTo(error, withinPercentage(1));
    assertThat(model.rounds()).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource({
    "binomial, 3",
    "binomial, 5000",
    "poisson, 40",
    "binomial link=probit, 40",
    "binomial link=cauchit, 40",
    "tweedie var-power=1.5, 40"
  })
  void separatedReferenceLevelConcernsEveryContrast(String family, int rows) {
    Model model = Fits.fit(withEventlessLevel("a", rows), "y ~ g", "family=" + family + SMALL);

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("g a (always 0)");
    assertThat(model.coefficients())
        .extracting(Coefficient::status)
        .containsOnly(Coefficient.Status.SEPARATED);
    assertThat(model.rounds()).isLessThan(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", SMALL, SMALL + " method=weighted", SMALL + " method=paper"})
  @Tag("large")
  void separationByANumberIsNeverCalledConverged(String options) {
    Path complete =
        Fits.table(folder, "y,x,z", ROWS, i -> line(i < ROWS / 3 ? 0 : 1, i / 1000.0, i % 7));
    Model model = Fits.fit(complete, "y ~ x + z", "family=binomial" + options);

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("Separation");
    assertThat(model.coefficient("x").estimate()).isNaN();
  }

  @Test
  void separationBySomeRowsOfANumberSparesTheIntercept() {
    Path table =
        Fits.table(
            folder,
            "y,dose",
            ROWS,
            i -> i % 10 == 9 ? line(1, 1 + i % 77) : line(i % 10 < 3 ? 1 : 0, 0));
    Model model = Fits.fit(table, "y ~ dose", "family=binomial tolerance=1e-4" + SMALL);

    assertThat(model.coefficient("dose").status()).isEqualTo(Coefficient.Status.SEPARATED);
    assertThat(model.coefficient("(Intercept)").estimate()).isCloseTo(logit(1 / 3.0), within(1e-5));
  }

  @Test
  void ridgeMakesASeparatedFitFinite() {
    Model model =
        Fits.fit(withEventlessLevel("z", 400), "y ~ g", "family=binomial ridge=1" + SMALL);

    assertThat(model.warnings()).isEmpty();
    // The score of gz is −400 μ, and it balances λ var(gz) β.
    double beta = model.coefficient("gz").estimate();
    double share = 400.0 / (ROWS + 400);
    double mean = Link.LOGIT.meanAt(model.coefficient("(Intercept)").estimate() + beta);
    assertThat(400 * mean).isCloseTo(-share * (1 - share) * beta, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " blocks=8", " method=weighted blocks=8"})
  void rareLevelsCellsAndDummiesAtTheEndOfASortedFile(String options) {
    // Three groups of 20 rows with 1, 2 and 4 events come last; the rest have a rate of 1/2.
    Path table =
        Fits.table(
            folder,
            "y,g,h,z",
            ROWS + 60,
            i -> {
              int group = (i - ROWS) / 20;
              return i < ROWS
                  ? line(i / 3 % 2, i % 3 == 1 ? "b" : "a", i % 3 == 2 ? "q" : "p", 0)
                  : line(
                      (i - ROWS) % 20 < 1 << group ? 1 : 0,
                      group == 0 ? "rare" : group == 1 ? "b" : "a",
                      group == 1 ? "q" : "p",
                      group / 2);
            });
    Model model = Fits.fit(table, "y ~ g * h + z", "family=binomial" + SMALL + options);

    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    assertThat(model.coefficient("grare:hq").status()).isEqualTo(Coefficient.Status.ALIASED);
    Map.of("grare", 0.05, "gb:hq", 0.1, "z", 0.2)
        .forEach(
            (name, rate) -> {
              Coefficient found = model.coefficient(name);
              assertThat(found.estimate())
                  .as(name)
                  .isCloseTo(
                      logit(rate),
                      within(
                          options.contains("weighted")
                              ? 4 * found.subsamplingError()
                              : 0.05 * found.standardError()));
            });
  }

  @Test
  void thePapersPilotWarnsWhenItMissesARareLevel() {
    Path table =
        Fits.table(folder, "y,g", ROWS, i -> line(1 + i % 3, i < ROWS - 2 ? "common" : "rare"));

    assertThat(
            Fits.fit(table, "y ~ g", "family=poisson method=paper pilot-size=50 sample-size=500")
                .warnings())
        .anyMatch(warning -> warning.contains("grare"));
  }

  @Test
  void emptyAndSingularBlocksDoNoHarm() throws IOException {
    Path table =
        Fits.table(folder, "y,g", ROWS, i -> line(i % 2 * 2 + i / (ROWS / 3), i / (ROWS / 3)));
    for (String method : List.of("anchored", "weighted")) {
      Model model =
          Fits.fit(
              table,
              "y ~ 0 + factor(g)",
              "family=poisson pilot-size=300 sample-size=200 blocks=100 method=" + method);

      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      for (int g = 0; g < 3; g++) {
        Coefficient found = model.coefficients().get(g);
        assertThat(found.estimate())
            .isCloseTo(
                Math.log(g + 1),
                within(4 * found.subsamplingError() + 0.05 * found.standardError()));
      }
    }
  }

  /** Each row has a twin with the opposite residual, so the full-data fit is exactly the truth. */
  @Test
  @Tag("large")
  void wideModelWithHeavyTailsKeepsTheTolerance() {
    int columns = 40;
    Random random = new Random(1);
    List<String> twins = new ArrayList<>();
    while (twins.size() < ROWS) {
      double[] x =
          random.doubles(columns).map(u -> Math.rint(1e3 * Math.pow(u, -0.35)) / 1e3).toArray();
      String rest = Arrays.stream(x).mapToObj(Double::toString).collect(Collectors.joining(","));
      double mean = Math.exp(0.02 * Arrays.stream(x).sum());
      double residual = Math.min(mean, Math.sqrt(mean) * Math.abs(random.nextGaussian()));
      twins.addAll(List.of(line(mean + residual, rest), line(mean - residual, rest)));
    }
    String header =
        "y" + IntStream.range(0, columns).mapToObj(j -> ",x" + j).collect(Collectors.joining());
    Path table = Fits.table(folder, header, ROWS, twins::get);

    for (int seed = 1; seed <= 4; seed++) {
      Model model =
          Fits.fit(table, "y ~ .", "family=poisson pilot-size=2500 sample-size=2500 seed=" + seed);
      assertThat(model.converged()).isTrue();
      for (Coefficient found : model.coefficients().subList(1, 1 + columns)) {
        assertThat(found.estimate()).isCloseTo(0.02, within(0.05 * found.standardError()));
      }
    }
  }

  @Test
  void runningOutOfRoundsIsNoConvergence() {
    Path table = Fits.table(folder, "y,x", ROWS, i -> line(i % 5 + i % 11 / 4, i % 11));
    Model model = Fits.fit(table, "y ~ x", "family=poisson tolerance=1e-9 max-rounds=1" + SMALL);

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("--tolerance", "--max-rounds");
  }

  @Test
  void anOptimumOnTheEdgeOfTheDomainIsNoConvergence() {
    Model model =
        Fits.fit(
            Fits.table(folder, "y,x", 200, i -> line(i < 150 ? 0 : i - 149, i)),
            "y ~ x",
            "family=poisson link=identity");

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("edge");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "poisson", "gamma link=log"})
  void perfectFitConverges(String family) {
    boolean linear = family.equals("gaussian");
    Model model =
        Fits.fit(
            Fits.table(
                folder, "y,x", ROWS, i -> line(linear ? 3 + 2 * (i % 9) : 3 << i % 9, i % 9)),
            "y ~ x",
            "family=" + family + SMALL);

    assertThat(model.warnings()).isEmpty();
    assertThat(model.coefficient("x").estimate())
        .isCloseTo(linear ? 2 : Math.log(2), within(1e-10));
  }

  @Test
  void fewRowsCanBreakACollinearityThatThePilotSaw() {
    // b = a except in two unremarkable rows, where y says that b's coefficient is 5.
    Path table =
        Fits.table(
            folder,
            "y,a,b",
            ROWS,
            i -> {
              double a = 1 + i / 2 * 37 % 1000 / 10.0;
              double b = i / 2 == 5005 ? a + 1 : a;
              return line(2 * a + 5 * b + i % 2 - 0.5, a, b);
            });
    Model model = Fits.fit(table, "y ~ a + b", SMALL);

    assertThat(model.warnings()).isEmpty();
    assertThat(model.coefficient("b").estimate()).isCloseTo(5, within(1e-5));
  }

  @Test
  void pilotIsDrawnAgainWhenMostRowsAreDropped() {
    Path table =
        Fits.table(folder, "y,x", ROWS, i -> i % 100 == 0 ? line(i % 200, 1 + i % 200) : "1,");
    Model model = Fits.fit(table, "y ~ x", "method=paper pilot-size=100 sample-size=100");

    assertThat(model.rows().pilot()).isEqualTo(100);
    assertThat(model.rows().missing()).containsExactly(Map.entry("x", ROWS - ROWS / 100L));
  }

  @Test
  void limitsAreRefusedByName() {
    Path table =
        Fits.table(folder, "y,id,a,b", 10_000, i -> line(i % 3, "n" + i, i % 100, i / 100));

    assertThatThrownBy(() -> Fits.fit(table, "y ~ id", ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("factor id", "2048", "identifier");
    assertThatThrownBy(() -> Fits.fit(table, "y ~ factor(a) * factor(b)", ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("factor(a):factor(b)", "2048");
  }

  @Test
  void doubtfulLevelsAreWarnedOf() {
    String[] cities = {"Paris", "paris", "NA", "Z\u00fcrich", "Zu\u0308rich", "Paris."};
    Path table = Fits.table(folder, "y,city,same", 100, i -> line(i % 7, cities[i % 6], "k"));

    assertThat(String.join("\n", Fits.fit(table, "y ~ city + same", "").warnings()))
        .contains(
            "'Paris' and 'paris'",
            "'Paris' and 'Paris.'",
            "and 'Z\u00fcrich'",
            "--na",
            "only the level 'k'");
  }
}
