package io.subglm.engine.mapreduce;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.subglm.fit.update.SketchFile;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Long runs of updates, each against the exact fit to that night's rows. */
@Tag("slow")
class UpdateHistoryTest extends Nights {
  private static final int NIGHTS = 12;
  private static final int SUDDEN_CHANGE = 8;

  /** With -Dseed=N, another history. */
  private final Random random = new Random(Long.getLong("seed", 1));

  /**
   * The slope and the mean drift every night, jump on one, and the levels move along the alphabet.
   */
  private void write(int file, int night, String family) throws IOException {
    double slope = 0.3 + 0.01 * night + (night >= SUDDEN_CHANGE ? -0.8 : 0);
    double base = -0.5 + 0.02 * night + (night >= SUDDEN_CHANGE ? 1 : 0);
    write(
        "f" + file,
        "y,x,z,g,w",
        1_500 + random.nextInt(3_000),
        i -> {
          double x = Math.round(100 * random.nextGaussian()) / 100.0;
          int level = night / 3 + random.nextInt(3);
          double eta = base + slope * x + 0.2 * (level % 2);
          return Fits.line(
              response(family, eta),
              random.nextInt(200) == 0 ? "NA" : x,
              1 + random.nextInt(40),
              (char) ('a' + level),
              random.nextInt(50) == 0 ? 0 : 1 + i % 2);
        });
  }

  private double response(String family, double eta) {
    double mean = Math.exp(eta) * -Math.log(random.nextDouble() * random.nextDouble()) / 2;
    if (family.equals("binomial")) {
      return random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
    } else if (family.equals("gamma") || family.equals("gaussian")) {
      return (float) mean;
    }
    int count = 0;
    for (double time = -Math.log(random.nextDouble());
        time < mean;
        time -= Math.log(random.nextDouble())) {
      count++;
    }
    return count;
  }

  @ParameterizedTest
  @CsvSource({
    "binomial, link=probit",
    "quasipoisson, link=log",
    "gamma, link=log se=robust",
    "negative-binomial, link=log",
    "gaussian, link=identity"
  })
  void everyNightEqualsTheExactFit(String family, String options) throws IOException {
    List<Integer> files = IntStream.range(0, 12).boxed().collect(Collectors.toList());
    for (int file : files) {
      write(file, 0, family);
    }
    assertCurrent(
        first(
            "y ~ x * g + ns(z, 3)", "weights=w sample-size=8000 family=" + family + " " + options));
    List<Double> reads = new ArrayList<>();
    int next = files.size();
    for (int night = 1; night <= NIGHTS; night++) {
      for (int added = night == SUDDEN_CHANGE ? 3 : random.nextInt(3); added > 0; added--) {
        files.add(next);
        write(next++, night, family);
      }
      if (random.nextInt(3) == 0) {
        write(files.get(random.nextInt(files.size())), night, family);
      }
      while (files.size() > 10 + random.nextInt(4)) {
        Files.delete(table.resolve("f" + files.remove(random.nextInt(2)) + ".csv"));
      }
      reads.add(assertCurrent(update("")));
    }

    assertThat(reads).as("some nights read little").anyMatch(share -> share < 0.3);
    assertThat(reads.stream().mapToDouble(share -> share).average().orElseThrow()).isLessThan(1);
  }

  /**
   * The days are the real ones, from 1 January to 1 July 2001. It takes minutes, and runs under
   * -Dwindow=true.
   */
  @Test
  void aWindowOf120DaysMovesOverAllTheFlights() throws IOException {
    Path flights = Path.of("../shared/data/flights3m.csv.gz");
    assumeTrue(Files.exists(flights) && Boolean.getBoolean("window"));
    List<Path> days = byDay(flights, Files.createDirectory(folder.resolve("days")));
    for (Path day : days.subList(0, 120)) {
      Files.move(day, table.resolve(day.getFileName()));
    }
    first(
        System.getProperty(
            "formula",
            "I(delay >= 15) ~ log(distance) + ns(hour, 4) + factor(day_of_week) + I(origin == \"ORD\")"),
        "family=binomial");
    long size = Files.size(output.resolve(SketchFile.NAME));
    for (int night = 120; night < days.size(); night++) {
      Files.move(days.get(night), table.resolve(days.get(night).getFileName()));
      Files.delete(table.resolve(days.get(night - 120).getFileName()));
      Model model = update("");
      double distance = assertWithinTolerance(model, exactFit(model));
      long bytes = Files.size(output.resolve(SketchFile.NAME));
      System.out.printf(
          "%s: %.4f reads, %.4f standard errors, %d bytes%n",
          days.get(night).getFileName(), reads(model), distance, bytes);
      assertThat(bytes).isLessThan(2 * size);
    }
  }

  /** Every row of a new level is kept, and a sketch holds at most 400,000. */
  @Test
  void rowsThatPileUpAreDrawnAgain() throws IOException {
    day(0, 50_000, -1, "a", "b");
    first("y ~ x + g", "family=binomial");
    day(1, 200_000, -1, "c");
    assertThat(update("").rows().sampled()).isGreaterThan(200_000);
    day(2, 200_000, -1, "d");

    Model model = update("");
    assertCurrent(model);
    assertThat(said)
        .anyMatch(line -> line.endsWith("their samples are larger than the table now needs"));
    assertThat(model.rows().sampled()).isLessThan(250_000);
  }

  private static List<Path> byDay(Path flights, Path into) throws IOException {
    Map<String, StringBuilder> days = new TreeMap<>();
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(flights)), UTF_8))) {
      String header = lines.readLine() + "\n";
      lines
          .lines()
          .forEach(
              line ->
                  days.computeIfAbsent(line.substring(0, 10), day -> new StringBuilder(header))
                      .append(line)
                      .append('\n'));
    }
    List<Path> files = new ArrayList<>();
    for (Map.Entry<String, StringBuilder> day : days.entrySet()) {
      files.add(Files.writeString(into.resolve(day.getKey() + ".csv"), day.getValue()));
    }
    return files;
  }
}
