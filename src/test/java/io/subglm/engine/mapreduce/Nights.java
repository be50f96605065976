package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.model.Coefficient;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The setting of the tests of updates: a table of days, and a model that is updated in place. */
abstract class Nights {
  static final Configuration CONF = LocalRunner.tuned(new Configuration());

  /** The latest fit's progress lines. */
  final List<String> said = new ArrayList<>();

  @TempDir Path folder;
  Path table;
  Path output;

  @BeforeEach
  void makeFolders() throws IOException {
    table = Files.createDirectory(folder.resolve("table"));
    output = folder.resolve("model");
  }

  Path write(String name, String header, int rows, IntFunction<String> line) throws IOException {
    Path file = table.resolve(name + ".csv");
    Files.createDirectories(file.getParent());
    return Files.write(
        file,
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(line))
            .collect(Collectors.toList()));
  }

  /** Rows of y, x and g, whose log odds are shift + x / 2, and 0.3 more in the level c. */
  Path day(int day, int rows, double shift, String... levels) throws IOException {
    Random random = new Random(1000L * day + rows);
    return write(
        String.format("day-%03d", day),
        "y,x,g",
        rows,
        i -> {
          double x = Math.round(100 * random.nextGaussian()) / 100.0;
          String g = levels[random.nextInt(levels.length)];
          double eta = shift + x / 2 + (g.equals("c") ? 0.3 : 0);
          return Fits.line(random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0, x, g);
        });
  }

  void days(int count, int rows) throws IOException {
    for (int day = 0; day < count; day++) {
      day(day, rows, -1, "b", "c", "d");
    }
  }

  void remove(int day) throws IOException {
    Files.delete(table.resolve(String.format("day-%03d.csv", day)));
  }

  Model first(String formula, String options) throws IOException {
    return run(Fits.settings(table, formula, options).with(Option.UPDATABLE, true));
  }

  /** {@code options} are as {@link Fits#settings} takes them. */
  Settings updating(String options) {
    return Fits.settings(table, "", options)
        .without(Option.INPUT)
        .without(Option.FORMULA)
        .with(Option.FROM, output);
  }

  Model update(String options) throws IOException {
    return run(updating(options));
  }

  Model run(Settings settings) throws IOException {
    said.clear();
    return Chain.fit(CONF, settings.with(Option.OUTPUT, output), said::add);
  }

  static double reads(Model model) throws IOException {
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    model.write(json);
    return ((Number)
            ((Map<?, ?>) Json.read(new ByteArrayInputStream(json.toByteArray()))).get("reads"))
        .doubleValue();
  }

  /** A plain fit of the same model to the last digits, with the knots that this one has. */
  static Model exactFit(Model like) throws IOException {
    Settings settings =
        like.settings()
            .without(Option.UPDATABLE)
            .without(Option.FROM)
            .without(Option.SAMPLE_SIZE)
            .with(Option.FORMULA, like.completedFormula().orElse(like.formula()))
            .with(Option.TOLERANCE, "1e-6");
    Model exact = Fits.modelOf(MemoryTable.read(CONF, settings, warning -> {}).fit(settings));
    assertThat(exact.converged()).as("%s", exact.warnings()).isTrue();
    return exact;
  }

  /** All that exit code 0 promises. Returns the model's reads. */
  double assertCurrent(Model found) throws IOException {
    assertWithinTolerance(found, exactFit(found));
    return reads(found);
  }

  /** Returns the largest distance, in standard errors. */
  double assertWithinTolerance(Model found, Model exact) {
    assertThat(found.converged()).as("%s", found.warnings()).isTrue();
    assertThat(found.levels()).isEqualTo(exact.levels());
    assertThat(found.coefficients()).hasSameSizeAs(exact.coefficients());
    double worst = 0;
    for (int j = 0; j < exact.coefficients().size(); j++) {
      Coefficient ours = found.coefficients().get(j);
      Coefficient right = exact.coefficients().get(j);
      assertThat(ours.status()).as(right.name()).isEqualTo(right.status());
      if (right.status() == Coefficient.Status.ESTIMATED) {
        double distance = Math.abs(ours.estimate() - right.estimate()) / right.standardError();
        assertThat(distance).as("%s after %s", right.name(), said).isLessThanOrEqualTo(0.05);
        assertThat(ours.standardError())
            .as(right.name())
            .isCloseTo(right.standardError(), withinPercentage(1));
        worst = Math.max(worst, distance);
      }
    }
    assertThat(found.rows())
        .usingRecursiveComparison()
        .ignoringFields("pilot", "sampled")
        .isEqualTo(exact.rows());
    assertThat(found.residualDegreesOfFreedom()).isEqualTo(exact.residualDegreesOfFreedom());
    assertThat(found.deviance()).isCloseTo(exact.deviance(), withinPercentage(0.05));
    assertThat(found.nullDeviance()).isCloseTo(exact.nullDeviance(), withinPercentage(0.05));
    assertThat(found.dispersion()).isCloseTo(exact.dispersion(), withinPercentage(2));
    return worst;
  }
}
