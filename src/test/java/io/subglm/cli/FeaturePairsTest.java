package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.PlainPoisson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every two features, from the command line. A pair is refused with its reason, or else gives what
 * the exact fit gives to the same model on the group alone, with dummies for the absorbed levels.
 */
@Tag("slow")
class FeaturePairsTest {
  private static final int ROWS = 2400;
  private static final double TOLERANCE = 0.05;
  private static final String TERMS = "y ~ x + z + f";

  /** The options of each feature. Those of the first four change what is run or read instead. */
  private enum Feature {
    ABSORBED(""),
    BY("by=g"),
    MODELS(""),
    STEPS(""),
    SAMPLED("pilot-size=300 sample-size=700 blocks=2"),
    KEEP_SAMPLE("keep-sample=true"),
    PAPER("method=weighted"),
    THETA("family=negative-binomial"),
    WEIGHTS("weights=w"),
    RIDGE("ridge=50"),
    LAMBDA("lambda=0.03"),
    CV("lambda=cv folds=3 fold-column=k"),
    ANOVA("anova=true"),
    ROBUST("se=robust"),
    CLUSTER("cluster=c"),
    DROP("separation=drop"),
    SMOOTH(""),
    RANDOM(""),
    MONOTONE("decreasing=x");

    final String options;

    Feature(String options) {
      this.options = options;
    }

    boolean changesTheModel() {
      return compareTo(THETA) >= 0;
    }
  }

  /** By pair: the reason that the message must give. */
  private static final Map<String, String> REFUSED =
      Map.ofEntries(
          Map.entry("ABSORBED KEEP_SAMPLE", "which are fitted to all rows"),
          Map.entry("ABSORBED PAPER", "whose sums cover all rows"),
          Map.entry("ABSORBED CV", "no finite effect in the other folds"),
          Map.entry("PAPER LAMBDA", "whose sums cover all rows"),
          Map.entry("PAPER CV", "whose sums cover all rows"),
          Map.entry("PAPER ANOVA", "whose sums cover all rows"),
          Map.entry("PAPER DROP", "whose sums cover all rows"),
          Map.entry("RIDGE ANOVA", "no likelihood-ratio test"),
          Map.entry("LAMBDA ANOVA", "no likelihood-ratio test"),
          Map.entry("CV ANOVA", "no likelihood-ratio test"),
          Map.entry("LAMBDA ROBUST", "no standard errors"),
          Map.entry("CV ROBUST", "no standard errors"),
          Map.entry("LAMBDA CLUSTER", "have no errors"),
          Map.entry("CV CLUSTER", "deals whole clusters to the folds"),
          Map.entry("ROBUST CLUSTER", "chooses the standard errors itself"),
          Map.entry("PAPER SMOOTH", "whose sums cover all rows"),
          Map.entry("PAPER RANDOM", "whose sums cover all rows"),
          Map.entry("PAPER MONOTONE", "whose sums cover all rows"),
          Map.entry("RIDGE SMOOTH", "chosen by the fit"),
          Map.entry("RIDGE RANDOM", "chosen by the fit"),
          Map.entry("LAMBDA SMOOTH", "a penalty of its own"),
          Map.entry("LAMBDA RANDOM", "a penalty of its own"),
          Map.entry("LAMBDA MONOTONE", "a penalty of its own"),
          Map.entry("CV SMOOTH", "a penalty of its own"),
          Map.entry("CV RANDOM", "a penalty of its own"),
          Map.entry("CV MONOTONE", "a penalty of its own"),
          Map.entry("ANOVA MONOTONE", "a test is not χ²"),
          Map.entry("ROBUST RANDOM", "allow for the groups"),
          Map.entry("CLUSTER RANDOM", "allow for the groups"),
          Map.entry("DROP SMOOTH", "hold some separated rows back"),
          Map.entry("DROP RANDOM", "hold some separated rows back"),
          Map.entry("DROP MONOTONE", "hold some separated rows back"));

  @TempDir static Path folder;
  private static Path table;
  private static Path groupAlone;

  @BeforeAll
  static void writeTables() {
    Random random = new Random(Long.getLong("seed", 1));
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      int level = random.nextInt(12);
      double x = Math.rint(100 * random.nextGaussian() + 10 * level) / 100;
      double eta =
          0.3 * x * (1 + i % 2)
              + 0.2 * (i % 3)
              + Math.sin(level) / 2
              + Math.sin(i % 17 / 3.0) / 3
              + i % 7 % 3 / 5.0;
      int y =
          PlainPoisson.draw(
              random, -Math.exp(eta) * Math.log(random.nextDouble() * random.nextDouble()) / 2);
      lines.add(
          Fits.line(
              y,
              x,
              random.nextInt(100),
              "f" + i % 3,
              i % 2 == 0 ? "p" : "q",
              level,
              1 + random.nextInt(3),
              random.nextInt(40),
              1 + random.nextInt(3),
              i % 17,
              i % 7));
    }
    String header = "y,x,z,f,g,a,w,c,k,u,r";
    table = Fits.table(folder, header, ROWS, lines::get);
    groupAlone = Fits.table(folder, header, ROWS / 2, i -> lines.get(2 * i + 1));
  }

  /** A given λ and a chosen one are two values of one option. */
  static Stream<List<Feature>> pairs() {
    return Stream.of(Feature.values())
        .flatMap(
            first ->
                Stream.of(Feature.values())
                    .filter(second -> first.compareTo(second) < 0)
                    .map(second -> List.of(first, second)))
        .filter(pair -> !pair.equals(List.of(Feature.LAMBDA, Feature.CV)));
  }

  /** The pairs that rest on each other's machinery, also one job at a time. */
  static Stream<List<Feature>> triples() {
    return Stream.of(
            "ABSORBED BY STEPS",
            "ABSORBED MODELS STEPS",
            "ABSORBED STEPS RIDGE",
            "ABSORBED STEPS LAMBDA",
            "ABSORBED STEPS ANOVA",
            "ABSORBED BY MODELS THETA ANOVA",
            "ABSORBED BY RIDGE CLUSTER",
            "BY MODELS STEPS KEEP_SAMPLE",
            "STEPS SAMPLED RIDGE LAMBDA",
            "STEPS SAMPLED THETA CV",
            "BY MODELS STEPS SAMPLED SMOOTH RANDOM MONOTONE",
            "ABSORBED THETA SMOOTH RANDOM MONOTONE")
        .map(
            names ->
                Stream.of(names.split(" ")).map(Feature::valueOf).collect(Collectors.toList()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"pairs", "triples"})
  void goTogetherOrSayWhyNot(List<Feature> features) throws IOException {
    Path output = Files.createTempDirectory(folder, "fit").resolve("model");
    Outcome outcome = run(features, output);
    String reason =
        REFUSED.get(features.stream().map(Feature::name).collect(Collectors.joining(" ")));
    if (reason != null) {
      outcome.refused(reason);
      return;
    }
    outcome.succeeded();
    Path saved =
        output
            .resolve(features.contains(Feature.MODELS) ? "wide" : "")
            .resolve(features.contains(Feature.BY) ? "g=q" : "");
    Model found = SavedModels.load(new Configuration(), saved.toString());
    assertThat(Files.exists(saved.resolve("sample.csv")))
        .isEqualTo(features.contains(Feature.KEEP_SAMPLE));
    assertSame(found, exactFit(features, found), features);
  }

  private static String optionsOf(Stream<Feature> features) {
    return features
        .map(feature -> feature.options)
        .collect(Collectors.joining(" ", "family=poisson ", ""));
  }

  private static String penalisedTerms(List<Feature> features) {
    return (features.contains(Feature.SMOOTH) ? " + s(u, k = 6)" : "")
        + (features.contains(Feature.RANDOM) ? " + (1 | r)" : "");
  }

  private static Outcome run(List<Feature> features, Path output) throws IOException {
    String bar = penalisedTerms(features) + (features.contains(Feature.ABSORBED) ? " | a" : "");
    Settings settings =
        Fits.settings(table, TERMS + bar, optionsOf(features.stream())).with(Option.OUTPUT, output);
    if (features.contains(Feature.MODELS)) {
      Path file =
          Files.write(
              output.resolveSibling("models.txt"),
              List.of("narrow: y ~ x", "wide: " + TERMS + bar));
      settings = settings.without(Option.FORMULA).with(Option.MODELS, file);
    }
    List<String> words =
        new ArrayList<>(List.of(features.contains(Feature.STEPS) ? "pilot" : "fit"));
    settings.asMap().forEach((option, value) -> words.add(option.flag() + "=" + value));
    Outcome outcome = new Outcome(words.toArray());
    while (outcome.out.startsWith("next=")) {
      outcome = new Outcome(outcome.out.strip().substring("next=".length()), "--output", output);
    }
    return outcome;
  }

  /**
   * A penalty would shrink dummies too, so there the levels stay absorbed; CombinedAgainstRTest has
   * those fits.
   */
  private static Model exactFit(List<Feature> features, Model found) {
    String options =
        optionsOf(features.stream().filter(Feature::changesTheModel))
            .replace(Feature.CV.options, "lambda=" + found.selection().lambda);
    String levels =
        !features.contains(Feature.ABSORBED)
            ? ""
            : options.matches(".*(ridge|lambda).*") ? " | a" : " + factor(a)";
    return Fits.fit(
        features.contains(Feature.BY) ? groupAlone : table,
        TERMS + penalisedTerms(features) + levels,
        options + " tolerance=1e-6");
  }

  /** The paper's methods promise no tolerance, but state their own error. */
  private static void assertSame(Model found, Model exact, List<Feature> features) {
    assertThat(found.rows().used()).isEqualTo(exact.rows().used());
    boolean rough = features.contains(Feature.PAPER) && features.contains(Feature.SAMPLED);
    Model errors =
        exact.selection().isPenalised()
            ? Fits.fit(
                features.contains(Feature.BY) ? groupAlone : table,
                TERMS,
                "family=poisson weights=w")
            : exact;
    for (Coefficient coefficient : found.coefficients()) {
      Coefficient expected = exact.coefficient(coefficient.name());
      double allowed =
          rough
              ? 4 * coefficient.subsamplingError()
              : TOLERANCE * errors.coefficient(coefficient.name()).standardError();
      assertThat(coefficient.estimate())
          .as(coefficient.name())
          .isCloseTo(expected.estimate(), within(allowed));
      if (!rough) {
        assertThat(coefficient.standardError())
            .as(coefficient.name())
            .isCloseTo(expected.standardError(), withinPercentage(1));
      }
    }
    assertThat(found.selection().tests).hasSize(features.contains(Feature.ANOVA) ? 3 : 0);
    for (int t = 0; t < found.selection().tests.size(); t++) {
      double expected = exact.selection().tests.get(t).statistic;
      assertThat(found.selection().tests.get(t).statistic)
          .isCloseTo(expected, within(0.01 * Math.max(5, expected)));
    }
  }
}
