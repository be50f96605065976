package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.FitSettings;
import io.subglm.api.FittedModels;
import io.subglm.api.Subglm;
import io.subglm.engine.mapreduce.Chain;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.io.file.Documents;
import io.subglm.model.Coefficient;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.SameFit;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** --models and --by. Each model must be the one that a fit of its own gives. */
class ManyModelsTest {
  private static final Configuration CONF = new Configuration();
  private static final String SAMPLED = "--family poisson --pilot-size 500 --sample-size 1000";

  @TempDir Path folder;

  private Path output() {
    return folder.resolve("out");
  }

  private Outcome run(String command, Path input, String options, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command, "--input", input, "--output", output()));
    words.addAll(List.of(options.split(" ")));
    words.addAll(List.of(more));
    words.add("--quiet");
    return new Outcome(words.toArray());
  }

  private Path models(String... lines) throws IOException {
    return Files.write(folder.resolve("models.txt"), List.of(lines));
  }

  private Model load(String name) throws IOException {
    return SavedModels.load(CONF, output().resolve(name).toString());
  }

  private List<String> listing() throws IOException {
    try (Stream<Path> files = Files.list(output())) {
      return files.map(file -> file.getFileName().toString()).collect(Collectors.toList());
    }
  }

  @Test
  void eachModelIsItsOwnFitAndTheTableRanksThem() throws IOException {
    Path table = SameFit.counts(folder, 12_000);
    Map<String, String> formulas =
        Map.of("null", "y ~ 1", "spline", "y ~ ns(x, df = 3)", "full", "y ~ x + z + g");
    Path file =
        models(
            "\ufeff# three",
            "null: y ~ 1",
            "",
            "spline : y ~ ns(x, df = 3)\r",
            "full: y ~ x +",
            "  z + g");
    Outcome outcome =
        run("fit", table, SAMPLED + " --anova --split-size 70000 --fan-in 2 --models", file)
            .succeeded();
    for (Map.Entry<String, String> model : formulas.entrySet()) {
      Model alone =
          Fits.fit(
              table, model.getValue(), "family=poisson pilot-size=500 sample-size=1000 anova=true");
      SameFit.assertSame(load(model.getKey()), alone);
      assertThat(load(model.getKey()).selection().tests).hasSameSizeAs(alone.selection().tests);
    }
    assertThat(Saved.rows(output().resolve("full/coefficients.csv"))).hasSize(5);
    assertThat(Files.readAllLines(output().resolve("models.csv")))
        .extracting(line -> line.substring(0, line.indexOf(',') + 2))
        .containsExactly("name,r", "full,1", "spline,2", "null,3");
    assertThat(outcome.err).isEmpty();
    assertThat(new Outcome("summary", "--model", output()).out)
        .isEqualTo(outcome.out)
        .contains("Models by AIC");
    new Outcome("predict", "--model", output(), "--input", table, "--output", folder.resolve("p"))
        .refused("name the folder of one");
  }

  @Test
  void warnsOfDifferentRowsAndExitsWithTheWorstCode() throws IOException {
    Path file =
        models("all: event ~ x", "fewer: event ~ x + gap", "separated: event ~ I(event + u / 9)");
    Outcome outcome = run("fit", Fits.TABLE, "--family binomial --models", file);
    assertThat(outcome.code).isEqualTo(3);
    assertThat(outcome.err).contains("The models used different rows", "separated: Separation");
    assertThat(load("all").converged()).isTrue();
  }

  @Test
  void aRankingByDevianceComesWithACaution() throws IOException {
    Path table = SameFit.counts(folder, 300);
    Path file = models("small: y ~ x", "large: y ~ x + z");
    assertThat(run("fit", table, "--family tweedie --var-power 1.5 --models", file).succeeded().err)
        .contains("always favours more coefficients");
  }

  @Test
  void tooManyModelsAreRefusedBeforeAnyIsRead() throws IOException {
    Path file =
        models(
            IntStream.range(0, 100_000)
                .mapToObj(m -> "m" + m + ": y ~ absent")
                .toArray(String[]::new));
    run("fit", Fits.TABLE, "--family poisson --models", file)
        .refused("100,000 models", "at most 500");
  }

  @Test
  void eachGroupIsTheFitToItsRowsAndPredictPicksItsModel() throws IOException {
    Path table = SameFit.counts(folder, 12_000);
    run("fit", table, SAMPLED + " --by g --split-size 70000 --formula", "y ~ .").succeeded();
    Path scored = folder.resolve("p");
    new Outcome(
            "predict", "--model", output(), "--input", table, "--output", scored, "--keep", "x,z,g")
        .succeeded();
    List<Map<String, String>> rows = Saved.rows(scored.resolve("part-00000.csv"));
    for (String group : List.of("a", "b", "c")) {
      Model model = load("g=" + group);
      Model alone = Fits.fit(table, "y ~ x + z", "family=poisson subset=g%in%'" + group + "'");
      assertThat(model.rows().used()).isEqualTo(4_000);
      assertThat(model.rows().sampled()).isLessThan(1_500);
      for (Coefficient exact : alone.coefficients()) {
        assertThat(model.coefficient(exact.name()).estimate())
            .isCloseTo(exact.estimate(), within(0.05 * exact.standardError()));
      }
      double[] beta = model.beta();
      assertThat(rows)
          .filteredOn(row -> row.get("g").equals(group))
          .isNotEmpty()
          .allSatisfy(
              row ->
                  assertThat(Math.log(Double.parseDouble(row.get("prediction"))))
                      .isCloseTo(
                          beta[0]
                              + beta[1] * Double.parseDouble(row.get("x"))
                              + beta[2] * Double.parseDouble(row.get("z")),
                          within(1e-12)));
    }
    assertThat(Saved.rows(output().resolve("coefficients.csv")))
        .extracting(row -> row.get("g") + row.get("term"))
        .hasSize(9)
        .startsWith("a(Intercept)", "ax", "az", "b(Intercept)");
  }

  @Test
  void anyValueIsSafeAndABadGroupSpoilsNoOther() throws IOException {
    List<String> values =
        List.of("../up", "a", "A", "=1+1", "é *:%", "x".repeat(300), "x".repeat(301), "dot.");
    List<String> odd = List.of("0,1,split", "1,2,split", "0,0,split", "1,5,one", ",1,none", "1,1,");
    Path table =
        Fits.table(
            folder,
            "y,x,_g",
            80 + odd.size(),
            i -> i < 80 ? Fits.line(i / 8 % 2, i / 8, values.get(i % 8)) : odd.get(i - 80));
    Outcome outcome = run("fit", table, "--family binomial --by _g --formula", "y ~ x");
    assertThat(outcome.code).as(outcome.err).isEqualTo(3);
    assertThat(outcome.err)
        .contains("_g=split: Separation", "_g=none: No fit was possible", "1 row is in no model");
    assertThat(listing())
        .contains("%5Fg=..%2Fup", "%5Fg=A", "%5Fg=a~2", "%5Fg=%C3%A9%20%2A%3A%25", "%5Fg=dot%2E")
        .hasSize(values.size() + 2 + 3);
    assertThat(load("%5Fg=..%2Fup").converged()).isTrue();
    assertThat(Files.readString(output().resolve("coefficients.csv"))).contains("\n'=1+1,x,");
    List<Object> predict =
        List.of("predict", "--model", output(), "--input", table, "--output", folder.resolve("p"));
    new Outcome(predict.toArray()).refused("no model for the value 'none'");
    Outcome lenient =
        new Outcome(Stream.concat(predict.stream(), Stream.of("--unseen", "empty")).toArray());
    assertThat(lenient.out).contains("86 read, 84 predicted");
    assertThat(lenient.err).contains("their group has no model", "'_g' is missing");
  }

  @Test
  void overwritesOnlyItsOwnFiles() throws IOException {
    String options = "--family poisson --overwrite --formula count~x";
    run("fit", Fits.TABLE, options + " --by flag").succeeded();
    run("fit", Fits.TABLE, "--formula count~x --by w").refused("--overwrite");
    Path notes = Files.writeString(output().resolve("flag=TRUE/notes.txt"), "mine");
    run("fit", Fits.TABLE, options).refused("flag=TRUE/notes.txt");
    Files.delete(notes);
    run("fit", Fits.TABLE, options + " --by w --subset w%in%1:2 --lambda 0.01").succeeded();
    assertThat(listing())
        .containsExactlyInAnyOrder("w=1", "w=2", "models.json", "models.csv", "coefficients.csv");
    run("fit", Fits.TABLE, options).succeeded();
    assertThat(listing())
        .containsExactlyInAnyOrder("model.json", "coefficients.csv", "report.html");
  }

  @Test
  void goesOnInSeparateStepsButNotForOtherModels() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("wide.txt"), "\ufeffa: count ~ x\r\nb: count ~ u", UTF_16LE);
    run("pilot", Fits.TABLE, "--family poisson --method paper --models", file).succeeded();
    Files.delete(file);
    new Outcome("subsample", "--output", output()).succeeded();
    assertThat(new Outcome("combine", "--output", output()).succeeded().out)
        .contains("Models by AIC");
    run("pilot", Fits.TABLE, "--overwrite --models", models("a: count ~ x")).succeeded();
    run("fit", Fits.TABLE, "--overwrite --models", models("a: count ~ k")).succeeded();
    assertThat(load("a").formula()).isEqualTo("count ~ k");
  }

  @Test
  void sharesChunksAndLetsConvergedModelsLeave() throws IOException {
    List<String> said = new ArrayList<>();
    Settings settings =
        Fits.settings(
                SameFit.counts(folder, 40_000),
                "",
                "family=poisson chunks=always sample-size=1000 tolerance=0.01")
            .with(Option.MODELS, models("easy: I(0 * y + 1) ~ 1", "hard: I(y * y) ~ x * z * g"))
            .with(Option.OUTPUT, output());
    assertThat(Chain.fitAll(CONF, settings, said::add).converged()).isTrue();
    int rounds = load("hard").rounds();
    assertThat(load("easy").rounds()).isLessThan(rounds);
    assertThat(said).anyMatch(line -> line.startsWith("subsample " + rounds + " (1 model): done"));
    Object document = Json.read(Files.newInputStream(output().resolve("hard/model.json")));
    assertThat(((Number) Documents.at(document, "reads")).doubleValue())
        .isBetween((double) rounds, rounds + 0.9);
  }

  /** With one dummy, the coefficients are the logarithms of the two means and of their ratio. */
  @Test
  @Tag("slow")
  void groupsOfABigTableWarmUpOnAllRowsAndATinyOneCostsNoFurtherRead() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, double[]> sums = new TreeMap<>();
    Path table =
        Fits.table(
            folder,
            "y,d,g",
            820_000,
            i -> {
              String group = i < 40 ? "t" : i < 120_000 ? "m" : "l";
              int y = i < 40 ? 1 + i % 3 : random.nextInt(40) < 1 + i % 2 ? 1 : 0;
              double[] own = sums.computeIfAbsent(group, unused -> new double[4]);
              own[i % 2] += y;
              own[2 + i % 2]++;
              return y + "," + i % 2 + "," + group;
            });
    List<String> said = new ArrayList<>();
    Settings settings =
        Fits.settings(table, "y ~ d", "family=poisson by=g").with(Option.OUTPUT, output());
    assertThat(Chain.fitAll(CONF, settings, said::add).converged()).isTrue();
    for (Map.Entry<String, double[]> group : sums.entrySet()) {
      double[] own = group.getValue();
      assertThat(load("g=" + group.getKey()).coefficient("d").estimate())
          .isCloseTo(
              Math.log(own[1] / own[3] / (own[0] / own[2])),
              within(0.05 * Math.sqrt(1 / own[0] + 1 / own[1])));
    }
    assertThat(said)
        .anyMatch(line -> line.startsWith("warm-up, pilot (3 models): done"))
        .filteredOn(line -> line.contains("model") && line.contains(": done"))
        .hasSize(3);
  }

  /**
   * Each of eight groups has its reference level in two rows and a last level in two others, which
   * a quarter of the chunks will miss in some. The coefficients are logarithms of ratios of means.
   */
  @Test
  @Tag("slow")
  void groupsWhoseChunksMissTheirLevelsGetThemAll() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int groupRows = 105_000;
    double[] events = new double[8];
    Path table =
        Fits.table(
            folder,
            "y,f,g",
            8 * groupRows,
            i -> {
              int group = i / groupRows;
              int pair = i % groupRows / 2;
              if (pair == 20_000 || pair == 40_000) {
                return (pair == 20_000 ? "1,a," : "3,z,") + group;
              }
              int y = random.nextInt(10) == 0 ? 1 : 0;
              events[group] += y;
              return y + ",b," + group;
            });
    List<String> said = new ArrayList<>();
    Settings settings =
        Fits.settings(table, "y ~ f", "family=poisson by=g").with(Option.OUTPUT, output());
    assertThat(Chain.fitAll(CONF, settings, said::add).converged()).isTrue();
    for (int group = 0; group < events.length; group++) {
      Model model = load("g=" + group);
      assertThat(model.rows().used()).isEqualTo(groupRows);
      assertThat(model.coefficient("fb").estimate())
          .isCloseTo(Math.log(events[group] / (groupRows - 4)), within(0.05 * Math.sqrt(1 / 2.0)));
      assertThat(model.coefficient("fz").estimate())
          .isCloseTo(Math.log(3), within(0.05 * Math.sqrt(1 / 2.0 + 1 / 6.0)));
    }
    assertThat(said).filteredOn(line -> line.matches("pilot.*: done.*")).hasSize(2);
    assertThat(said).filteredOn(line -> line.matches("subsample.*: done.*")).hasSize(1);
  }

  @Test
  void servesTheJavaApi() throws IOException {
    FitSettings settings =
        FitSettings.of("amount ~ 1")
            .input(Fits.TABLE.toString())
            .output(output().toString())
            .option("by", "h");
    assertThatThrownBy(() -> Subglm.fit(CONF, settings)).hasMessageContaining("fitAll");
    FittedModels fitted = Subglm.fitAll(CONF, settings);
    double mean =
        Saved.rows(Fits.TABLE).stream()
            .filter(row -> row.get("h").equals("p"))
            .mapToDouble(row -> Double.parseDouble(row.get("amount")))
            .average()
            .orElseThrow();
    assertThat(fitted.models().get("p").estimate("(Intercept)")).isCloseTo(mean, within(1e-12));
  }

  @Test
  void refusesByNameAndEarly() throws IOException {
    run("fit", Fits.TABLE, "--models", models("count ~ x:u"))
        .refused("line 1", "is not 'name: formula'");
    run("fit", Fits.TABLE, "--models", models("a: count ~ x", "a: count ~ u"))
        .refused("line 2", "also named 'a'");
    run("fit", Fits.TABLE, "--models", models("a: count ~ x", "b: count ~ nope"))
        .refused("model 'b'", "nope");
    run("fit", Fits.TABLE, "--models", models("# none")).refused("has no line");
    run("fit", Fits.TABLE, "--models", folder.resolve("absent")).refused("does not exist");
    Path file = models("a: count ~ x");
    run("fit", Fits.TABLE, "--formula count~x --models", file)
        .refused("takes the place of --formula");

    run("fit", Fits.TABLE, "--formula count~x --by g,h").refused("--by must be one column");
    Path many =
        models(
            IntStream.range(0, 100)
                .mapToObj(m -> m + ": count ~ factor(x)")
                .toArray(String[]::new));
    run("fit", Fits.TABLE, "--models", many).refused("would not fit in memory");
    assertThat(output()).doesNotExist();
    run("fit", SameFit.counts(folder, 600), "--formula y~z --by x").refused("more than 500 values");
  }
}
