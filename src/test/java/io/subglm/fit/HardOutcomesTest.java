package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.PlainPoisson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables on which a model of classes or of zeros must keep its tolerance, or else say why not. */
class HardOutcomesTest {
  /** The promise is checked on this many seeds; -Dseeds=50 asks for more. */
  private static final int SEEDS = Integer.getInteger("seeds", 2);

  @TempDir Path folder;
  private final Random random = new Random(1);

  private int classOf(double... etas) {
    double[] odds = Arrays.stream(etas).map(Math::exp).toArray();
    double left = random.nextDouble() * Arrays.stream(odds).sum();
    int c = 0;
    while (c < odds.length - 1 && (left -= odds[c]) > 0) {
      c++;
    }
    return c;
  }

  private double rounded() {
    return Math.rint(1000 * random.nextGaussian()) / 1000;
  }

  /** The rows are sorted by their response. */
  private Path sorted(int rows, Function<double[], Number> response) {
    List<double[]> all = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      double[] row = {
        0, rounded(), Math.rint(100 * Math.exp(0.7 * random.nextGaussian())) / 100, i % 3, i
      };
      row[0] = response.apply(row).doubleValue();
      all.add(row);
    }
    all.sort(Comparator.comparingDouble(row -> row[0]));
    return Fits.table(
        folder,
        "y,x,z,g",
        rows,
        i -> Fits.line(all.get(i)[0], all.get(i)[1], all.get(i)[2], "g" + (int) all.get(i)[3]));
  }

  private void assertPromise(Path input, String formula, String options, String sampling)
      throws IOException {
    Settings settings = Fits.settings(input, formula, options);
    MemoryTable table = MemoryTable.read(new Configuration(), settings, warning -> {});
    Model whole = Fits.modelOf(table.fit(settings.with(Option.SAMPLE_SIZE, FitOptions.MAX_SAMPLE)));
    assertThat(whole.warnings()).isEmpty();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Model model =
          Fits.modelOf(
              table.fit(
                  Fits.settings(
                      input,
                      formula,
                      options
                          + " "
                          + sampling
                          + " seed="
                          + seed
                          + (seed % 2 == 0 ? " chunks=always" : ""))));
      assertThat(model.warnings()).as("seed %d", seed).isEmpty();
      assertThat(model.rows().sampled()).isLessThan(whole.rows().used() / 2);
      for (Coefficient wanted : whole.coefficients()) {
        Coefficient found = model.coefficient(wanted.name());
        assertThat(found.estimate())
            .as("%s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.estimate(), within(0.05 * wanted.standardError()));
        assertThat(found.standardError())
            .as("%s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.standardError(), withinPercentage(1));
      }
      assertThat(model.nullDeviance()).isCloseTo(whole.nullDeviance(), withinPercentage(0.1));
    }
  }

  @Tag("large")
  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "ordinal", "ordinal link=cloglog se=robust"})
  void aTableSortedByClass(String family) throws IOException {
    Path table =
        sorted(
            40_000,
            row ->
                classOf(
                    0, 0.5 * row[1], -1 + row[1] + 0.2 * row[2], -3 + 1.5 * row[1] + row[3] / 2));
    assertPromise(table, "y ~ x + z + g", "family=" + family, "pilot-size=1000 sample-size=4000");
  }

  /** Five rows of 500,000 have the rare class, which is the first, one between, or the last. */
  @Tag("large")
  @ParameterizedTest
  @CsvSource({"multinomial, 0", "multinomial, 9", "ordinal, 2"})
  void aClassThatOneRowInAHundredThousandHas(String family, int rare) throws IOException {
    Path table =
        sorted(500_000, row -> row[4] % 100_000 == 7 ? rare : 1 + 2 * classOf(0, 0.8 * row[1]));
    assertPromise(table, "y ~ x", "family=" + family, "pilot-size=4000 sample-size=10000");
  }

  @Tag("large")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "poisson zero-inflation=~z+g",
        "negative-binomial zero-inflation=~x",
        "negative-binomial hurdle=~z+g",
        "tweedie"
      })
  void aTableSortedByCount(String family) throws IOException {
    Path table =
        sorted(
            40_000,
            row -> {
              int count =
                  classOf(0, -0.5 + 0.3 * row[2]) == 1
                      ? 0
                      : PlainPoisson.draw(
                          random,
                          -Math.exp(0.5 + 0.4 * row[1])
                              * Math.log(random.nextDouble() * random.nextDouble())
                              / 2);
              return family.equals("tweedie")
                  ? random.doubles(count).map(u -> -1e6 * Math.log(u)).sum()
                  : count;
            });
    assertPromise(table, "y ~ x + g", "family=" + family, "pilot-size=1000 sample-size=4000");
  }

  private void assertFails(Path table, String formula, String options, String... words) {
    for (String sampling : List.of("", " pilot-size=400 sample-size=1000")) {
      Model model = Fits.fit(table, formula, options + sampling);
      assertThat(model.converged()).as(sampling).isFalse();
      assertThat(model.warnings().get(0)).as(sampling).contains(words);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 1:gg2", "2, 2:gg2"})
  void aClassThatALevelLacksIsSeparated(int lacking, String name) {
    Path table =
        sorted(
            4000,
            row ->
                classOf(
                    lacking == 0 && row[3] == 2 ? -99 : 0,
                    row[1],
                    lacking == 2 && row[3] == 2 ? -99 : 0));
    assertFails(table, "y ~ x + g", "family=multinomial", "Separation", name);
    Model model = Fits.fit(table, "y ~ x + g", "family=multinomial");
    assertThat(model.coefficient(name).estimate()).isNaN();
    assertThat(model.coefficient("1:x").estimate()).isCloseTo(1, within(0.15));
    assertThat(Fits.fit(table, "y ~ x + g", "family=multinomial ridge=1").warnings()).isEmpty();
  }

  @Test
  void separatedClassesHaveNoEstimates() {
    Path table = sorted(4000, row -> row[1] > 1 ? 2 : classOf(0, row[2] - 1));
    assertFails(table, "y ~ x + z", "family=multinomial", "Separation", "2:x");
    assertFails(
        sorted(4000, row -> row[3] == 2 ? 3 : classOf(0, row[1], 0, 0)),
        "y ~ x + g",
        "family=ordinal",
        "Separation",
        "gg2");
    assertFails(
        sorted(4000, row -> Math.signum(Math.rint(row[1]))),
        "y ~ x",
        "family=ordinal link=probit",
        "Separation",
        "0|1");
  }

  /** A binomial count has fewer zeros than the Poisson of its mean, and less variance. */
  @Test
  void countsWithoutExcessZerosOrDispersion() {
    Path table =
        sorted(4000, row -> IntStream.range(0, 4).map(k -> classOf(0, 0.3 * row[1] - 0.5)).sum());
    assertFails(
        table, "y ~ x", "family=poisson zero-inflation=~1", "No excess zeros", "zero_(Intercept)");
    assertFails(table, "y ~ x", "family=poisson zero-inflation=~g", "No excess zeros");
    assertFails(
        table, "y ~ x", "family=negative-binomial hurdle=~x", "theta has no finite estimate");
    assertThat(Fits.fit(table, "y ~ x", "family=poisson hurdle=~x").warnings()).isEmpty();
  }

  @Test
  void aLevelWithOnlyZerosOrOnlyOnes() {
    Path zeros =
        sorted(4000, row -> row[3] == 1 ? 0 : classOf(0, 0) * PlainPoisson.draw(random, 3));
    assertFails(zeros, "y ~ x", "family=poisson hurdle=~g", "Separation", "zero_gg1");
    assertFails(zeros, "y ~ g", "family=poisson zero-inflation=~x", "Separation", "count_gg1");
    Path ones =
        sorted(4000, row -> classOf(0, 0) * (row[3] == 1 ? 1 : PlainPoisson.draw(random, 3)));
    assertFails(ones, "y ~ g", "family=poisson hurdle=~x", "Separation", "count_gg1");
    assertFails(
        sorted(4000, row -> 0), "y ~ x", "family=poisson zero-inflation=~x", "no finite estimate");
  }

  /**
   * Extra zeros lie at both ends of x, and a straight logit can explain those at either. With equal
   * ends the table is its own mirror image, so the two maxima are equally high.
   */
  @ParameterizedTest
  @CsvSource({"1.5, 0", "1.0, 1", "2.2, -1"})
  void theHigherOfTwoMaximaIsFoundOrNeither(double rightEnd, int slope) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      double x = Math.abs(rounded());
      int count = PlainPoisson.draw(random, 0.5);
      int atEnd = i % 10 == 0 ? count : 0;
      lines.add(Fits.line(x > rightEnd ? atEnd : count, x));
      lines.add(Fits.line(x > 1.5 ? atEnd : count, -x));
    }
    Model model =
        Fits.fit(
            Fits.table(folder, "y,x", lines.size(), lines::get),
            "y ~ 1",
            "family=poisson zero-inflation=~x");
    if (slope == 0) {
      assertThat(model.converged()).isFalse();
      assertThat(model.warnings().get(0)).contains("second local maximum");
    } else {
      assertThat(model.warnings()).isEmpty();
      assertThat(model.coefficient("zero_x").estimate() * slope).isGreaterThan(1);
    }
  }

  @Test
  void aPowerThatRunsToAnEnd() {
    assertFails(
        sorted(4000, row -> PlainPoisson.draw(random, Math.exp(row[1] / 2))),
        "y ~ x",
        "family=tweedie",
        "runs to 1");
    assertFails(
        sorted(4000, row -> Math.exp(row[1] + random.nextGaussian())),
        "y ~ x",
        "family=tweedie",
        "runs to 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "g ~ x; family=ordinal; state it, lowest first",
        "x ~ z; family=multinomial; more than 64 classes",
        "I(0 * z) ~ x; family=multinomial; no classes to tell apart",
        "y ~ x - 1; family=ordinal; cannot be left out",
        "y ~ x + offset(z); family=multinomial; takes no offset",
        "y ~ x; family=ordinal link=cauchit; logit, probit or cloglog",
        "y ~ x | g; family=ordinal; do not go with --family ordinal",
        "y ~ x | g; family=tweedie; need --var-power",
        "y ~ x + s(g, bs = 're', sp = 1); family=tweedie; sp needs --var-power",
        "y ~ x; family=poisson hurdle=~(1|g); no smooth or random effects",
        "y ~ x; family=multinomial increasing=x; several effects",
        "y ~ x; family=multinomial separation=drop; --separation drop does not go with",
        "y ~ x; family=tweedie lambda=0.1; needs --var-power",
        "y ~ x; family=gamma hurdle=~1; poisson or negative-binomial",
        "y ~ x; family=poisson hurdle=~1 zero-inflation=~1; not both",
        "y ~ x; family=poisson hurdle=z; expected '~'",
        "y ~ x; family=poisson hurdle=~z-1; needs its intercept",
        "y ~ x; family=poisson hurdle=~offset(z); takes no offset",
        "y ~ x; family=poisson hurdle=~s(z); no smooth",
        "z ~ x; family=poisson zero-inflation=~1; a whole number"
      })
  void whatMakesNoSenseIsRefusedByName(String formula, String options, String reason) {
    Path table = sorted(300, row -> classOf(0, 0, 0));
    assertThatThrownBy(() -> Fits.fit(table, formula, options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource({"multinomial, do not go with --family multinomial", "tweedie, need --var-power"})
  void randomEffectsTooManyForColumnsAreRefused(String family, String reason) {
    Path table =
        Fits.table(folder, "y,x,g", 6000, i -> Fits.line(classOf(0, 0, 0), rounded(), i % 1001));
    assertThatThrownBy(() -> Fits.fit(table, "y ~ x + (1 | g)", "family=" + family))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("more than 1000 levels", reason);
  }

  /** The rarest level is so rare that the chunks miss it, and it has a column in each predictor. */
  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "ordinal", "negative-binomial zero-inflation=~g+x"})
  void aLevelThatComesLate(String family) {
    Path table =
        Fits.table(
            folder,
            "y,x,g",
            30_000,
            i ->
                Fits.line(
                    family.contains("zero")
                        ? classOf(0, 0.5)
                            * PlainPoisson.draw(
                                random, -3 * Math.log(random.nextDouble() * random.nextDouble()))
                        : classOf(0, 0.2, -0.2),
                    2000 + rounded(),
                    i / 60 == 251 ? "c" : "abde".charAt(i % 4)));
    Model whole = Fits.fit(table, "y ~ x + g", "family=" + family);
    Model chunked = Fits.fit(table, "y ~ x + g", "chunks=always sample-size=6000 family=" + family);
    assertThat(chunked.warnings()).isEmpty();
    whole
        .coefficients()
        .forEach(
            wanted ->
                assertThat(chunked.coefficient(wanted.name()).estimate())
                    .as(wanted.name())
                    .isCloseTo(wanted.estimate(), within(0.05 * wanted.standardError())));
  }

  @Test
  void thePowerAndItsFitFollowTheUnits() throws IOException {
    Path table = Path.of("src/test/resources/r/outcomes.csv");
    Model plain = Fits.fit(table, "cost ~ x", "family=tweedie weights=w");
    for (String unit : List.of("1e-9", "1e9")) {
      Model scaled =
          Fits.fit(
              table,
              "I(cost * " + unit + ") ~ x",
              "family=tweedie pilot-size=300 sample-size=700 weights=w/" + unit);
      assertThat(scaled.warnings()).isEmpty();
      assertThat(scaled.likelihood().power)
          .isCloseTo(
              plain.likelihood().power, within(0.05 * plain.likelihood().powerStandardError));
      assertThat(scaled.coefficient("x").standardError())
          .isCloseTo(plain.coefficient("x").standardError(), withinPercentage(1));
    }
  }
}
