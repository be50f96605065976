package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.subglm.api.Prediction;
import io.subglm.api.Subglm;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.FromR;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Models of classes and of zeros from the command line, with the other features and commands. */
class OutcomesCommandTest {
  private static final Path TABLE = Path.of("src/test/resources/r/outcomes.csv");

  /**
   * The model is saturated, so a level's probabilities are its shares: a has 1:2:1, and b 3:1:4.
   */
  private static final String SHARES =
      "y,g,n\nlow,a,1\n\"mid, or <so>\",a,2\ntop,a,1\nlow,b,3\n\"mid, or <so>\",b,1\ntop,b,4\n";

  @TempDir Path folder;

  private static Outcome run(String command, Path input, Path output, Object... more) {
    return new Outcome(
        Stream.concat(
                Stream.of(command, "--input", input, "--output", output, "--overwrite"),
                Arrays.stream(more))
            .toArray());
  }

  private static Model load(Path model) throws IOException {
    return SavedModels.load(new Configuration(), model.toString());
  }

  private static JsonNode json(Outcome outcome) throws IOException {
    return new ObjectMapper().readTree(outcome.succeeded().out);
  }

  private List<String> predict(Path model, Path input, Object... more) throws IOException {
    Path output = folder.resolve("predicted");
    run(
            "predict",
            input,
            output,
            Stream.concat(Stream.of("--model", model), Arrays.stream(more)).toArray())
        .succeeded();
    return Files.readAllLines(output.resolve("part-00000.csv"));
  }

  private static double[] lastNumbers(String line, int count) {
    String[] fields = line.split(",", -1);
    return Arrays.stream(fields, fields.length - count, fields.length)
        .mapToDouble(field -> field.isEmpty() ? Double.NaN : Double.parseDouble(field))
        .toArray();
  }

  @Test
  void aSaturatedModelGivesItsSharesEverywhere() throws IOException {
    Path table = Files.writeString(folder.resolve("shares.csv"), SHARES);
    Path model = folder.resolve("model");
    run("fit", table, model, "--formula", "y ~ g", "--family", "multinomial", "--weights", "n")
        .succeeded();
    assertThat(Files.readString(model.resolve("report.html")))
        .contains("Terms for top against low")
        .doesNotContain("<so>");

    List<String> lines = predict(model, table, "--se-fit");
    assertThat(lines.get(0))
        .startsWith(
            "prediction,prediction_low,\"prediction_mid, or <so>\",prediction_top,std_error_low");
    assertThat(lines.get(1)).startsWith("\"mid, or <so>\",");
    assertThat(lastNumbers(lines.get(1), 6))
        .containsExactly(
            new double[] {0.25, 0.5, 0.25, Math.sqrt(3) / 8, 0.25, Math.sqrt(3) / 8}, within(1e-9));
    run("predict", table, folder.resolve("parquet"), "--model", model, "--output-format", "parquet")
        .succeeded();
    assertThat(new Outcome("describe", "--input", folder.resolve("parquet")).succeeded().out)
        .contains("mid, or <so>");
    run("predict", table, folder.resolve("no"), "--model", model, "--type", "zero")
        .refused("--zero-inflation or --hurdle");

    JsonNode verdict =
        json(run("evaluate", table, folder.resolve("judged"), "--model", model, "--json"))
            .get("models")
            .get(0);
    double logLoss =
        -(2 * Math.log(0.25) + 6 * Math.log(0.5) + 3 * Math.log(0.375) + Math.log(0.125)) / 12;
    assertThat(verdict.get("log_loss").asDouble()).isCloseTo(logLoss, within(1e-9));
    assertThat(verdict.get("accuracy").asDouble()).isEqualTo(0.5);
    assertThat(verdict.get("in_sample").asBoolean()).isTrue();
    assertThat(new ObjectMapper().treeToValue(verdict.get("confusion"), double[][].class))
        .isDeepEqualTo(new double[][] {{0, 1, 3}, {0, 2, 1}, {0, 1, 4}});
    assertThat(verdict.get("classes").get(2).get("expected").asDouble()).isCloseTo(5, within(1e-8));

    JsonNode margin =
        json(new Outcome("margins", "--model", model, "--input", table, "--json"))
            .get("margins")
            .get(2);
    assertThat(margin.get("class").asText()).isEqualTo("top");
    assertThat(margin.get("estimate").asDouble()).isCloseTo(0.25, within(1e-9));
    assertThat(margin.get("std_error").asDouble())
        .isCloseTo(Math.sqrt(3 / 64.0 + 1 / 32.0), within(1e-9));

    new Outcome("export", "--model", model, "--format", "tariff").refused("no tariff");
    new Outcome(
            "product",
            "--model",
            model,
            "--model",
            model,
            "--response",
            "n",
            "--output",
            folder.resolve("no"))
        .refused("--family multinomial");
    Prediction row = Subglm.load(new Configuration(), model.toString()).predict(Map.of("g", "b"));
    assertThat(row.likeliestClass()).hasValue("top");
    assertThat(row.probabilities().get("low")).isCloseTo(0.375, within(1e-9));
  }

  @Test
  void aGroupWithoutAClassSaysSoAndNeverPredictsIt() throws IOException {
    Path table = Files.writeString(folder.resolve("groups.csv"), SHARES.replace("low,b,3\n", ""));
    Path model = folder.resolve("model");
    assertThat(
            run(
                    "fit",
                    table,
                    model,
                    "--formula",
                    "y ~ 1",
                    "--family",
                    "multinomial",
                    "--weights",
                    "n",
                    "--by",
                    "g")
                .succeeded()
                .err)
        .contains(
            "g=b: No row of this group has the class low", "against mid, or <so> and not low");
    List<String> lines = predict(model, table);
    assertThat(lastNumbers(lines.get(1), 3))
        .containsExactly(new double[] {0.25, 0.5, 0.25}, within(1e-9));
    assertThat(lines.get(5)).startsWith("top,");
    assertThat(lastNumbers(lines.get(5), 3))
        .containsExactly(new double[] {0, 0.2, 0.8}, within(1e-9));
    run("predict", table, folder.resolve("no"), "--model", model, "--type", "link")
        .refused("same classes in every group");
    assertThat(
            run(
                    "fit",
                    table,
                    folder.resolve("one"),
                    "--formula",
                    "factor(y, levels = c('top', 'none', 'low')) ~ 1",
                    "--family",
                    "ordinal")
                .succeeded()
                .err)
        .contains("No usable row has the class none");
  }

  static Stream<Arguments> shares() throws IOException {
    return FromR.cases("outcomes.tsv", "shares");
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("shares")
  void evaluateExpectsPsclsShareOfEachCount(
      String formula, String options, Map<String, double[]> expected) throws IOException {
    Path model = Fits.saved(folder, TABLE, formula, options);
    JsonNode verdict =
        json(run("evaluate", TABLE, folder.resolve("judged"), "--model", model, "--json"))
            .get("models")
            .get(0);
    assertThat(verdict.get("in_sample").asBoolean()).isTrue();
    // With weights, pscl's own search ends a little short of the maximum.
    expected.forEach(
        (count, share) ->
            assertThat(
                    verdict.get("counts").get(Integer.parseInt(count)).get("expected").asDouble())
                .as(count)
                .isCloseTo(share[0], withinPercentage(1)));
  }

  /** The effect of z is far larger at the upper threshold, and that of x the same at both. */
  @Test
  void theReportNamesTheSlopesThatAreNotProportional() throws IOException {
    Random random = new Random(1);
    Path table =
        Fits.table(
            folder,
            "y,x,z",
            6000,
            i -> {
              double x = random.nextGaussian();
              double latent = x - Math.log(1 / random.nextDouble() - 1);
              return Fits.line(latent < -1 ? 1 : latent < 1.5 - 1.5 * (i % 2) ? 2 : 3, x, i % 2);
            });
    assertThat(
            Files.readString(
                Fits.saved(folder, table, "y ~ x + z", "family=ordinal").resolve("report.html")))
        .contains("Are the odds proportional?", "allowing for their number: z.");
    assertThat(
            Files.readString(
                Fits.saved(folder, TABLE, "stars ~ x + g", "family=ordinal")
                    .resolve("report.html")))
        .contains("no slope differs");
  }

  static Stream<Arguments> pairs() {
    return Stream.of(
            "kind; family=multinomial",
            "stars; family=ordinal",
            "visits; family=negative-binomial zero-inflation=~e+x",
            "visits; family=poisson hurdle=~g",
            "cost; family=tweedie")
        .flatMap(
            model ->
                Stream.of(
                        "steps",
                        "by=g",
                        "models",
                        "method=weighted",
                        "method=paper algorithm=pooled",
                        "keep-sample=true",
                        "lambda=cv folds=3")
                    .filter(
                        feature ->
                            !(model.contains("tweedie") && feature.contains("lambda"))
                                && !(model.contains("~g") && feature.equals("by=g")))
                    .map(
                        feature ->
                            Arguments.of(
                                model.split(";")[0] + " ~ x + year",
                                model.split(";")[1],
                                feature)));
  }

  /** The paper's methods promise no tolerance, but state their own error. */
  @Tag("slow")
  @ParameterizedTest(name = "{1} {2}")
  @MethodSource("pairs")
  void eachGoesWithTheOtherFeatures(String formula, String family, String feature)
      throws IOException {
    Path output = folder.resolve("model");
    Settings settings =
        Fits.settings(
                TABLE,
                formula,
                family
                    + " pilot-size=400 sample-size=800 "
                    + (feature.contains("=") ? feature : ""))
            .with(Option.OUTPUT, output);
    if (feature.equals("models")) {
      settings =
          settings
              .without(Option.FORMULA)
              .with(
                  Option.MODELS,
                  Files.write(
                      folder.resolve("models.txt"),
                      List.of("narrow: " + formula.replace(" + year", ""), "wide: " + formula)));
    }
    List<String> words = new ArrayList<>(List.of(feature.equals("steps") ? "pilot" : "fit"));
    settings.asMap().forEach((option, value) -> words.add(option.flag() + "=" + value));
    Outcome outcome = new Outcome(words.toArray());
    while (outcome.out.startsWith("next=")) {
      outcome = new Outcome(outcome.out.strip().substring("next=".length()), "--output", output);
    }
    outcome.succeeded();
    Model found =
        load(
            output.resolve(
                feature.equals("models") ? "wide" : feature.equals("by=g") ? "g=b" : ""));
    Settings plain =
        Fits.settings(TABLE, formula, family)
            .with(Option.SUBSET, feature.equals("by=g") ? "g == 'b'" : "x < 99");
    MemoryTable table = MemoryTable.read(new Configuration(), plain, warning -> {});
    Model errors = Fits.modelOf(table.fit(plain));
    Model exact =
        found.selection().isPenalised()
            ? Fits.modelOf(table.fit(plain.with(Option.LAMBDA, found.selection().lambda)))
            : errors;
    for (Coefficient one : found.coefficients()) {
      double allowed =
          feature.contains("method")
              ? 4 * one.subsamplingError()
              : 0.05 * errors.coefficient(one.name()).standardError();
      assertThat(one.estimate())
          .as(one.name())
          .isCloseTo(exact.coefficient(one.name()).estimate(), within(allowed));
    }
  }
}
