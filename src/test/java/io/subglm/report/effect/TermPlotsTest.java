package io.subglm.report.effect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.round.FitResult;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The curves against R, and the ranges against the table's own. */
class TermPlotsTest {
  private static TermPlots plots(String formula) throws IOException {
    Settings settings = Fits.settings(Fits.TABLE, formula, "family=poisson");
    FitResult result = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    return new TermPlots(Fits.modelOf(result), result);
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
