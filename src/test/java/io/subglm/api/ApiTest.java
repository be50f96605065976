package io.subglm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.error.InputException;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library, as a caller sees it. */
class ApiTest {
  private static FittedModel saved() throws IOException {
    return FittedModel.read(Files.newInputStream(Saved.VERSION_1));
  }

  @Test
  void fitsLoadsAndPredicts(@TempDir Path folder) throws IOException {
    // Group means of 1.5 and 2.5.
    Path data = Fits.table(folder, "y,g", 40, i -> Fits.line(i % 4 + 0.5, i % 2 == 0 ? "a" : "b"));
    Configuration conf = new Configuration();
    conf.set("subglm.link", "log");
    String output = folder.resolve("model").toString();
    FittedModel model =
        Subglm.fit(
            conf,
            FitSettings.of("y ~ g")
                .input(data.toString())
                .output(output)
                .option("family", "gamma"));
    assertThat(model.converged()).isTrue();
    assertThat(model.terms()).containsExactly("(Intercept)", "gb");
    assertThat(model.estimate("gb")).isCloseTo(Math.log(2.5 / 1.5), within(1e-8));
    assertThat(Subglm.load(conf, output).predict(Map.of("g", "b")).mean())
        .isCloseTo(2.5, within(1e-8));
    assertThat(conf.get("fs.file.impl.disable.cache")).isNull();
  }

  @Test
  void updatesAModelInItsPlace(@TempDir Path folder) throws IOException {
    Path data = Fits.table(folder, "y", 10, i -> Fits.line(1 + 2 * (i % 2))).getParent();
    Configuration conf = new Configuration();
    String output = folder.resolve("model").toString();
    Subglm.fit(
        conf,
        FitSettings.of("y ~ 1").input(data.toString()).output(output).option("updatable", true));
    Files.writeString(data.resolve("more.csv"), "y\n13\n");

    assertThat(Subglm.update(conf, FitSettings.from(output)).estimate("(Intercept)"))
        .isCloseTo(3, within(1e-9));
    assertThat(Subglm.load(conf, output).estimate("(Intercept)")).isCloseTo(3, within(1e-9));
    assertThatThrownBy(() -> Subglm.update(conf, FitSettings.of("y ~ 1")))
        .hasMessage("--from is required");
  }

  /** The means are 1/4 for a and 3/4 for b. Of the 16 pairs, 9 are in order and 6 are tied. */
  @Test
  void evaluatesASavedModel(@TempDir Path folder) throws IOException {
    Path data =
        Fits.table(
            folder, "y,g", 8, i -> Fits.line((i % 4 == 0) == (i < 4) ? 1 : 0, i < 4 ? "a" : "b"));
    Path file = folder.resolve("with,comma.json");
    try (OutputStream out = Files.newOutputStream(file)) {
      Fits.fit(data, "y ~ g", "family=binomial").write(out);
    }
    Path output = folder.resolve("judged");
    ModelSettings settings =
        ModelSettings.of(file.toString()).input(data.toString()).output(output.toString());
    ModelEvaluation found = Subglm.evaluate(new Configuration(), settings);
    Saved.assertAgree(
        new double[] {
          found.rows(),
          found.actual(),
          found.expected(),
          found.deviance(),
          found.auc(),
          found.gini()
        },
        new double[] {8, 4, 4, -4 * Math.log(0.25) - 12 * Math.log(0.75), 0.75, 0.25});
    assertThat(found.converged()).isTrue();
    assertThat(output.resolve("evaluation.json")).exists();
    assertThatThrownBy(() -> Subglm.evaluate(new Configuration(), settings.set("g = 'a'")))
        .hasMessageContaining("takes no set()");
  }

  @Test
  void threadsThatShareAModelAgreeWithPredictGlm() throws IOException {
    FittedModel model = saved();
    List<Map<String, String>> rows = Saved.rows(Saved.NEW_ROWS);
    rows.forEach(row -> row.replaceAll((name, value) -> value.equals("NA") ? null : value));
    double[][] expected = {
      Saved.fromR("version-1", "link"),
      Saved.fromR("version-1", "mean"),
      Saved.fromR("version-1", "mean_se")
    };
    IntStream.range(0, 100 * rows.size())
        .parallel()
        .map(i -> i % rows.size())
        .forEach(
            i -> {
              Prediction prediction = model.predict(rows.get(i));
              Saved.assertAgree(
                  new double[] {
                    prediction.linearPredictor(), prediction.mean(), prediction.standardError()
                  },
                  new double[] {expected[0][i], expected[1][i], expected[2][i]});
            });
  }

  @Test
  void valuesMayBeTypedAndSlipsAreNamed() throws IOException {
    FittedModel model = saved();
    // The first of the new rows.
    Map<String, Object> row =
        new HashMap<>(
            Map.of("x", -0.085, "U", 1.875f, "k", 1L, "g", "a", "flag", true, "twice", 0));
    Saved.assertAgree(
        new double[] {model.predict(row).mean()},
        new double[] {Saved.fromR("version-1", "mean")[0]});
    row.put("g", "z");
    assertThatThrownBy(() -> model.predict(row))
        .isInstanceOf(InputException.class)
        .hasMessage("the row: the fit did not see the level 'z' of g");
    row.put("x", "ten");
    assertThatThrownBy(() -> model.predict(row))
        .hasMessage("the row: column 'x' holds 'ten', which is not a number");
    row.put("x", Double.NaN);
    assertThat(model.predict(row).mean()).isNaN();
    row.remove("x");
    assertThatThrownBy(() -> model.predict(row)).hasMessageContaining("has no column 'x'");
    assertThatThrownBy(() -> FitSettings.of("y ~ x").option("famly", "poisson"))
        .hasMessageContaining("did you mean family?");
  }

  @Test
  void noSignatureShowsAnInternalType() {
    for (Class<?> type :
        List.of(Subglm.class, FitSettings.class, FittedModel.class, Prediction.class)) {
      assertThat(type.getConstructors()).isEmpty();
      assertThat(List.of(type.getMethods()))
          .map(Method::toGenericString)
          .noneMatch(signature -> signature.matches(".*io\\.subglm\\.(?!api\\.).*"));
    }
  }
}
