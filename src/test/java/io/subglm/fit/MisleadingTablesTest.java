package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The promise of exit code 0, on tables that mislead a sample. Each is set against the fit to all
 * its rows, which {@link AgreementWithRTest} holds to R's.
 */
@Tag("large")
class MisleadingTablesTest {
  private static final int ROWS = 60_000;
  private static final int SEEDS = 5;

  @TempDir Path folder;

  private final Random random = new Random(1);

  private double student(double degrees) {
    return new TDistribution(null, degrees).inverseCumulativeProbability(random.nextDouble());
  }

  private int poisson(double mean) {
    int count = 0;
    for (double time = -Math.log(random.nextDouble());
        time < mean;
        time -= Math.log(random.nextDouble())) {
      count++;
    }
    return count;
  }

  private void assertPromise(Path input, String formula, String options) throws IOException {
    Settings settings = Fits.settings(input, formula, options);
    MemoryTable table = MemoryTable.read(new Configuration(), settings, warning -> {});
    Model whole = Fits.modelOf(table.fit(settings.with(Option.SAMPLE_SIZE, ROWS)));
    assertThat(whole.warnings()).isEmpty();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Model model =
          Fits.modelOf(
              table.fit(
                  settings
                      .with(Option.PILOT_SIZE, 1000)
                      .with(Option.SAMPLE_SIZE, 4000)
                      .with(Option.SEED, seed)));
      assertThat(model.warnings()).isEmpty();
      assertThat(model.rows().sampled()).isLessThan(ROWS / 5);
      for (Coefficient wanted : whole.coefficients()) {
        Coefficient found = model.coefficient(wanted.name());
        assertThat(found.estimate())
            .as("%s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.estimate(), within(0.05 * wanted.standardError()));
        assertThat(found.standardError())
            .as("%s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.standardError(), withinPercentage(1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"se=robust", "se=model", "se=robust blocks=3"})
  void heavyTailedNoiseAndASkewedFactor(String options) throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,x,g",
            ROWS,
            i -> {
              int level = (int) Math.min(49, -7 * Math.log(random.nextDouble()));
              double x = random.nextGaussian();
              return Fits.line(x + level % 3 + student(2.5), x, "g" + level);
            });
    assertPromise(table, "y ~ x + g", options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"family=binomial", "family=binomial link=probit se=robust"})
  void heavyTailedCovariates(String options) throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,x,z",
            ROWS,
            i -> {
              double x = student(1.5);
              double z = Math.exp(1.5 * random.nextGaussian());
              return Fits.line(0.3 * x + 0.02 * z - 1 > random.nextGaussian() ? 1 : 0, x, z);
            });
    assertPromise(table, "y ~ x + z", options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"family=quasipoisson", "family=poisson se=robust"})
  void aFewHugeWeights(String options) throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,x,w",
            ROWS,
            i -> {
              double x = random.nextGaussian();
              return Fits.line(poisson(Math.exp(0.5 * x)), x, i % 9000 == 4500 ? 20_000 : 1);
            });
    assertPromise(table, "y ~ x", "weights=w " + options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"family=poisson", "family=poisson se=robust"})
  void rareDummiesThatComeLate(String options) throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,x,a,b",
            ROWS,
            i -> {
              double x = random.nextGaussian();
              int first = i >= ROWS - 12 ? 1 : 0;
              int second = i >= ROWS - 400 && i % 10 == 0 ? 1 : 0;
              return Fits.line(poisson(Math.exp(0.3 * x + 2 * first - second)), x, first, second);
            });
    assertPromise(table, "y ~ x + a + b", options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"family=gamma link=log", "family=gaussian se=robust"})
  void columnsThatDifferInTenRows(String options) throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,a,b",
            ROWS,
            i -> {
              double first = random.nextGaussian();
              double second = first + (i % 6000 == 77 ? 0.5 : 0);
              return Fits.line(
                  -Math.log(random.nextDouble()) * Math.exp(3 * second - 2.8 * first),
                  first,
                  second);
            });
    assertPromise(table, "y ~ a + b", options);
  }
}
