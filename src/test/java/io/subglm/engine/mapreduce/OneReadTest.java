package io.subglm.engine.mapreduce;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.PlainPoisson;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chain of jobs where the pilot and the warm-up read only chunks. */
class OneReadTest extends LocalFits {
  private static final int ROWS = 60_000;
  private static final String CHUNKED = "overwrite=true chunks=always sample-size=8000 ";

  private List<String> lines;

  @BeforeEach
  void makeLargerTable() throws IOException {
    table = SameFit.counts(folder, ROWS);
    lines = new ArrayList<>(Files.readAllLines(table));
  }

  private double reads() throws IOException {
    Matcher field =
        Pattern.compile("\"reads\" : ([\\d.]+)")
            .matcher(Files.readString(output.resolve("model.json")));
    assertThat(field.find()).isTrue();
    return Double.parseDouble(field.group(1));
  }

  @Test
  void aLateLevelCostsNoReadWhateverTheSplits() throws IOException {
    lines.addAll(30_000, List.of("1,0.5,0.1,bb", "0,0.2,0.3,bb", "3,0.1,0.2,bb"));
    Files.write(table, lines);
    Model whole = fit(CHUNKED + "split-size=1e9 keep-sample=true");
    assertThat(said).anyMatch(line -> line.startsWith("warm-up: done"));
    assertThat(whole.rows().read()).isEqualTo(ROWS + 3);
    assertThat(whole.coefficient("gbb").estimate()).isFinite();
    // The pilot reads a 24th, the warm-up at most a quarter, and --keep-sample all.
    assertThat(reads() - 1 - whole.rounds()).isBetween(0.05, 0.35);
    assertThat(Files.readAllLines(output.resolve("sample.csv")))
        .hasSize(1 + (int) whole.rows().sampled())
        .filteredOn(line -> line.contains("bb"))
        .hasSize(3);
    SameFit.assertSame(fit(CHUNKED + "split-size=250001 fan-in=3"), whole);
  }

  @Test
  void theSeparateStepsAndAResumedFitGiveTheSame() throws IOException {
    Model whole = fit(CHUNKED);
    double reads = reads();
    crashAfter("warm-up", CHUNKED);
    SameFit.assertSame(fit(CHUNKED), whole);
    Chain.pilot(CONF, settings(CHUNKED), said::add);
    Optional<Model> stepwise = Optional.empty();
    for (int round = 0; round < whole.rounds(); round++) {
      Chain.subsample(CONF, settings(CHUNKED), said::add);
      stepwise = Chain.combine(CONF, settings(CHUNKED), said::add).map(Model.class::cast);
    }
    SameFit.assertSame(stepwise.orElseThrow(), whole);
    assertThat(reads()).isEqualTo(reads);
  }

  @Test
  void aFileThatCannotSeekConvertsOnlyItsChunks() throws IOException {
    table = table.resolveSibling("table.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(table))) {
      out.write(String.join("\r\n", lines).getBytes(UTF_8));
    }
    Model model = fit(CHUNKED + "family=gaussian");
    assertThat(model.rows().used()).isEqualTo(ROWS);
    assertThat(reads()).isCloseTo(1 + 1.0 / 24, within(0.005));
  }

  @Test
  void aMalformedRowInNoChunkIsFound() throws IOException {
    lines.add(30_000, "1,oops,0.1,a");
    Files.write(table, lines);
    assertRefused(() -> fit(CHUNKED), "line 30001", "oops");
    assertThat(fit(CHUNKED + "max-bad-rows=1").rows().malformed()).isEqualTo(1);
  }

  @Test
  void aSmallTableKeepsItsThreeJobs() throws IOException {
    Model model = fit("");
    assertThat(said).filteredOn(line -> line.contains(": done")).hasSize(1 + 2 * model.rounds());
    assertThat(reads()).isEqualTo(1 + model.rounds());
  }

  /**
   * Each x has two rows. The greatest has one, which is not usable where its response is missing.
   */
  @ParameterizedTest
  @CsvSource({"1, 1", "NA, 2"})
  void aSurveyOfASmoothsColumnIsAGuessThatTheRoundChecks(String response, int pilots)
      throws IOException {
    Random random = new Random(1);
    table =
        Fits.table(
            folder,
            "y,x,g",
            20_000,
            i ->
                i == 9_999
                    ? Fits.line(response, 2, "a")
                    : Fits.line(
                        PlainPoisson.draw(random, 1 + i % 10_000 / 1e4),
                        i % 10_000 / 1e4,
                        i % 2 == 0 ? "a" : "b"));
    Settings smooth = settings(CHUNKED).with(Option.FORMULA, "y ~ g + s(x, bs = 'cr')");
    Model chunked = Chain.fit(CONF, smooth, said::add);
    assertThat(said).filteredOn(line -> line.startsWith("survey: done")).hasSize(1);
    assertThat(said).filteredOn(line -> line.startsWith("pilot: done")).hasSize(pilots);
    Model whole = Fits.fit(table, "y ~ g + s(x, bs = 'cr')", "family=poisson");
    for (Coefficient expected : whole.coefficients()) {
      assertThat(chunked.coefficient(expected.name()).estimate())
          .isCloseTo(expected.estimate(), within(0.05 * expected.standardError()));
    }
  }
}
