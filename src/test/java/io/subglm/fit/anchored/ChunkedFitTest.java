package io.subglm.fit.anchored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.io.Written;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The promise of exit code 0 where the pilot reads only chunks. Each fit is set against the fit to
 * all rows with a whole pilot. For the long run, set the system property subglm.seeds to 100.
 */
class ChunkedFitTest {
  private static final int ROWS = 40_000;
  private static final int SEEDS = Integer.getInteger("subglm.seeds", 2);
  private static final String HEADER = "y,x,day,g,two";

  @TempDir Path folder;
  private final Random random = new Random(1);

  /** Counts that drift with the day in a way that the model lacks, and levels of skewed sizes. */
  private List<Object[]> rows() {
    List<Object[]> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      int level = (int) Math.min(11, -2 * Math.log(random.nextDouble()));
      int day = 19_000 + random.nextInt(365);
      double x = Math.rint(1000 * random.nextGaussian()) / 1000;
      double mean = Math.exp(0.4 * x + 0.2 * (level % 3) + 0.5 * Math.sin(day / 20.0));
      int count = (int) (-Math.log(random.nextDouble()) * mean);
      rows.add(
          new Object[] {count, x, day, "g" + (char) ('a' + 2 * level), i % 2 == 0 ? "m" : "n"});
    }
    return rows;
  }

  private Path write(List<Object[]> rows) {
    return Fits.table(folder, HEADER, rows.size(), i -> Fits.line(rows.get(i)));
  }

  /** Twelve neighbouring rows get this value in a column, and counts of 0 to 3. */
  private Path withSpot(int column, Object value) {
    List<Object[]> rows = rows();
    for (int i = 0; i < 12; i++) {
      rows.get(23_456 + i)[column] = value;
      rows.get(23_456 + i)[0] = i % 4;
    }
    return write(rows);
  }

  /** Returns the last chunked fit. */
  private Model assertPromise(Path input, String formula, String options) throws IOException {
    Settings settings = Fits.settings(input, formula, options);
    MemoryTable table = MemoryTable.read(new Configuration(), settings, warning -> {});
    Model whole = Fits.modelOf(table.fit(settings.with(Option.SAMPLE_SIZE, ROWS)));
    Model model = whole;
    for (int seed = 1; seed <= SEEDS; seed++) {
      model =
          Fits.modelOf(
              table.fit(
                  settings
                      .with(Option.CHUNKS, "always")
                      .with(Option.SAMPLE_SIZE, 5000)
                      .with(Option.SEED, seed)));
      assertThat(model.warnings()).as("seed %d", seed).isEqualTo(whole.warnings());
      assertThat(model.rows().used()).isEqualTo(whole.rows().used());
      assertThat(model.rows().read()).isEqualTo(ROWS);
      assertThat(model.coefficients().stream().map(Coefficient::name))
          .containsExactlyElementsOf(
              whole.coefficients().stream().map(Coefficient::name).collect(Collectors.toList()));
      for (Coefficient wanted : whole.converged() ? whole.coefficients() : List.<Coefficient>of()) {
        Coefficient found = model.coefficient(wanted.name());
        assertThat(found.estimate())
            .as("%s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.estimate(), within(0.05 * wanted.standardError()));
        assertThat(found.standardError())
            .as("error of %s, seed %d", wanted.name(), seed)
            .isCloseTo(wanted.standardError(), withinPercentage(1));
      }
      if (options.contains("negative-binomial")) {
        // The deviance moves with θ to first order. Only the likelihood is flat at the estimate.
        assertThat(model.likelihood().theta)
            .isCloseTo(
                whole.likelihood().theta, within(0.05 * whole.likelihood().thetaStandardError));
        assertThat(model.likelihood().aic)
            .isCloseTo(whole.likelihood().aic, withinPercentage(0.01));
      } else {
        assertThat(model.deviance()).isCloseTo(whole.deviance(), withinPercentage(0.01));
        assertThat(model.nullDeviance()).isCloseTo(whole.nullDeviance(), withinPercentage(0.01));
      }
    }
    return model;
  }

  @ParameterizedTest
  @CsvSource({
    "0, y, family=quasipoisson",
    "0, I(y > 0), family=binomial",
    "3, y, family=poisson",
    "3, I(y > 2), family=binomial se=robust",
    "2, y, family=poisson se=robust",
    "2, I(y + 1), family=gamma link=log"
  })
  @Tag("large")
  void sortedByResponseLevelOrDate(int column, String response, String options) throws IOException {
    List<Object[]> rows = rows();
    rows.sort(Comparator.comparing(row -> String.format("%9s", row[column])));
    Path parquet =
        Written.parquet(
            folder.resolve("sorted.parquet"),
            "required int32 y; required double x; required int32 day; required binary g (STRING);",
            ROWS,
            (row, i) ->
                row.append("y", (int) rows.get(i)[0])
                    .append("x", (double) rows.get(i)[1])
                    .append("day", (int) rows.get(i)[2])
                    .append("g", (String) rows.get(i)[3]));
    for (Path table : List.of(write(rows), parquet)) {
      assertThat(assertPromise(table, response + " ~ x + day + g", options).converged()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "y ~ x + g, family=poisson",
    "y ~ g * day + I(day^2) - 1, family=poisson se=robust",
    "y ~ x + g * two, family=negative-binomial",
    "y ~ bs(x) + g, family=quasipoisson blocks=3",
    "y ~ x + g, family=poisson ridge=50",
    "y ~ g + x, family=gaussian",
    "'y ~ x + relevel(factor(g), \"gb\")', family=poisson"
  })
  @Tag("large")
  void aLevelInOneSpot(String formula, String options) throws IOException {
    assertPromise(withSpot(3, "gb"), formula, options);
  }

  @Test
  @Tag("large")
  void aReferenceLevelInOneSpot() throws IOException {
    assertPromise(withSpot(3, "a"), "y ~ x + g", "family=poisson");
  }

  @Test
  void aThirdLevelInOneSpot() throws IOException {
    assertPromise(withSpot(4, "o"), "y ~ x + two", "family=poisson");
  }

  @Test
  @Tag("large")
  void aResponseWithAThirdValueInOneSpot() throws IOException {
    Model model = assertPromise(withSpot(4, "a"), "two ~ x", "family=binomial");
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("'a' is failure"));
  }

  @Test
  @Tag("large")
  void outliersInOneSpot() throws IOException {
    assertPromise(withSpot(1, 25), "y ~ x + g", "family=quasipoisson");
  }

  @Test
  @Tag("large")
  void aLateLevelWithoutEventsIsSeparation() throws IOException {
    Model model = assertPromise(withSpot(3, "gb"), "I(y > 3) ~ x + g", "family=binomial");
    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0)).contains("g gb (always 0)");
  }

  @Test
  void aLevelWhoseOnlyEventLiesInNoChunkIsNotSeparation() throws IOException {
    List<Object[]> rows = rows();
    for (int i = 0; i < ROWS; i += 50) {
      rows.get(i)[3] = "gb";
      rows.get(i)[0] = i == 20_000 ? 1 : 0;
    }
    assertThat(assertPromise(write(rows), "y ~ x + g", "family=poisson").converged()).isTrue();
  }

  @Test
  void aSubsetThatNoChunkMeets() throws IOException {
    assertPromise(withSpot(3, "gb"), "y ~ x", "family=poisson subset=g%in%'gb'");
  }

  @Test
  void leastSquaresIsExactAfterOneRound() throws IOException {
    Path input = withSpot(1, 1000);
    Model whole = Fits.fit(input, "y ~ x + day + g", "sample-size=" + ROWS);
    Model model =
        Fits.fit(input, "y ~ x + day + g", "chunks=always pilot-size=100 sample-size=200");
    assertThat(model.rounds()).isEqualTo(1);
    assertThat(model.dispersion()).isCloseTo(whole.dispersion(), withinPercentage(1e-8));
    for (Coefficient wanted : whole.coefficients()) {
      assertThat(model.coefficient(wanted.name()).estimate())
          .isCloseTo(wanted.estimate(), within(1e-7 * wanted.standardError()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"method=paper", "method=weighted", "cap=exact"})
  void whatNeedsAWholePilotRefusesChunks(String options) {
    assertThatThrownBy(() -> Fits.fit(Fits.TABLE, "y ~ x", "chunks=always " + options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--chunks always needs --method anchored");
  }
}
