package io.subglm.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.settings.Settings;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Predictions in memory. Expected values are R's predict.glm, or arithmetic that is shown. */
class PredictorTest {
  private static final Configuration CONF = new Configuration();

  @TempDir Path folder;

  private PredictionSummary summary;

  /** The input must fit in one batch. */
  private double[][] predict(Model model, Path input, String options) throws IOException {
    Settings settings =
        Fits.settings(input, model.formula(), options).over(model.readingDefaults());
    Table table = Table.open(CONF, settings, List.of());
    PredictionPlan plan = new PredictionPlan(model, settings, table::has);
    RowBatch batch = new RowBatch(plan.columns());
    try (RowSource rows = table.rows(CONF, plan.columns())) {
      assertThat(rows.next(batch)).isTrue();
      Predictor predictor = new Predictor(plan);
      double[][] outputs = predictor.predict(batch);
      summary = new PredictionSummary(model, plan, false);
      summary.accept(predictor.tally());
      return Arrays.stream(outputs)
          .map(output -> Arrays.copyOf(output, batch.size()))
          .toArray(double[][]::new);
    }
  }

  private Path table(String header, String... lines) {
    return Fits.table(folder, header, lines.length, i -> lines[i]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"version-1", "gamma", "binomial"})
  void agreesWithPredictGlm(String name) throws IOException {
    for (String scale : List.of("mean", "link")) {
      double[][] outputs =
          predict(
              Saved.model(name),
              Saved.NEW_ROWS,
              "se-fit=true interval=0.9" + (scale.equals("link") ? " type=link" : ""));
      List<String> suffixes = List.of("", "_se", "_lower", "_upper");
      for (int k = 0; k < suffixes.size(); k++) {
        Saved.assertAgree(outputs[k], Saved.fromR(name, scale + suffixes.get(k)));
      }
      double[] deviances =
          Arrays.stream(Saved.fromR(name, "deviance")).filter(Double::isFinite).toArray();
      assertThat(summary.rowsScored()).isEqualTo(deviances.length);
      assertThat(summary.deviance())
          .isCloseTo(Arrays.stream(deviances).sum(), withinPercentage(1e-7));
    }
  }

  @Test
  void anUnseenLevelIsAnErrorOrEmptyOrTheReference() throws IOException {
    // Without an intercept the reference level has a column, and so is not just a row of zeros.
    Model model = Fits.fit(table("y,g", "1,a", "3,a", "7,b", "9,b"), "y ~ 0 + g", "");
    Path input = table("g,other", "b,1", "B,1");
    assertThatThrownBy(() -> predict(model, input, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 3", "level 'B' of g, only 'b'", "--unseen");
    Saved.assertAgree(predict(model, input, "unseen=empty")[0], new double[] {8, Double.NaN});
    Saved.assertAgree(predict(model, input, "unseen=reference")[0], new double[] {8, 2});
    assertThat(summary.warnings())
        .singleElement()
        .asString()
        .startsWith("1 row has the reference level");
    assertThat(summary.deviance()).isNaN();
  }

  @Test
  void aLevelMatchesInEitherUnicodeForm() throws IOException {
    Model model = Fits.fit(table("y,g", "1,\u00fc", "3,\u00fc", "7,o\u0308"), "y ~ g", "");
    Saved.assertAgree(
        predict(model, table("g,other", "u\u0308,1", "\u00f6,1"), "")[0], new double[] {2, 7});
  }

  @Test
  void aDotMeansTheColumnsOfTheFitInTheirOrder() throws IOException {
    // y = 1 + 2 a + 3 b + 4 log(b), and the formula names b before the dot does.
    Path data =
        Fits.table(
            folder,
            "id,a,b,y",
            20,
            i ->
                Fits.line(
                    "r" + i, i % 3, i + 1, 1 + 2 * (i % 3) + 3 * (i + 1) + 4 * Math.log(i + 1)));
    Model model = Fits.fit(data, "y ~ log(b) + . - id", "");
    Saved.assertAgree(predict(model, table("b,extra,a", "1,9,10"), "")[0], new double[] {24});
  }

  @Test
  void codesKeepTheFitsTypeAndMissingWords() throws IOException {
    Model model =
        Fits.fit(
            table("y,code,x", "1,01,0", "2,01,1", "5,A1,0", "6,A1,1", "7,A1,-999"),
            "y ~ factor(code) + x",
            "na=-999");
    Saved.assertAgree(
        predict(model, table("code,x", "01,2", "01,-999"), "")[0], new double[] {3, Double.NaN});
  }

  @Test
  void aSeparatedLevelLeavesTheOthersTheirMeans() throws IOException {
    Model model =
        Fits.fit(table("y,g", "0,a", "0,a", "1,b", "3,b", "4,c", "6,c"), "y ~ g", "family=poisson");
    double[][] outputs = predict(model, table("g,other", "a,1", "b,1", "c,1"), "se-fit=true");
    assertThat(outputs[0]).containsExactly(new double[] {0, 2, 5}, within(1e-4));
    assertThat(outputs[1][0]).isNaN();
    assertThat(summary.warnings().get(0)).startsWith("The model did not converge. Separation");
  }

  @Test
  void anIntervalThatReachesThePoleIsUnbounded() throws IOException {
    Model model = Fits.fit(table("y,g", "1,a", "9,a"), "y ~ 1", "family=gamma");
    double[][] outputs = predict(model, table("g,other", "a,1"), "interval=0.95");
    // η = 1/5 and φ = 32/25, so se(η) = 0.16; R's qt(0.975, 1) is 12.7062047361747.
    assertThat(outputs[1][0]).isCloseTo(1 / (0.2 + 0.16 * 12.7062047361747), within(1e-7));
    assertThat(outputs[2][0]).isEqualTo(Double.POSITIVE_INFINITY);
  }

  @Test
  void anErrorThatRoundingSwampsIsWithheld() throws IOException {
    Path data = Fits.table(folder, "t,y", 100, i -> Fits.line(1_700_000_000L + i, i + i % 3));
    double[][] outputs = predict(Fits.fit(data, "y ~ t", ""), data, "se-fit=true");
    assertThat(outputs[0][50]).isCloseTo(51, within(0.1));
    assertThat(outputs[1][50]).isNaN();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("no standard error"));
  }

  @Test
  void aResponseOutsideTheFamilyCostsOnlyTheDeviance() throws IOException {
    Model model = Fits.fit(table("y,g", "1,a", "3,a"), "y ~ 1", "family=poisson");
    Saved.assertAgree(predict(model, table("y,g", "-1,a", "0,a"), "")[0], new double[] {2, 2});
    assertThat(summary.deviance()).isCloseTo(2 * 2, within(1e-8));
    assertThat(summary.warnings()).singleElement().asString().startsWith("1 row has no part");
  }
}
