package io.subglm.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.model.Model;
import io.subglm.predict.RowPredictor;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command, against closed forms and against predictions. */
class TariffTest {
  private static final int ROWS = 900;

  @TempDir Path folder;

  private Path policies() {
    return Fits.table(
        folder,
        "n,years,g,h,age,size",
        ROWS,
        i ->
            Fits.line(
                claims(i),
                years(i),
                List.of("=1+1", "b", "c").get(i % 3),
                i % 2 == 0 ? "p" : "q",
                20 + i % 31,
                i + 1));
  }

  private static int claims(int i) {
    return i * i % 7 % (2 + i % 3);
  }

  private static double years(int i) {
    return 0.25 * (1 + i % 5);
  }

  private static double sum(IntPredicate chosen, IntToDoubleFunction term) {
    return IntStream.range(0, ROWS).filter(chosen).mapToDouble(term).sum();
  }

  private Outcome export(Model model, Object... more) throws IOException {
    Path saved = folder.resolve("model.json");
    try (OutputStream out = Files.newOutputStream(saved)) {
      model.write(out);
    }
    return new Outcome(
        Stream.concat(
                Stream.of("export", "--quiet", "--format", "tariff", "--model", saved),
                Stream.of(more))
            .toArray());
  }

  /** By term and level: the relativity, its interval, the exposure, and then the other columns. */
  private static Map<String, double[]> linesOf(Outcome outcome) {
    Map<String, double[]> lines = new LinkedHashMap<>();
    outcome
        .succeeded()
        .out
        .lines()
        .skip(1)
        .map(line -> line.replace(", ", " ").split(",", -1))
        .forEach(
            fields ->
                lines.put(
                    fields[0] + " " + fields[1],
                    Arrays.stream(fields)
                        .skip(2)
                        .mapToDouble(
                            text ->
                                text.isEmpty()
                                    ? Double.NaN
                                    : Double.parseDouble(text.replace("Inf", "Infinity")))
                        .toArray()));
    return lines;
  }

  private Outcome exportAbsorbed(Path data, String formula, Object... more) throws IOException {
    Path saved = Fits.saved(folder, data, formula, "family=poisson tolerance=1e-6");
    return new Outcome(
        Stream.concat(
                Stream.of("export", "--quiet", "--format", "tariff", "--model", saved),
                Stream.of(more))
            .toArray());
  }

  @Test
  void absorbedFactorsGiveTheTariffOfTheirDummies() throws IOException {
    Path data = policies();
    Outcome outcome = exportAbsorbed(data, "n ~ size + offset(log(years)) | g + h");
    Map<String, double[]> absorbed = linesOf(outcome);
    Map<String, double[]> dummies =
        linesOf(export(Fits.fit(data, "n ~ size + g + h + offset(log(years))", "family=poisson")));

    assertThat(absorbed.keySet())
        .containsExactlyInAnyOrderElementsOf(dummies.keySet())
        .contains("g '=1+1");
    absorbed.forEach(
        (line, found) -> {
          double[] expected = dummies.get(line);
          assertThat(found[0]).as(line).isCloseTo(expected[0], within(1e-6));
          assertThat(found[3]).as(line).isCloseTo(expected[3], within(1e-9));
          // Only the slope has an error.
          assertThat(found[1])
              .as(line)
              .isCloseTo(line.startsWith("size") ? expected[1] : Double.NaN, within(1e-6));
        });
    assertThat(outcome.err).doesNotContain("The exposures");

    Map<String, double[]> rates = linesOf(exportAbsorbed(data, "n ~ 1 | h", "--no-exposure"));
    double even = sum(i -> i % 2 == 0, TariffTest::claims);
    assertThat(rates.get("(base) ")[0]).isCloseTo(2 * even / ROWS, within(1e-6));
    assertThat(rates.get("h q")[0])
        .isCloseTo(sum(i -> i % 2 == 1, TariffTest::claims) / even, within(1e-6));
  }

  /**
   * Each of the four cells has a mean of its own, with a row on either side, and worker a is never
   * at firm 1.
   */
  @Test
  void unconnectedLevelsNameTheirPartsAndCountInNoExposure() throws IOException {
    List<String> cells = List.of("2,a,2", "6,a,3", "5,b,1", "10,c,1");
    Path data =
        Fits.table(
            folder,
            "n,worker,firm",
            8,
            i ->
                (Integer.parseInt(cells.get(i % 4).split(",", -1)[0]) + (i < 4 ? 1 : -1))
                    + cells.get(i % 4).replaceFirst("\\d+", ""));
    Path other =
        Fits.table(folder, "worker,firm", 4, i -> List.of("a,1", "a,2", "b,1", "d,1").get(i));
    Outcome outcome = exportAbsorbed(data, "n ~ 1 | worker + firm", "--input", other);
    Map<String, double[]> lines = linesOf(outcome);

    assertThat(outcome.err).contains("leave out 2 of 4 rows", "no fitted row connects");
    for (String cell : cells) {
      String[] fields = cell.split(",", -1);
      double[] worker = lines.get("worker " + fields[1]);
      double[] firm = lines.get("firm " + fields[2]);
      assertThat(lines.get("(base) ")[0] * worker[0] * firm[0])
          .isCloseTo(Double.parseDouble(fields[0]), within(1e-6));
      assertThat(worker[11]).isPositive().isEqualTo(firm[11]);
    }
    assertThat(lines.get("worker a")[11]).isNotEqualTo(lines.get("firm 1")[11]);
    assertThat(lines.get("worker a")[3]).isEqualTo(1);
  }

  @Test
  void oneFactorGivesTheRatiosOfItsRates() throws IOException {
    Path data = policies();
    Model model =
        Fits.fit(data, "n ~ g + offset(log(years))", "family=poisson subset=size>mean(size)");
    Outcome outcome = export(model);
    Map<String, double[]> lines = linesOf(outcome);
    double[] counts =
        IntStream.range(0, 3)
            .mapToDouble(g -> sum(i -> i >= 450 && i % 3 == g, TariffTest::claims))
            .toArray();
    double[] exposures =
        IntStream.range(0, 3)
            .mapToDouble(g -> sum(i -> i >= 450 && i % 3 == g, TariffTest::years))
            .toArray();
    double ratio = counts[2] / exposures[2] / (counts[0] / exposures[0]);
    double margin = Math.exp(1.959963984540054 * Math.sqrt(1 / counts[0] + 1 / counts[2]));
    assertThat(outcome.err).isEmpty();
    assertThat(lines.keySet()).containsExactly("(base) ", "g '=1+1", "g b", "g c");
    assertThat(lines.get("(base) ")[0]).isCloseTo(counts[0] / exposures[0], within(1e-7));
    assertThat(lines.get("g '=1+1")).startsWith(new double[] {1, 1, 1, exposures[0]}, within(1e-9));
    assertThat(lines.get("g c"))
        .startsWith(
            new double[] {ratio, ratio / margin, ratio * margin, exposures[2]}, within(1e-6));

    Path portfolio = Fits.table(folder, "g,years", 3, i -> Fits.line("bcz".charAt(i), 2 + i));
    Outcome other = export(model, "--input", portfolio);
    assertThat(linesOf(other).get("g c")[3]).isCloseTo(3, within(1e-12));
    assertThat(other.err).contains("leave out 1 of 3 rows");
    assertThat(linesOf(export(model, "--no-exposure")).get("g c")[3]).isNaN();
    Files.delete(data);
    assertThat(export(model).succeeded().err).contains("exposures are empty", "--input");
  }

  @Test
  void aGroupsModelHasItsOwnRows() throws IOException {
    Path data = policies();
    Path all = folder.resolve("all");
    new Outcome(
            "fit",
            "--quiet",
            "--input",
            data,
            "--output",
            all,
            "--family",
            "poisson",
            "--by",
            "h",
            "--formula",
            "n ~ g")
        .succeeded();
    new Outcome("export", "--model", all, "--format", "sql").refused("--by", "the folder of one");
    Outcome tariff =
        new Outcome("export", "--quiet", "--model", all.resolve("h=q"), "--format", "tariff");
    assertThat(linesOf(tariff).get("g b")[3]).isEqualTo(ROWS / 6.0);
    assertThat(tariff.err).contains("only where factor(h) == \"q\"").doesNotContain("changed");
    assertThat(
            new Outcome(
                    "evaluate",
                    "--model",
                    all.resolve("h=q"),
                    "--input",
                    data,
                    "--output",
                    folder.resolve("e"))
                .succeeded()
                .err)
        .contains("--subset 'factor(h) == \"q\"'");
  }

  @Test
  void aPenalisedModelHasNoIntervals() throws IOException {
    Model model = Fits.fit(policies(), "n ~ g", "family=poisson lambda=0.001");
    double[] line = linesOf(export(model)).get("g c");
    assertThat(line[0]).isEqualTo(Math.exp(model.beta()[2]));
    assertThat(line[1]).isNaN();
  }

  @Test
  void theLinesMultiplyToThePrediction() throws IOException {
    Model model =
        Fits.fit(
            policies(),
            "n ~ ns(age, 3) * h + I(age > 40):g + log(age) + log(size) + offset(log(years))",
            "family=poisson");
    Map<String, double[]> lines = linesOf(export(model, "--split-size", 9000));
    List<String> bands =
        lines.keySet().stream().filter(key -> key.startsWith("size ")).collect(Collectors.toList());
    assertThat(bands).hasSizeBetween(19, 22);
    double[] band = lines.get(bands.get(4));
    IntPredicate inBand = i -> i + 1 >= band[4] && i + 1 <= band[5];
    assertThat(band[3]).isCloseTo(sum(inBand, TariffTest::years), within(1e-9));
    assertThat(band[6]).isCloseTo(sum(inBand, i -> years(i) * (i + 1)) / band[3], within(1e-9));
    assertThat(lines.get("age:h:g 45:q:c")[3])
        .isCloseTo(sum(i -> i % 31 == 25 && i % 6 == 5, TariffTest::years), within(1e-9));

    double product =
        Stream.of("(base) ", "age:h:g 45:q:c", bands.get(4))
            .mapToDouble(key -> lines.get(key)[0])
            .reduce(1, (a, b) -> a * b);
    double[] predicted =
        new RowPredictor(model, RowPredictor.planOf(model))
            .predict(Map.of("age", 45, "h", "q", "g", "c", "size", band[6], "years", 1));
    assertThat(product).isCloseTo(predicted[1], withinPercentage(1e-8));
    export(model, "--no-exposure").refused("the bands of age", "size");
  }

  /** Policies along a diagonal of east and north, so that most of the map has none. */
  private static List<Map<String, Object>> scattered() {
    Random random = new Random(1);
    List<Map<String, Object>> policies = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      double east = 2 + 4 * random.nextDouble();
      double north = 48 + east / 2 + 0.2 * random.nextGaussian();
      double age = 18 + random.nextInt(50);
      // No policy has both reference levels.
      String g = List.of("a", "b", "c").get(i % 3);
      String h = i % 3 == 0 || i % 2 == 0 ? "q" : "p";
      double n =
          Math.floor(random.nextDouble() * (1.5 + east / 4 + age / 50 + (north > 50 ? 1 : 0)));
      policies.add(
          new TreeMap<>(
              Map.of(
                  "n",
                  n,
                  "years",
                  years(i),
                  "east",
                  east,
                  "north",
                  north,
                  "age",
                  age,
                  "g",
                  g,
                  "h",
                  h,
                  "power",
                  (double) random.nextInt(60),
                  "seats",
                  (double) random.nextInt(40))));
    }
    return policies;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "g + h + ns(age, 3) + ns(east, 4) * ns(north, 4); g h age east:north; true",
        "g + h + I(north > 50) + I(east >= 4); g h I(north>50) I(east>=4); false",
        "north + I(north > 50) + log(east) + I(east >= 4):h; north east:h; true",
        "0 + g:age + I(age^2) + h:age; age:g:h; false",
        "age * power + age * seats + power:seats; age:power age:seats power:seats; false"
      })
  @Tag("slow")
  void theFileAlonePricesEveryPolicyWithinItsStatedError(
      String terms, String tables, boolean banded) throws IOException {
    List<Map<String, Object>> policies = scattered();
    Path data =
        Fits.table(
            folder,
            String.join(",", policies.get(0).keySet()),
            policies.size(),
            i -> Fits.line(policies.get(i).values().toArray()));
    Model model = Fits.fit(data, "n ~ " + terms + " + offset(log(years))", "family=poisson");
    Outcome outcome = export(model, "--split-size", 150_000).succeeded();
    RatingEngine tariff = new RatingEngine(outcome.out);
    assertThat(tariff.tables.keySet())
        .map(term -> term.replace(" ", ""))
        .containsExactly(tables.split(" "));
    assertThat(outcome.err.contains("at worst")).isEqualTo(banded);
    assertThat(outcome.err.contains("each of its interactions")).isEqualTo(terms.contains("seats"));

    RowPredictor predictor = new RowPredictor(model, RowPredictor.planOf(model));
    double worst = 0;
    double mean = 0;
    boolean baseExists = false;
    for (Map<String, Object> policy : policies) {
      double years = (Double) policy.get("years");
      double premium = predictor.predict(policy)[1];
      policy.put("I(north > 50)", (Double) policy.get("north") > 50 ? "TRUE" : "FALSE");
      policy.put("I(east >= 4)", (Double) policy.get("east") >= 4 ? "TRUE" : "FALSE");
      List<Double> relativities = tariff.relativitiesOf(policy);
      double price =
          relativities.stream()
              .reduce(RatingEngine.number(tariff.base, "relativity"), (a, b) -> a * b);
      double error = Math.abs(price * years / premium - 1);
      worst = Math.max(worst, error);
      mean += years * error / RatingEngine.number(tariff.base, "exposure");
      baseExists |= relativities.stream().allMatch(relativity -> Math.abs(relativity - 1) < 1e-12);
    }
    assertThat(baseExists).isTrue();
    assertThat(RatingEngine.number(tariff.base, "worst_error")).isCloseTo(worst, within(1e-8));
    assertThat(RatingEngine.number(tariff.base, "mean_error")).isCloseTo(mean, within(1e-8));

    // Values between and beyond those of the table have their lines too.
    for (double value : new double[] {-1e9, 3.14159, 40.5, 49.999999, 50, 1e9}) {
      Map<String, Object> policy = new TreeMap<>(policies.get(0));
      policy.replaceAll((name, own) -> own instanceof Double ? value : own);
      assertThat(tariff.relativitiesOf(policy)).hasSameSizeAs(tariff.tables.keySet());
    }
  }

  /** The numbers have no slope, so only a band that ran over a step could be wrong. */
  @Test
  void aBandEndsWhereAFactorOfItsNumberSteps() throws IOException {
    Path data =
        Fits.table(
            folder,
            "y,x",
            20_000,
            i -> Fits.line((i > 7001 ? 3 : 1) * (i >= 13_003 ? 5 : 1), i / 1000.0));
    Model model =
        Fits.fit(
            data,
            "y ~ x + I(x > 7.001) + cut(x, c(-1, 13.003, 99), right = FALSE)",
            "family=poisson");
    RatingEngine tariff = new RatingEngine(export(model).succeeded().out);
    assertThat(RatingEngine.number(tariff.base, "worst_error")).isLessThan(1e-4);
    double base = RatingEngine.number(tariff.base, "relativity");
    Map.of(7.001, 1.0, 7.002, 3.0, 13.002, 3.0, 13.003, 15.0)
        .forEach(
            (x, y) ->
                assertThat(base * tariff.relativitiesOf(Map.of("x", x)).get(0))
                    .isCloseTo(y, withinPercentage(0.01)));
  }
}
