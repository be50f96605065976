package io.subglm.fit;

import static io.subglm.fit.HardSmoothsTest.SEED;
import static io.subglm.fit.HardSmoothsTest.TABLE;
import static io.subglm.fit.HardSmoothsTest.assertSameCurve;
import static io.subglm.fit.HardSmoothsTest.converged;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.PlainPoisson;
import io.subglm.testing.Predictions;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are made to strain random effects. */
class HardRandomEffectsTest {
  @TempDir Path folder;

  /**
   * The levels of the last rows are so rare that chunks miss them. With 1,100 they are too many to
   * be columns.
   */
  @ParameterizedTest
  @ValueSource(ints = {5, 1100})
  @Tag("slow")
  void randomLevelsThatTheChunksMissAreFitted(int rare) {
    Random random = new Random(SEED);
    Path table =
        Fits.table(
            folder,
            "y,x,g",
            40_000,
            i ->
                Fits.line(
                    PlainPoisson.draw(random, 1 + i % 20 / 10.0),
                    i % 7,
                    i < 40_000 - rare ? i % 20 : i));
    Model exact =
        converged(table, "y ~ s(x, k = 4) + (1 | g)", "family=poisson chunks=never tolerance=1e-5");
    Model model =
        converged(
            table,
            "y ~ s(x, k = 4) + (1 | g)",
            "family=poisson chunks=always pilot-size=1000 sample-size=4000 seed=" + SEED);
    assertThat(model.groups().random).containsEntry("g", 20L + rare);
    assertSameCurve(model, exact, table);
  }

  @Test
  void variancesThatTheRowsCannotShowAreNotPromised() {
    Random random = new Random(SEED);
    Path table =
        Fits.table(
            folder,
            "y,huge,row,g",
            600,
            i ->
                Fits.line(
                    random.nextGaussian(),
                    1e6 * Math.sin(i % 20) + random.nextGaussian(),
                    i,
                    i % 20));
    assertThat(Fits.fit(table, "y ~ (1 | row)", "").warnings().get(0))
        .contains("a level for each row");
    Model model = Fits.fit(table, "huge ~ (1 | g)", "");
    assertThat(model.converged()).isFalse();
  }

  @Test
  void aCovarianceThatIsTooLargeToSaveGivesNoErrors() {
    Model model = converged(TABLE, "y ~ (1 | many) + (1 | round(x * 600))", "");
    assertThatThrownBy(() -> Predictions.links(model, TABLE))
        .hasMessageContaining("too large to save");
  }

  @Test
  void fewBinaryRowsALevelGetAWarning() {
    assertThat(converged(TABLE, "yes ~ x + (1 | many)", "family=binomial").warnings())
        .anyMatch(warning -> warning.contains("understates"));
  }

  /** In a balanced one-way layout REML gives the estimates of the analysis of variance. */
  @ParameterizedTest
  @ValueSource(ints = {30, 1500})
  void credibilityIsBuhlmanns(int levels) throws IOException {
    Random random = new Random(SEED);
    double[] y =
        IntStream.range(0, 4 * levels)
            .mapToDouble(i -> 3 * Math.sin(i / 4) + random.nextGaussian())
            .toArray();
    double mean = Arrays.stream(y).average().orElseThrow();
    double[] means =
        IntStream.range(0, levels)
            .mapToDouble(l -> Arrays.stream(y, 4 * l, 4 * l + 4).sum() / 4)
            .toArray();
    double within =
        IntStream.range(0, y.length).mapToDouble(i -> Math.pow(y[i] - means[i / 4], 2)).sum()
            / (3 * levels);
    double between =
        Arrays.stream(means).map(one -> Math.pow(one - mean, 2)).sum() / (levels - 1) - within / 4;
    double credibility = 4 / (4 + within / between);
    Path saved =
        Fits.saved(
            folder,
            Fits.table(folder, "y,g", y.length, i -> Fits.line(y[i], i / 4)),
            "y ~ (1 | g)",
            "");
    List<Map<String, String>> rows = Saved.rows(saved.resolve("effects.csv"));
    assertThat(Saved.numbers(rows, "level"))
        .containsExactly(IntStream.range(0, levels).asDoubleStream().toArray());
    for (int l = 0; l < levels; l++) {
      assertThat(Saved.numbers(rows.subList(l, l + 1), "credibility")[0])
          .isCloseTo(credibility, within(1e-6));
      assertThat(Saved.numbers(rows.subList(l, l + 1), "effect")[0])
          .isCloseTo(credibility * (means[l] - mean), within(1e-5));
    }
    // The error of the common mean adds to that of a level's own.
    assertThat(Saved.numbers(rows, "std_error")[0])
        .isCloseTo(Math.sqrt(between * (1 - credibility + credibility / levels)), within(1e-5));
    // A level's mean, and that of a new level.
    Model model = SavedModels.load(new Configuration(), saved.toString());
    assertThat(Predictions.links(model, Fits.table(folder, "g", 2, i -> Fits.line(-i)))[1])
        .containsExactly(
            new double[] {
              Math.sqrt(within / 4 * (credibility + (1 - credibility) / levels)),
              Math.sqrt(between + (between + within / 4) / levels)
            },
            within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"(1 | g)", "(1 | many)", "factor(step)"})
  void aLevelWithoutEventsIsHeldBack(String term) {
    Path table =
        Fits.table(
            folder,
            "y,g,many,step",
            4800,
            i -> Fits.line(i % 6 == 2 ? 0 : 1 + i % 7 % 3, i % 6, i % 1200, i % 6));
    Model model =
        converged(
            table,
            "y ~ " + term,
            "family=poisson" + (term.contains("|") ? "" : " increasing=step"));
    assertThat(Predictions.links(model, table)[0][2]).isBetween(-12.0, 0.5);
  }
}
