package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Predictions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands after a fit make of smooths and random effects. */
class SmoothsCommandTest {
  private static final Path TABLE = Path.of("src/test/resources/r/smooths.csv");

  @TempDir Path folder;

  private Path fitted(String formula) throws IOException {
    return Fits.saved(folder, TABLE, formula, "family=poisson");
  }

  private static Model load(Path saved) throws IOException {
    return SavedModels.load(new Configuration(), saved.toString());
  }

  private static Object json(Outcome outcome) throws IOException {
    return Json.read(
        new ByteArrayInputStream(outcome.succeeded().out.getBytes(StandardCharsets.UTF_8)));
  }

  /** The table with one column moved by a small step. */
  private Path moved(int column, double step) throws IOException {
    List<String> lines = Files.readAllLines(TABLE);
    return Fits.table(
        folder,
        lines.get(0),
        lines.size() - 1,
        i -> {
          String[] fields = lines.get(i + 1).split(",");
          fields[column] = Double.toString(Double.parseDouble(fields[column]) + step);
          return String.join(",", fields);
        });
  }

  @Test
  void marginsAreTheSlopesOfThePredictions() throws IOException {
    Path saved =
        fitted("count ~ f + s(x, by = f) + te(log1p(z), v, k = 4) + s(hour, bs = 'cc', by = e)");
    Model model = load(saved);
    List<?> margins =
        (List<?>)
            ((Map<?, ?>)
                    json(
                        new Outcome(
                            "margins",
                            "--model",
                            saved,
                            "--input",
                            TABLE,
                            "--json",
                            "--terms",
                            "x,z,hour,v,e")))
                .get("margins");
    List<String> columns = List.of(Files.readAllLines(TABLE).get(0).split(","));
    assertThat(margins).hasSize(5);
    for (Object entry : margins) {
      Map<?, ?> margin = (Map<?, ?>) entry;
      double[] means = new double[2];
      for (int side = 0; side < 2; side++) {
        Path rows = moved(columns.indexOf(margin.get("term").toString()), (side - 0.5) * 1e-5);
        means[side] =
            Arrays.stream(Predictions.of(model, rows, Settings.empty())[0]).average().orElseThrow();
      }
      assertThat(((Number) margin.get("estimate")).doubleValue())
          .as("%s", margin)
          .isCloseTo((means[1] - means[0]) / 1e-5, within(1e-6));
    }
  }

  /** Every number has few values, so the tariff has a line for each and is exact. */
  @Test
  void aTariffGivesThePredictionsAndANewLevelTheBase() throws IOException {
    Path saved = fitted("count ~ s(hour, bs = 'cc') + te(step, w, k = 3) + (1 | h:f)");
    String csv = new Outcome("export", "--model", saved, "--format", "tariff").succeeded().out;
    Map<String, Double> relativities = new HashMap<>();
    csv.lines()
        .skip(1)
        .map(line -> line.split(","))
        .forEach(
            fields -> relativities.put(fields[0] + " " + fields[1], Double.valueOf(fields[2])));
    Path rows =
        Fits.table(
            folder,
            "hour,step,w,h,f",
            24,
            i -> Fits.line(i, 1 + i % 8, 1 + i % 3, i < 20 ? "c" : "new", "b"));
    double[] expected = Predictions.of(load(saved), rows, Settings.empty())[0];
    for (int i = 0; i < expected.length; i++) {
      double price =
          relativities.get("(base) ")
              * relativities.get("hour " + i)
              * relativities.get("step:w " + (1 + i % 8) + ":" + (1 + i % 3))
              * (i < 20 ? relativities.get("h:f c:b") : 1);
      assertThat(price).isCloseTo(expected[i], withinPercentage(1e-8));
    }
  }

  /** The intercept is not penalised, so the fitted counts add up to the observed ones. */
  @ParameterizedTest
  @ValueSource(strings = {"g", "many"})
  void evaluateAndTheReportTakeRandomEffects(String grouping) throws IOException {
    Path saved = fitted("count ~ v + s(x) + te(z, hour, k = 3) + (1 | " + grouping + ")");
    assertThat(
            new Outcome(
                    "evaluate",
                    "--model",
                    saved,
                    "--input",
                    TABLE,
                    "--output",
                    folder.resolve("check"))
                .succeeded()
                .out)
        .containsPattern(" 5492\\.00 +5492\\.00 ");
    assertThat(Files.readString(saved.resolve("report.html")))
        .contains(
            "aria-label=\"x\"",
            "aria-label=\"z:hour, relativity\"",
            "aria-label=\"" + grouping + "\"",
            "Smooth terms")
        .doesNotContain("NaN");

    new Outcome("margins", "--model", saved, "--input", TABLE).refused("random effects");
  }

  @Test
  void aDamagedBasisIsRefused() throws IOException {
    Path file = fitted("count ~ s(x)").resolve("model.json");
    Files.writeString(file, Files.readString(file).replaceFirst("(\"slopes\" : \\[)[^,]*,", "$1"));
    new Outcome("summary", "--model", file).refused("damaged", "the basis of s(x) is incomplete");
  }
}
