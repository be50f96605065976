package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.family.Mean;
import io.subglm.family.RowDerivatives;
import io.subglm.fit.problem.Method;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.Criterion;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.hadoop.conf.Configuration;

/** Identities that hold for any data, checked on random data. */
class PropertiesTest {
  /** Rows of y, x, g, z, h: dense and sparse terms in turn. */
  private static Path table(long seed, int rows, double scale, double origin) throws IOException {
    Random random = new Random(seed);
    Path folder =
        Files.createTempDirectory(Files.createDirectories(Path.of("target/test-tables")), "p");
    return Fits.table(
        folder,
        "y,x,g,z,h",
        rows,
        i -> {
          double x = random.nextInt(2048) / 1024.0;
          return Fits.line(
              Math.exp(x) * (0.1 + random.nextDouble()),
              origin + scale * x,
              "g" + i % 3,
              random.nextGaussian(),
              "h" + random.nextInt(4));
        });
  }

  @Property(tries = 15, seed = "1")
  void sumsMergeInAnyOrderToThePlainSum(@ForAll long seed) throws IOException {
    Settings settings =
        Fits.settings(table(seed, 2000, 1, 0), "y ~ x + g + z + h + x:g", "family=gamma link=log");
    FitResult fit = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    double[] beta = new Random(seed).doubles(fit.estimate.beta.length, -0.3, 0.3).toArray();
    BatchDerivatives terms = fit.problem.newDerivatives();
    List<Sums> parts = new ArrayList<>();
    double[][] wanted = new double[beta.length][beta.length];
    for (SampleBatch batch : fit.last.rowsForPlots) {
      terms.evaluate(batch.rows, beta);
      Sums part = new Sums(beta.length);
      part.accept(batch.rows, terms, batch.inverseProbabilities, EnumSet.allOf(Part.class));
      parts.add(part);
      addPlainCurvature(batch.rows, beta, wanted);
    }
    Random random = new Random(seed);
    assertThat(parts).hasSizeGreaterThan(3);
    while (parts.size() > 1) {
      Collections.shuffle(parts, random);
      parts.get(0).combine(parts.remove(1));
    }

    for (int j = 0; j < beta.length; j++) {
      assertThat(parts.get(0).get(Part.CURVATURE).toArray()[j])
          .containsExactly(wanted[j], within(1e-8));
    }
    assertThat(parts.get(0).weight).isEqualTo(2000);
  }

  /** Σ (y / μ) x x', row by row. */
  private static void addPlainCurvature(DesignBatch rows, double[] beta, double[][] sum) {
    for (int i = 0; i < rows.size; i++) {
      double[] x = new double[beta.length];
      for (int k = 0; k < rows.dense.length; k++) {
        x[rows.denseColumns[k]] = rows.dense[k][i];
      }
      for (int s = 0; s < rows.sparseValues.length; s++) {
        x[rows.sparseColumns[s][i]] = rows.sparseValues[s][i];
      }
      for (int j = 0; j < x.length; j++) {
        Vectors.addTo(
            sum[j], rows.response[i] * Math.exp(-Vectors.dot(x, beta)) * x[j], x, x.length);
      }
    }
  }

  @Property(tries = 15, seed = "2")
  void unitsAndOriginOfAColumnDoNotMatter(
      @ForAll long seed,
      @ForAll @IntRange(min = -40, max = 40) int exponent,
      @ForAll @IntRange(min = 0, max = 30) int distance)
      throws IOException {
    // Powers of two, so that the file holds the same information exactly.
    double scale = Math.scalb(1.0, exponent);
    String options = "family=gamma link=log pilot-size=200 sample-size=600 tolerance=1e-7";
    Model plain = Fits.fit(table(seed, 3000, 1, 0), "y ~ x * g + z", options);
    Model moved =
        Fits.fit(table(seed, 3000, scale, Math.scalb(scale, distance)), "y ~ x * g + z", options);

    assertThat(moved.warnings()).isEmpty();
    for (String name : List.of("x", "x:gg1", "z")) {
      double unit = name.equals("z") ? 1 : scale;
      assertThat(moved.coefficient(name).estimate() * unit)
          .isCloseTo(plain.coefficient(name).estimate(), within(1e-7));
      assertThat(moved.coefficient(name).standardError() * unit)
          .isCloseTo(plain.coefficient(name).standardError(), withinPercentage(0.01));
    }
  }

  /** With a factor alone, the full fit is the groups' means whatever the family. */
  @Property(tries = 15, seed = "3")
  void keepingEveryRowIsTheFullFit(
      @ForAll long seed, @ForAll Method method, @ForAll Criterion criterion) throws IOException {
    Path table = table(seed, 600, 1, 0);
    Model model =
        Fits.fit(
            table,
            "y ~ 0 + g",
            "family=gamma link=log pilot-size=50 sample-size=600 blocks=3 method="
                + method
                + " criterion="
                + criterion);

    Files.readAllLines(table).stream()
        .skip(1)
        .map(line -> line.split(","))
        .collect(
            Collectors.groupingBy(
                fields -> "g" + fields[2],
                Collectors.averagingDouble(fields -> Double.parseDouble(fields[0]))))
        .forEach(
            (name, mean) ->
                assertThat(model.coefficient(name).estimate())
                    .isCloseTo(Math.log(mean), within(1e-12)));
  }

  @Property(tries = 500, seed = "4")
  void linksHaveTheDerivativesTheyClaim(
      @ForAll Link link, @ForAll @DoubleRange(min = 0.02, max = 0.98) double mu) {
    double eta = link.apply(mu);
    double step = 1e-5 * Math.max(0.1, Math.abs(eta));
    Mean[] means = {new Mean(), new Mean(), new Mean()};
    for (int k = 0; k < 3; k++) {
      link.invert(eta + (k - 1) * step, means[k]);
    }

    assertThat(means[1].value).isCloseTo(mu, within(1e-14));
    assertThat(means[1].complement).isCloseTo(1 - mu, within(1e-14));
    assertThat(means[1].slope)
        .isCloseTo((means[2].value - means[0].value) / (2 * step), withinPercentage(1e-5));
    assertThat(means[1].bend)
        .isCloseTo((means[2].slope - means[0].slope) / (2 * step * means[1].slope), within(1e-6));
  }

  @Property(tries = 1000, seed = "5")
  void scoreAndCurvatureAreTheDerivativesOfTheDeviance(
      @ForAll Family family,
      @ForAll Link link,
      @ForAll @DoubleRange(min = 0.1, max = 0.9) double mu,
      @ForAll @DoubleRange(min = 0.1, max = 0.9) double y) {
    // Classes have no single mean; their derivatives have a test of their own.
    Assume.that(!family.hasClasses());
    Settings settings = Settings.empty().with(Option.FAMILY, family).with(Option.LINK, link);
    Glm glm =
        Glm.of(
            family == Family.TWEEDIE
                ? settings.with(Option.VAR_POWER, 1.3)
                : family == Family.NEGATIVE_BINOMIAL ? settings.with(Option.THETA, 2) : settings);
    double eta = link.apply(mu);
    double step = 1e-5 * Math.max(0.1, Math.abs(eta));
    RowDerivatives below = glm.at(y, eta - step);
    RowDerivatives above = glm.at(y, eta + step);
    RowDerivatives terms = glm.at(y, eta);

    assertThat(terms.score)
        .isCloseTo(
            (below.deviance - above.deviance) / (4 * step),
            within(1e-6 * (1 + Math.abs(terms.score))));
    assertThat(terms.curvature)
        .isCloseTo(
            (below.score - above.score) / (2 * step),
            within(1e-6 * (1 + Math.abs(terms.curvature))));
    assertThat(terms.information).isCloseTo(glm.at(mu, eta).curvature, withinPercentage(1e-9));
    assertThat(glm.at(mu, eta).deviance).isCloseTo(0, within(1e-12));
  }
}
