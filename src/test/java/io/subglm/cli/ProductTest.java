package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.ModelSettings;
import io.subglm.api.Prediction;
import io.subglm.api.Subglm;
import io.subglm.model.Json;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Both models are saturated in g, so a level's premium is its amount over its exposure: 700 / 4 for
 * a, and 1200 / 2 for b. The level 0 has claims of unknown cost, and is the frequency's reference.
 */
class ProductTest {
  /** Pearson's statistic of the four averages, over its two degrees of freedom. */
  private static final double DISPERSION = (24.0 / 49 + 2.0 / 9) / 2;

  /** The variance of the logarithm of a's premium. It has three claims. */
  private static final double VARIANCE_OF_A = (1 + DISPERSION) / 3;

  private static final double Z = 1.959963984540054;

  @TempDir static Path folder;
  private static Path table;
  private static Path premium;

  @BeforeAll
  static void fitBoth() throws IOException {
    table =
        Files.writeString(
            folder.resolve("policies.csv"),
            "g,x,n,expo,amount,mean\na,1,1,1,100,100\na,2,2,1,600,300\na,3,0,2,0,\n"
                + "b,2,1,0.5,400,400\nb,3,1,0.5,800,800\nb,1,0,1,0,\n0,1,1,1,,\n");
    fit("frequency", "n ~ g + offset(log(expo))", "--family", "poisson");
    fit("severity", "mean ~ g", "--family", "gamma", "--link", "log", "--weights", "n");
    premium = folder.resolve("premium");
    product("frequency", "severity", "premium", "--scale", 2).succeeded();
  }

  private static Outcome run(List<Object> words, Object... more) {
    return new Outcome(Stream.concat(words.stream(), Arrays.stream(more)).toArray());
  }

  private static void fit(String name, String formula, Object... more) {
    run(
            List.of(
                "fit", "--input", table, "--output", folder.resolve(name), "--formula", formula),
            more)
        .succeeded();
  }

  private static Outcome product(String one, String other, String output, Object... more) {
    return run(
        List.of(
            "product",
            "--model",
            folder.resolve(one),
            "--model",
            folder.resolve(other),
            "--response",
            "amount",
            "--output",
            folder.resolve(output)),
        more);
  }

  private static double[] numbers(String line, int from, int to) {
    return Arrays.stream(line.split(",", -1), from, to).mapToDouble(Double::parseDouble).toArray();
  }

  private static List<String> predict(Path model, Object... more) throws IOException {
    Path output = folder.resolve("predicted");
    run(
            List.of(
                "predict",
                "--model",
                model,
                "--input",
                table,
                "--output",
                output,
                "--overwrite",
                "--unseen",
                "empty"),
            more)
        .succeeded();
    return Files.readAllLines(output.resolve("part-00000.csv"));
  }

  @Test
  void predictsTheScaledProductWithItsError() throws IOException {
    List<String> lines = predict(premium, "--se-fit", "--interval", 0.95);
    double error = Math.sqrt(VARIANCE_OF_A);
    assertThat(numbers(lines.get(1), 0, 4))
        .containsExactly(
            new double[] {350, 350 * error, 350 * Math.exp(-Z * error), 350 * Math.exp(Z * error)},
            within(0.01));
    assertThat(numbers(lines.get(4), 0, 1)[0]).isCloseTo(600, within(1e-3));
    assertThat(lines.get(7)).isEqualTo(",,,");
    assertThat(numbers(predict(premium, "--type", "link", "--set", "g = \"b\"").get(1), 0, 1)[0])
        .isCloseTo(Math.log(1200), within(1e-6));
  }

  @Test
  void evaluatesEveryPolicyWithOrWithoutClaims() throws IOException {
    Path output = folder.resolve("evaluated");
    Outcome outcome =
        new Outcome(
                "evaluate",
                "--model",
                premium,
                "--input",
                table,
                "--output",
                output,
                "--unseen",
                "empty",
                "--json")
            .succeeded();
    assertThat(outcome.err).contains("In the severity: 1 row has no prediction");
    Map<?, ?> document =
        (Map<?, ?>) Json.read(Files.newInputStream(output.resolve("evaluation.json")));
    Map<?, ?> model = (Map<?, ?>) ((List<?>) document.get("models")).get(0);
    assertThat(model.get("rows")).isEqualTo(6);
    assertThat(model.get("exposure")).isEqualTo(6.0);
    assertThat(model.get("actual")).isEqualTo(1900.0);
    assertThat((Double) model.get("expected")).isCloseTo(3800, within(1e-2));
    Map<?, ?> b = (Map<?, ?>) ((List<?>) ((Map<?, ?>) model.get("one_way")).get("g")).get(1);
    // Two claims are expected, each of mean 2 × 600.
    assertThat((Double) b.get("std_error"))
        .isCloseTo(1200 * Math.sqrt(2 * (1 + DISPERSION)), within(1e-2));
  }

  @Test
  void theTariffHasOneTableForWhatBothModelsUse() {
    List<String> lines =
        new Outcome("export", "--model", premium, "--format", "tariff")
            .succeeded()
            .out
            .lines()
            .collect(Collectors.toList());
    assertThat(lines).hasSize(4);
    assertThat(numbers(lines.get(1), 2, 3)[0]).isCloseTo(350, within(1e-3));
    assertThat(lines.get(2)).startsWith("g,a,1,1,1,4,");
    double ratio = 600.0 / 175;
    double margin = Z * Math.sqrt(VARIANCE_OF_A + (1 + DISPERSION) / 2);
    assertThat(numbers(lines.get(3), 2, 6))
        .containsExactly(
            new double[] {ratio, ratio * Math.exp(-margin), ratio * Math.exp(margin), 2},
            within(1e-3));
  }

  @Test
  void theSqlGivesThePremiums() throws SQLException {
    String sql = new Outcome("export", "--model", premium, "--format", "sql").succeeded().out;
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT 4200 / " + sql + " FROM (SELECT 'a' AS g, 2.0 AS expo)")) {
      assertThat(row.next()).isTrue();
      assertThat(row.getDouble(1)).isCloseTo(6, within(1e-5));
    }
  }

  /** The mean of x is 13 / 7 among the policies, and 2 among the claims of known cost. */
  @Test
  void whatEachModelHasLearntStaysItsOwn() throws IOException {
    fit("by-mean", "n ~ I(x > mean(x)) + offset(log(expo))", "--family", "poisson");
    fit(
        "cost-by-mean",
        "mean ~ I(x > mean(x))",
        "--family",
        "gamma",
        "--link",
        "log",
        "--subset",
        "n > 0 & g != \"0\"");
    product("by-mean", "cost-by-mean", "learnt").succeeded();
    String tariff =
        new Outcome("export", "--model", folder.resolve("learnt"), "--format", "tariff")
            .succeeded()
            .out;
    assertThat(tariff).contains("I(x > mean(x)):I(x > mean(x)),TRUE:FALSE");
  }

  /** Claims at x = 3 cost 800, and the others 800 / 3. */
  @Test
  void oneModelsStepsAndReferencesGoIntoTheOthersTables() {
    fit("sloping", "n ~ x + g + offset(log(expo))", "--family", "poisson");
    fit("stepping", "mean ~ I(x > 2)", "--family", "gamma", "--link", "log");
    fit(
        "releveled",
        "mean ~ relevel(factor(g), \"b\")",
        "--family",
        "gamma",
        "--link",
        "log",
        "--weights",
        "n");
    product("sloping", "stepping", "stepped").succeeded();
    product("frequency", "releveled", "rebased").succeeded();
    assertThat(relativity("stepped", "x,3,") / relativity("stepped", "x,2,"))
        .isCloseTo(relativity("sloping", "x,3,") / relativity("sloping", "x,2,") * 3, within(1e-4));
    assertThat(relativity("rebased", "g,b,")).isCloseTo(600.0 / 175, within(1e-4));
  }

  private static double relativity(String model, String start) {
    String tariff =
        new Outcome("export", "--model", folder.resolve(model), "--format", "tariff")
            .succeeded()
            .out;
    return numbers(
        tariff.lines().filter(line -> line.startsWith(start)).findFirst().orElseThrow(), 2, 3)[0];
  }

  @Test
  void absorbedEffectsTravelWithTheProduct() throws IOException {
    fit("absorbing", "n ~ x + offset(log(expo)) | g", "--family", "poisson");
    product("absorbing", "severity", "absorbed").succeeded();
    double frequency = numbers(predict(folder.resolve("absorbing")).get(4), 0, 1)[0];
    assertThat(numbers(predict(folder.resolve("absorbed")).get(4), 0, 1)[0])
        .isCloseTo(600 * frequency, within(1e-3));
  }

  @Test
  void theApiMultipliesAndExports() throws IOException {
    Configuration conf = new Configuration();
    String output = folder.resolve("by-api").toString();
    Subglm.product(
        conf,
        ModelSettings.of(folder.resolve("frequency").toString())
            .output(output)
            .option("response", "amount"),
        folder.resolve("severity").toString());
    Prediction one = Subglm.loadProduct(conf, output).predict(Map.of("g", "a", "expo", 2));
    assertThat(one.mean()).isCloseTo(350, within(1e-3));
    assertThat(one.standardError()).isCloseTo(350 * Math.sqrt(VARIANCE_OF_A), within(1e-2));
    assertThat(Subglm.export(conf, ModelSettings.of(output).option("format", "tariff")).text())
        .contains("g,b,3.4285");
  }

  @Test
  void whatCannotBeDoneIsRefusedByName() {
    new Outcome("margins", "--model", premium, "--input", table).refused("is a product");
    product("premium", "severity", "nested").refused("is a product");
    product("frequency", "severity", "premium").refused("--overwrite");
    product("frequency", "severity", "negative", "--scale", -1).refused("--scale");
    product("frequency", "severity", "severity", "--overwrite").refused("no part of a product");
    new Outcome("product", "--model", premium, "--response", "y", "--output", folder.resolve("one"))
        .refused("twice");
    fit("inverse", "mean ~ g", "--family", "gamma");
    product("frequency", "inverse", "mixed").succeeded();
    new Outcome("export", "--model", folder.resolve("mixed"), "--format", "tariff")
        .refused("log link in both");
    assertThat(new Outcome("summary", "--model", premium).succeeded().out)
        .contains("amount = 2 * (n ~", "Frequency", "Severity");
  }
}
