package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.fit.inference.PathPoint;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.PlainPoisson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A change of the unit of the response, of a column or of the weights changes a result only as the
 * mathematics says. Each of the two fits may be its tolerance from the exact one.
 */
@Tag("slow")
class UnitsTest {
  private static final int ROWS = 4000;
  private static final double TOLERANCE = 0.05;
  private static final String SAMPLED = " pilot-size=600 sample-size=1500";

  /** A family, with the power of the response's unit that its deviance has. */
  private enum Kind {
    GAUSSIAN("gaussian", 2),
    POISSON("poisson", 1),
    QUASI("quasipoisson", 1),
    GAMMA("gamma link=log", 0),
    TWEEDIE("tweedie var-power=1.5", 0.5),
    BINOMIAL("binomial", Double.NaN),
    COUNTS("negative-binomial", Double.NaN);

    final String family;
    final double power;

    Kind(String family, double power) {
      this.family = family;
      this.power = power;
    }

    boolean fixesDispersion() {
      return this == POISSON || Double.isNaN(power);
    }

    double draw(Random random, double eta) {
      double noise = -Math.log(random.nextDouble() * random.nextDouble()) / 2;
      switch (this) {
        case GAUSSIAN:
          return eta + noise;
        case GAMMA:
          return Math.exp(eta) * noise;
        case BINOMIAL:
          return random.nextDouble() * (1 + Math.exp(-eta)) < 1 ? 1 : 0;
        default:
          return PlainPoisson.draw(random, Math.exp(eta) * noise);
      }
    }
  }

  /** Each feature, as what it adds to the formula and to the options. */
  static Stream<Arguments> features() {
    List<String[]> features =
        List.of(
            new String[] {"", "seed=1"},
            new String[] {"", SAMPLED},
            new String[] {"", "se=robust" + SAMPLED},
            new String[] {"", "cluster=a" + SAMPLED},
            new String[] {"", "cluster=a,b anova=true blocks=2" + SAMPLED},
            new String[] {"", "anova=true" + SAMPLED},
            new String[] {"", "ridge=RIDGE" + SAMPLED},
            new String[] {"", "lambda=LAMBDA" + SAMPLED},
            new String[] {"", "lambda=cv folds=3" + SAMPLED},
            new String[] {"", "method=weighted criterion=leverage" + SAMPLED},
            new String[] {"", "method=paper criterion=uniform" + SAMPLED},
            new String[] {" + ns(z, df = 3)", "subset=a>1" + SAMPLED},
            new String[] {" + flag", "separation=drop" + SAMPLED},
            new String[] {" | a", "seed=1"},
            new String[] {" | a", "anova=true"},
            new String[] {" | a + b", "ridge=RIDGE"},
            new String[] {" | a", "lambda=LAMBDA ridge=RIDGE"},
            new String[] {" | a + b", "cluster=a"},
            new String[] {" + flag | a + b", "separation=drop se=robust"});
    long seed = Long.getLong("seed", 1);
    return IntStream.range(0, features.size() * Kind.values().length)
        .mapToObj(
            k ->
                Arguments.of(
                    Kind.values()[k / features.size()],
                    features.get(k % features.size())[0],
                    features.get(k % features.size())[1],
                    new SplittableRandom(1000 * seed + k).nextLong()));
  }

  @TempDir Path folder;

  /** A row keeps its place in the file in any unit, and so its draws and its fold. */
  private Path table(Kind kind, long seed, double[] units) {
    Random random = new Random(seed);
    return Fits.table(
        folder,
        "y,x,w,z,g,a,b,flag",
        ROWS,
        i -> {
          double x = random.nextGaussian();
          double y = kind.draw(random, 0.4 * x + 0.2 * (i % 3) + Math.sin(i % 40) / 3);
          return String.format(
              Locale.ROOT,
              "%+.17e,%+.17e,%+.17e,%+.17e,%s,%d,%d,%d",
              units[0] * y,
              units[1] * x,
              units[2] * (1 + random.nextInt(3)),
              units[1] * random.nextDouble(),
              "g" + i % 3,
              i % 40,
              random.nextInt(35),
              (kind == Kind.GAUSSIAN || kind == Kind.GAMMA || y == 0) && i % 97 == 0 ? 1 : 0);
        });
  }

  /** The units of the response, the columns and the weights are each from 10⁻¹⁰ to 10¹⁰. */
  @ParameterizedTest
  @MethodSource("features")
  void resultsFollowTheUnits(Kind kind, String terms, String options, long seed) {
    double[] units =
        new SplittableRandom(seed)
            .doubles(3, -10, 10)
            .map(digits -> Math.pow(10, digits))
            .toArray();
    if (options.contains("weighted")) {
      // It promises no tolerance, so it must draw alike, and its pilot's strata are octaves.
      Arrays.setAll(units, k -> Math.scalb(1.0, Math.getExponent(units[k])));
    }
    units[0] = Double.isNaN(kind.power) ? 1 : units[0];
    double predictorUnit = kind == Kind.GAUSSIAN ? units[0] : 1;
    double devianceUnit = (units[0] == 1 ? 1 : Math.pow(units[0], kind.power)) * units[2];
    double lambdaUnit = devianceUnit / units[2] / predictorUnit;
    String formula = "y ~ x + g" + terms;
    String common = "weights=w family=" + kind.family + " ";
    Path plain = table(kind, seed, new double[] {1, 1, 1});

    Model before =
        Fits.fit(
            plain, formula, common + options.replace("RIDGE", "100").replace("LAMBDA", "0.01"));
    Model after =
        Fits.fit(
            table(kind, seed, units),
            formula,
            common
                + options
                    .replace("RIDGE", "" + 100 * devianceUnit / predictorUnit / predictorUnit)
                    .replace("LAMBDA", "" + 0.01 * lambdaUnit));

    String context = Arrays.toString(units) + " " + after.warnings();
    assertThat(before.converged()).as("%s", before.warnings()).isTrue();
    assertThat(after.converged()).as(context).isTrue();
    assertThat(after.rows().used()).as(context).isEqualTo(before.rows().used());
    assertThat(after.deviance() / devianceUnit)
        .as(context)
        .isCloseTo(before.deviance(), withinPercentage(kind == Kind.COUNTS ? 0.5 : 0.05));
    if (options.contains("cv")) {
      assertSamePath(
          after.selection().path, before.selection().path, lambdaUnit, devianceUnit / units[2]);
      return;
    }

    boolean penalised = options.contains("lambda");
    boolean assumed =
        kind.fixesDispersion() && !penalised && !options.matches(".*(robust|cluster).*");
    double errorUnit = assumed ? 1 / Math.sqrt(devianceUnit) : 1;
    Model errors = penalised ? Fits.fit(plain, formula, common) : before;
    for (Coefficient expected : before.coefficients()) {
      Coefficient found = after.coefficient(expected.name());
      assertThat(found.status()).as(context).isEqualTo(expected.status());
      if (expected.status() == Coefficient.Status.ESTIMATED) {
        double unit = predictorUnit / (expected.name().equals("x") ? units[1] : 1);
        double shift =
            expected.name().equals("(Intercept)") && kind != Kind.GAUSSIAN ? Math.log(units[0]) : 0;
        Coefficient scale = errors.coefficient(expected.name());

        double error =
            Math.sqrt(Math.pow(scale.standardError(), 2) - Math.pow(scale.subsamplingError(), 2));
        assertThat(found.estimate() / unit - shift)
            .as(context)
            .isCloseTo(expected.estimate(), within(TOLERANCE * error * (1 + errorUnit)));
        if (!penalised) {
          assertThat(found.standardError() / unit)
              .as(context)
              .isCloseTo(
                  Math.hypot(
                      errorUnit * error,
                      options.contains("method=") ? scale.subsamplingError() : 0),
                  withinPercentage(2));
        }
      }
    }
    for (int t = 0; t < before.selection().tests.size(); t++) {
      double expected = before.selection().tests.get(t).statistic;
      double scale = errorUnit * errorUnit;
      // A Wald statistic has the errors of its coefficients and of their variance.
      double allowed =
          options.contains("cluster")
              ? 0.04 * expected + 4 * TOLERANCE * Math.sqrt(expected)
              : 0.01 * (Math.max(5, expected) + Math.max(5 * scale, expected));
      assertThat(after.selection().tests.get(t).statistic * scale)
          .as(context)
          .isCloseTo(expected, within(allowed));
    }
  }

  private static void assertSamePath(
      List<PathPoint> found, List<PathPoint> expected, double lambdaUnit, double devianceUnit) {
    assertThat(found.size()).isCloseTo(expected.size(), within(2));
    for (int k = 0; k < Math.min(found.size(), expected.size()); k++) {
      assertThat(found.get(k).lambda / lambdaUnit)
          .isCloseTo(expected.get(k).lambda, withinPercentage(1e-3));
      assertThat(found.get(k).deviance / devianceUnit)
          .isCloseTo(
              expected.get(k).deviance, within(4 * TOLERANCE * expected.get(k).standardError));
    }
  }

  /** --by and --models are the same fits, run together. */
  @ParameterizedTest
  @ValueSource(strings = {"--by", "--models"})
  void soDoManyModels(String option) throws IOException {
    Path file = Files.writeString(folder.resolve("models.txt"), "narrow: y ~ x\nwider: y ~ x + z");
    Coefficient[] slopes = new Coefficient[2];
    for (int k = 0; k < 2; k++) {
      Path output = folder.resolve("out" + k);
      Path table =
          table(Kind.POISSON, 1, k == 0 ? new double[] {1, 1, 1} : new double[] {1e-9, 1e7, 1e-5});
      List<Object> words = new ArrayList<>(List.of("fit", "--input", table, "--output", output));
      words.addAll(
          List.of(
              "--family poisson --weights w --cluster a --pilot-size 300 --sample-size 600"
                  .split(" ")));
      words.addAll(
          option.equals("--by")
              ? List.of(option, "g", "--formula", "y ~ x")
              : List.of(option, file));
      new Outcome(words.toArray()).succeeded();
      slopes[k] =
          SavedModels.load(
                  new Configuration(),
                  output.resolve(option.equals("--by") ? "g=g1" : "wider").toString())
              .coefficient("x");
    }
    assertThat(1e7 * slopes[1].estimate())
        .isCloseTo(slopes[0].estimate(), within(2 * TOLERANCE * slopes[0].standardError()));
    assertThat(1e7 * slopes[1].standardError())
        .isCloseTo(slopes[0].standardError(), withinPercentage(2));
  }
}
