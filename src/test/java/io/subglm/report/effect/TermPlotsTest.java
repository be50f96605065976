package io.subglm.report.effect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.family.Link;
import io.subglm.fit.round.FitResult;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The curves against R, and the ranges against the table's own. */
class TermPlotsTest {
  private static TermPlots plots(String formula) throws IOException {
    Settings settings = Fits.settings(Fits.TABLE, formula, "family=poisson");
    FitResult result = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    return new TermPlots(Fits.modelOf(result), result);
  }

  /** All six rows are in the sample, so its exposures are the table's. */
  @Test
  void anIndicatorIsTwoPointsOverItsExposures(@TempDir Path folder) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("t.csv"),
            "y,flag,x,e\n1,0,0,1\n2,0,1,2\n4,0,0.5,3\n3,1,0,1\n5,1,1,0.5\n2,1,0.5,0.5\n");
    Settings settings = Fits.settings(table, "y ~ flag + x + offset(log(e))", "family=poisson");
    FitResult result = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    TermPlots plots = new TermPlots(Fits.modelOf(result), result);
    Effect flag = plots.effects().get(0);
    assertThat(plots.estimateAt(flag, 0)).containsOnly(0);
    assertThat(plots.estimateAt(flag, 1)[0]).isEqualTo(Fits.modelOf(result).beta()[1]);
    assertThat(plots.estimateAt(plots.effects().get(1), 0.5)[0]).isCloseTo(0, within(1e-12));
    SampledExposure exposure = new SampledExposure(result, Link.LOG);
    assertThat(exposure.ofLevels(flag, List.of(new double[] {0}, new double[] {1})))
        .containsExactly(new double[] {6, 2}, within(1e-9));
    double[] near =
        exposure.nearest(
            plots.effects().get(1),
            List.of(new double[] {0}, new double[] {0.4}, new double[] {1}));
    assertThat(near[1] / Arrays.stream(near).sum()).isCloseTo(3.5 / 8, within(1e-3));
  }

  @Test
  void aCurveIsThatOfTermplot() throws IOException {
    // R: predict(glm(count ~ ns(x, 3) + log(u) + g, poisson, table), data.frame(x = 1, u = 2, g =
    // "a"),
    //   type = "terms", se.fit = TRUE)
    double[][] fromR = {{0.3138728106, 0.0465168467}, {0.8163715252, 0.0587513796}};
    TermPlots plots = plots("count ~ ns(x, 3) + log(u) + g");
    for (int term = 0; term < fromR.length; term++) {
      double margin = 1.959963984540054 * fromR[term][1];
      assertThat(plots.estimateAt(plots.effects().get(term), term + 1))
          .containsExactly(
              new double[] {fromR[term][0], fromR[term][0] - margin, fromR[term][0] + margin},
              within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "log(u); u",
        "x + I(x^2); x",
        "poly(u, 3); u",
        "scale(stamp); stamp",
        "g + g:I(3 - sqrt(u)); u",
        "bs(log(u), 4); u",
        "rate; rate"
      })
  void aCurveSpansItsColumn(String terms, String column) throws IOException {
    DoubleSummaryStatistics values =
        Arrays.stream(Saved.numbers(Saved.rows(Fits.TABLE), column)).summaryStatistics();
    TermPlots plots = plots("count ~ " + terms);
    Dimension number =
        plots.effects().stream()
            .flatMap(effect -> effect.dimensions.stream())
            .filter(one -> !one.isFactor())
            .findFirst()
            .orElseThrow();
    assertThat(number.name).isEqualTo(column);
    assertThat(plots.grid(number, 2))
        .containsExactly(
            new double[] {values.getMin(), values.getMax()},
            within(1e-6 * (values.getMax() - values.getMin())));
  }
}
