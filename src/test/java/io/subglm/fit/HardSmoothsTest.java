package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.linalg.Vectors;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.PlainPoisson;
import io.subglm.testing.Predictions;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are made to strain smooths, random effects and monotone terms. */
class HardSmoothsTest {
  static final Path TABLE = Path.of("src/test/resources/r/smooths.csv");
  private static final double TOLERANCE = 0.05;
  static final long SEED = Long.getLong("seed", 1);

  @TempDir Path folder;

  static Model converged(Path table, String formula, String options) {
    Model model = Fits.fit(table, formula, options);
    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    return model;
  }

  static void assertSameCurve(Model model, Model exact, Path rows) {
    double[][] found = Predictions.links(model, rows);
    double[][] expected = Predictions.links(exact, rows);
    for (int i = 0; i < expected[0].length; i++) {
      assertThat(found[0][i])
          .as("row %d", i)
          .isCloseTo(expected[0][i], within(TOLERANCE * expected[1][i]));
      assertThat(found[1][i]).as("row %d", i).isCloseTo(expected[1][i], withinPercentage(1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ s(x):f; ; write s(x, by = g)",
        "y ~ x * (1 | g); ; write (1 | a:b)",
        "y ~ (x | g); ; only intercepts",
        "y ~ log(s(x)); ; a term of its own",
        "y ~ s(f); ; write (1 | f)",
        "y ~ s(x, 5); ; as in k = 5",
        "y ~ s(x, m = 3); ; no argument 'm'",
        "y ~ s(x, bs = 'ad'); ; 'bs' must be",
        "y ~ s(x, k = 2); ; a whole number from 3",
        "y ~ s(x, k = w); ; differs from row to row",
        "y ~ te(x, z, k = 17); ; at most 256 columns",
        "y ~ te(x); ; takes two columns",
        "y ~ s(x, z, bs = 'cr'); ; takes one column",
        "y ~ s(x) + s(x, k = 5); ; given twice",
        "y ~ (1 | g) + s(g, bs = 're'); ; given twice",
        "y ~ 0 + (1 | g); ; need an intercept",
        "y ~ s(yes); ; at least 3 different values of yes, and the usable rows have 2",
        "y ~ s(x, I(2 * x)); ; lie on one line",
        "y ~ s(hour, bs = 'cc', knots = c(1, 24)); ; outside the cycle",
        "y ~ s(x); method=paper; need --method anchored",
        "y ~ s(x); lambda=0.1; --lambda does not go with smooths",
        "y ~ s(x); ridge=1; --ridge does not go with smooths",
        "y ~ s(x); separation=drop; --separation drop does not go with smooths",
        "y ~ (1 | g); cluster=h; do not go with random effects",
        "y ~ (1 | many); keep-sample=true; --keep-sample does not go with random effects",
        "y ~ (1 | x:z) + (1 | x:v); ; Only one random factor",
        "y ~ x; increasing=z; z",
        "y ~ x + (1 | g); increasing=g; no term with coefficients",
        "y ~ x; increasing=x decreasing=x; in both",
        "y ~ x; increasing=x anova=true; --anova does not go with --increasing",
        "y ~ x * f; increasing=x; joins the column with another",
        "y ~ te(z, x); increasing=x; joins the column with another",
        "y ~ poly(x, 2); increasing=x; not known to rise",
        "y ~ I(1 - x); increasing=x; not known to rise",
        "y ~ s(hour, bs = 'cc'); decreasing=hour; ends where it began"
      },
      quoteCharacter = '`')
  void whatCannotBeFittedIsRefusedByName(String formula, String options, String message) {
    assertThatThrownBy(() -> Fits.fit(TABLE, formula, options == null ? "" : options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tp", "cr"})
  void fewerValuesThanKGiveTheFactorsFitWithoutAPenalty(String basis) {
    Model model = converged(TABLE, "y ~ s(step, sp = 0, bs = '" + basis + "')", "");
    assertThat(model.warnings())
        .anyMatch(warning -> warning.contains("fewer different values than k"));
    assertSameCurve(model, converged(TABLE, "y ~ factor(step)", ""), TABLE);
  }

  /** The residuals alternate, so no smooth curve and no group can explain any of them. */
  private Path lineWithoutGroups() {
    return Fits.table(
        folder,
        "y,x,g,many",
        4400,
        i -> Fits.line(i / 2 % 50 * 0.1 + i % 2, i / 2 % 50, i / 2 % 7, i / 4));
  }

  @Test
  void aSmoothingParameterThatGoesToInfinityLeavesTheLine() {
    Path table = lineWithoutGroups();
    Model model = converged(table, "y ~ s(x)", "");
    assertThat(model.smooths().terms.get(0).edf).isCloseTo(1, within(1e-5));
    assertSameCurve(model, converged(table, "y ~ x", ""), table);
  }

  @ParameterizedTest
  @ValueSource(strings = {"g", "many"})
  void aVarianceThatGoesToZeroIsSaidToBeZero(String grouping) {
    Path table = lineWithoutGroups();
    Model model = converged(table, "y ~ x + (1 | " + grouping + ")", "");
    assertThat(model.smooths().deviations).containsEntry(grouping, 0.0);
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("is zero"));
    assertThat(model.coefficient("x").standardError())
        .isCloseTo(
            converged(table, "y ~ x", "").coefficient("x").standardError(), withinPercentage(0.01));
  }

  @Test
  void aLineBesideItsOwnSmoothChangesNoPrediction() {
    Model model = converged(TABLE, "count ~ x + s(x)", "family=poisson");
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("contains a straight line"));
    assertSameCurve(model, converged(TABLE, "count ~ s(x)", "family=poisson"), TABLE);
    assertThat(Fits.fit(TABLE, "y ~ x + s(x)", "increasing=x").converged()).isFalse();
  }

  /**
   * The far row is fitted by a piece of its own, so the curve of the others hardly depends on where
   * it is.
   */
  @Test
  void aFarValueCostsNoDigitsOrIsRefused() {
    Path grid = Fits.table(folder, "x", 90, i -> Fits.line(i / 100.0));
    IntFunction<Path> table =
        power -> {
          Random random = new Random(SEED);
          return Fits.table(
              folder,
              "y,x",
              1500,
              i ->
                  Fits.line(
                      Math.sin(i % 750 / 150.0) + random.nextGaussian() / 2,
                      i == 0 ? Math.pow(10, power) : i % 750 / 750.0));
        };
    assertSameCurve(
        converged(table.apply(8), "y ~ s(x, bs = 'cr')", ""),
        converged(table.apply(4), "y ~ s(x, bs = 'cr')", ""),
        grid);
    assertSameCurve(
        converged(table.apply(3), "y ~ s(x)", ""), converged(table.apply(2), "y ~ s(x)", ""), grid);
    assertThatThrownBy(() -> Fits.fit(table.apply(6), "y ~ s(x)", ""))
        .hasMessageContaining("lost in rounding");
  }

  @Test
  void aCurveThatKCannotFollowGetsAWarning() {
    Random random = new Random(SEED);
    Path table =
        Fits.table(
            folder,
            "y,x",
            3000,
            i -> Fits.line(Math.sin(i % 100 / 8.0) + random.nextGaussian() / 5, i % 100));
    assertThat(converged(table, "y ~ s(x, k = 6)", "").warnings())
        .anyMatch(warning -> warning.contains("k may be too small"));
    assertThat(converged(table, "y ~ s(x, k = 40)", "").warnings()).isEmpty();
  }

  @Test
  void aResponseWithoutNoiseIsFittedExactly() {
    Path table = Fits.table(folder, "y,x", 200, i -> Fits.line(3 + 2 * (i % 40), i % 40));
    double[] found = Predictions.links(converged(table, "y ~ s(x)", ""), table)[0];
    IntStream.range(0, 200)
        .forEach(i -> assertThat(found[i]).isCloseTo(3 + 2 * (i % 40), within(1e-6)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s(x)", "(1 | many)"})
  void separationBesideAPenaltyIsStillFound(String term) {
    Path table =
        Fits.table(
            folder,
            "y,x,many,flag",
            4800,
            i ->
                Fits.line(
                    i % 11 == 0 ? 0 : i % 7 % 3 * (1 + i % 2),
                    i % 50,
                    i % 1200,
                    i % 11 == 0 ? 1 : 0));
    Model model = Fits.fit(table, "y ~ flag + " + term, "family=poisson");
    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("Separation", "flag");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s(x)",
        "s(x, bs = 'ps', k = 20)",
        "f + s(x, bs = 'cr', by = f)",
        "ns(x, 6)",
        "s(x) + (1 | many)",
        "s(x) | g"
      })
  void aMonotoneCurveNeverTurns(String terms) {
    Path grid =
        Fits.table(
            folder,
            "x,f,many,g",
            4000,
            i -> Fits.line(i % 2000 / 1000.0 - 0.5, i < 2000 ? "a" : "b", 1, 60));
    for (int sign = -1; sign <= 1; sign += 2) {
      Model model =
          converged(
              TABLE,
              "count ~ " + terms,
              "family=poisson " + (sign > 0 ? "increasing=x" : "decreasing=x"));
      double[] curve = Predictions.links(model, grid)[0];
      for (int i = 1; i < curve.length; i++) {
        assertThat(i == 2000 ? 0 : sign * (curve[i] - curve[i - 1]))
            .as("%d at %d", sign, i)
            .isGreaterThan(-1e-9);
      }
      assertThat(sign * (curve[1999] - curve[0])).isGreaterThan(sign > 0 ? -1e-9 : 0.3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s(x)",
        "s(x, bs = 'cr')",
        "s(x, bs = 'ps')",
        "s(x, bs = 'cc')",
        "te(x, z)",
        "x + (1 | g)",
        "x + (1 | many)"
      })
  void unitsAndOriginsChangeNothing(String terms) {
    double[] units =
        new SplittableRandom(SEED + terms.hashCode())
            .doubles(3, -10, 10)
            .map(digits -> Math.pow(10, digits))
            .toArray();
    double[][] curves = new double[2][];
    for (int k = 0; k < 2; k++) {
      Random random = new Random(SEED);
      double[] unit = k == 0 ? new double[] {1, 1, 1} : units;
      double origin = k * 1e6;
      Path table =
          Fits.table(
              folder,
              "y,x,z,w,g,many",
              3300,
              i ->
                  Fits.line(
                      unit[0]
                          * (Math.sin(i % 41 / 7.0)
                              + Math.cos(i % 1100)
                              + i % 11 / 9.0
                              + random.nextGaussian()),
                      unit[1] * (origin + i % 41),
                      i % 13,
                      unit[2] * (1 + i % 3),
                      i % 11,
                      i % 1100));
      curves[k] =
          Vectors.scaled(
              1 / unit[0],
              Predictions.links(converged(table, "y ~ " + terms, "weights=w"), table)[0]);
    }
    // No prediction's error is below 0.02.
    assertThat(curves[1]).containsExactly(curves[0], within(TOLERANCE * 0.02));
  }

  /**
   * Sorted by x, whose last value is rare or not, so that chunks guess the basis wrongly or
   * rightly. Where x is continuous they cannot guess it. Its values are then too many to count one
   * by one.
   */
  @ParameterizedTest
  @CsvSource({
    "common,f + s(x)",
    "common,'f + s(x, by = f)'",
    "common,0 + s(x) + v",
    "rare,s(x)",
    "continuous,s(x)",
    "common,'te(x, v, k = 4)'"
  })
  @Tag("slow")
  void chunksOfASortedTableGiveTheBasisAndTheCurveOfAllRows(String values, String terms) {
    Random random = new Random(SEED);
    int rows = 60_000;
    Path table =
        Fits.table(
            folder,
            "y,x,f,v",
            rows,
            i -> {
              double x =
                  values.equals("continuous")
                      ? Math.pow((double) i / rows, 2) * 8
                      : values.equals("rare") && i == rows / 2 ? 12 : i * 8 / rows;
              return Fits.line(
                  PlainPoisson.draw(random, Math.exp(Math.sin(x) - 1 + i % 2 / 3.0)),
                  x,
                  i % 2 == 0 ? "a" : "b",
                  i % 5);
            });
    Model exact = converged(table, "y ~ " + terms, "family=poisson chunks=never tolerance=1e-5");
    Model model =
        converged(
            table,
            "y ~ " + terms,
            "family=poisson chunks=always pilot-size=1500 sample-size=6000 seed=" + SEED);
    assertSameCurve(model, exact, table);
    for (Coefficient expected : exact.coefficients()) {
      assertThat(model.coefficient(expected.name()).estimate())
          .as(expected.name())
          .isCloseTo(expected.estimate(), within(TOLERANCE * expected.standardError()));
    }
  }

  /** docs/smooths.md states the shares that this prints with -Drepetitions=1000. */
  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "poisson", "binomial"})
  @Tag("slow")
  void theBandsCoverAKnownCurve(String family) {
    int repetitions = Integer.getInteger("repetitions", 60);
    DoubleUnaryOperator truth = x -> Math.sin(6 * x) * Math.exp(-x) - 0.5;
    Path grid = Fits.table(folder, "x", 100, i -> Fits.line((i + 0.5) / 100));
    Random random = new Random(SEED);
    double covered = 0;
    for (int repetition = 0; repetition < repetitions; repetition++) {
      Path table =
          Fits.table(
              folder,
              "y,x",
              2000,
              i -> {
                double x = random.nextInt(101) / 100.0;
                double eta = truth.applyAsDouble(x);
                return Fits.line(
                    family.equals("gaussian")
                        ? eta + random.nextGaussian()
                        : family.equals("poisson")
                            ? PlainPoisson.draw(random, Math.exp(eta))
                            : random.nextDouble() * (1 + Math.exp(-eta)) < 1 ? 1 : 0,
                    x);
              });
      Settings bands = Settings.empty().with(Option.TYPE, "link").with(Option.INTERVAL, 0.95);
      double[][] found =
          Predictions.of(converged(table, "y ~ s(x)", "family=" + family), grid, bands);
      covered +=
          IntStream.range(0, 100)
              .filter(
                  i ->
                      found[1][i] <= truth.applyAsDouble((i + 0.5) / 100)
                          && truth.applyAsDouble((i + 0.5) / 100) <= found[2][i])
              .count();
    }
    System.out.printf(Locale.ROOT, "%s: the bands cover %.1f%%%n", family, covered / repetitions);
    // One fit's share has a standard deviation of about 8 points.
    assertThat(covered / repetitions)
        .isGreaterThan(95 - 4 * 8 / Math.sqrt(repetitions))
        .isLessThan(99.5);
  }
}
