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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  /**
   * By term and level: the relativity, its interval, the exposure, and a band's from, to and at.
   */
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
                        .mapToDouble(text -> text.isEmpty() ? Double.NaN : Double.parseDouble(text))
                        .toArray()));
    return lines;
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
    assertThat(lines.get("age:h 45:q")[3])
        .isCloseTo(sum(i -> i % 31 == 25 && i % 2 == 1, TariffTest::years), within(1e-9));

    double product =
        Stream.of("(base) ", "age 45", "h q", "age:h 45:q", "I(age > 40):g TRUE:c", bands.get(4))
            .mapToDouble(key -> lines.get(key)[0])
            .reduce(1, (a, b) -> a * b);
    double[] predicted =
        new RowPredictor(model, RowPredictor.planOf(model))
            .predict(Map.of("age", 45, "h", "q", "g", "c", "size", band[6], "years", 1));
    assertThat(product).isCloseTo(predicted[1], withinPercentage(1e-8));
    export(model, "--no-exposure").refused("the bands of age", "size");
  }
}
