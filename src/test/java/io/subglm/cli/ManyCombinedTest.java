package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.FitSettings;
import io.subglm.api.FittedModels;
import io.subglm.api.Subglm;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * --models and --by with each other, with absorbed effects and with --keep-sample. The expected
 * model is fitted to the group alone, with a dummy for each absorbed level.
 */
class ManyCombinedTest {
  private static final Configuration CONF = new Configuration();
  private static final List<String> GROUPS = List.of("a", "b", "c");

  @TempDir Path folder;
  private Path table;
  private Path output;

  /** Each group has effects of its own for the same firms, and the last has a further firm. */
  @BeforeEach
  void writeTable() {
    Random random = new Random(1);
    output = folder.resolve("out");
    table =
        Fits.table(
            folder,
            "id,y,x,firm,g",
            3_000,
            i -> {
              int group = i % 3;
              int firm = random.nextInt(group == 2 ? 7 : 6);
              double x = Math.round(1000 * random.nextGaussian()) / 1000.0;
              double mean = Math.exp(0.2 * group * x + 0.3 * ((firm + group) % 4));
              return Fits.line(
                  "0" + i,
                  Math.round(-Math.log(random.nextDouble()) * mean),
                  x,
                  "f" + firm,
                  GROUPS.get(group));
            });
  }

  private Outcome run(String command, String options, Object... more) {
    List<Object> words =
        new ArrayList<>(List.of(command, "--input", table, "--output", output, "--family=poisson"));
    words.addAll(List.of(options.split(" ")));
    words.addAll(List.of(more));
    return new Outcome(words.toArray());
  }

  private Path models(String... lines) throws IOException {
    return Files.write(folder.resolve("models.txt"), List.of(lines));
  }

  private Model load(String name) throws IOException {
    return SavedModels.load(CONF, output.resolve(name).toString());
  }

  private Model alone(String formula, String group) {
    return Fits.fit(table, formula, "family=poisson tolerance=1e-6 subset=g%in%'" + group + "'");
  }

  private static void assertSameSlope(Model found, Model expected) {
    double error = expected.coefficient("x").standardError();
    assertThat(found.rows().used()).isEqualTo(expected.rows().used());
    assertThat(found.coefficient("x").estimate())
        .isCloseTo(expected.coefficient("x").estimate(), within(1e-4 * error));
    assertThat(found.coefficient("x").standardError()).isCloseTo(error, within(1e-4 * error));
    assertThat(found.deviance()).isCloseTo(expected.deviance(), within(1e-4));
  }

  private void assertPredictsAsDummies(Path parent) throws IOException {
    Path scored = folder.resolve("p");
    new Outcome(
            "predict", "--model", parent, "--input", table, "--output", scored, "--keep=x,firm,g")
        .succeeded();
    List<Map<String, String>> rows = Saved.rows(scored.resolve("part-00000.csv"));
    for (String group : GROUPS) {
      Model dummies = alone("y ~ x + firm - 1", group);
      assertThat(rows)
          .filteredOn(row -> row.get("g").equals(group))
          .hasSize(1_000)
          .allSatisfy(
              row ->
                  assertThat(Math.log(Double.parseDouble(row.get("prediction"))))
                      .isCloseTo(
                          dummies.coefficient("firm" + row.get("firm")).estimate()
                              + dummies.coefficient("x").estimate()
                                  * Double.parseDouble(row.get("x")),
                          within(1e-5)));
    }
  }

  @Test
  @Tag("slow")
  void eachGroupAbsorbsItsOwnLevels() throws IOException {
    run("fit", "--by g --tolerance 1e-4 --split-size 30000 --blocks 2 --formula y~x|firm")
        .succeeded();

    for (String group : GROUPS) {
      assertSameSlope(load("g=" + group), alone("y ~ x + firm", group));
      assertThat(Saved.rows(output.resolve("g=" + group + "/effects.csv")))
          .hasSize(group.equals("c") ? 7 : 6);
    }
    assertPredictsAsDummies(output);

    Outcome subset =
        run("fit", "--by g --quiet --overwrite --subset g!='b' --cluster id --formula y~x|firm")
            .succeeded();
    assertThat(subset.err).isEmpty();
    assertThat(output.resolve("g=b")).doesNotExist();
    double error =
        Fits.fit(table, "y ~ x + firm", "family=poisson cluster=id subset=g%in%'c'")
            .coefficient("x")
            .standardError();
    assertThat(load("g=c").coefficient("x").standardError()).isCloseTo(error, within(0.01 * error));
  }

  @Test
  @Tag("slow")
  void absorbedAndPlainModelsShareAFile() throws IOException {
    Path file =
        models(
            "absorbed: y ~ x | firm + g",
            "dummies: y ~ x + firm + g",
            "curve: y ~ ns(x, df = 2) | firm");
    run("fit", "--tolerance 1e-4 --models", file).succeeded();

    Model expected = Fits.fit(table, "y ~ x + firm + g", "family=poisson tolerance=1e-6");
    assertSameSlope(load("absorbed"), expected);
    assertSameSlope(load("dummies"), expected);
    assertThat(load("absorbed").likelihood().aic)
        .isCloseTo(expected.likelihood().aic, within(1e-4));
    assertThat(load("curve").deviance())
        .isCloseTo(
            Fits.fit(table, "y ~ ns(x, df = 2) + firm", "family=poisson").deviance(), within(1e-4));
    // The slope, seven firms and two further groups.
    assertThat(((ModelSet) SavedModels.loadResult(CONF, output.toString())).entries())
        .filteredOn(entry -> !entry.name.equals("curve"))
        .extracting(entry -> entry.coefficients)
        .containsExactly(10.0, 10.0);
  }

  @Test
  void eachFormulaGetsTheFolderOfItsGroupsInSeparateSteps() throws IOException {
    Path file = models("slope: y ~ x", "firms: y ~ x | firm");
    Outcome outcome = run("pilot", "--by g --tolerance 1e-4 --models", file).succeeded();
    while (outcome.out.startsWith("next=")) {
      outcome =
          new Outcome(outcome.out.strip().substring("next=".length()), "--output", output)
              .succeeded();
    }

    double aic = 0;
    for (String group : GROUPS) {
      Model dummies = alone("y ~ x + firm", group);
      assertSameSlope(load("slope/g=" + group), alone("y ~ x", group));
      assertSameSlope(load("firms/g=" + group), dummies);
      aic += dummies.likelihood().aic;
    }
    Map<String, String> best = Saved.rows(output.resolve("models.csv")).get(0);
    assertThat(best).containsEntry("name", "firms").containsEntry("rows_used", "3000");
    assertThat(Double.parseDouble(best.get("aic"))).isCloseTo(aic, within(1e-4));
    assertThat(Saved.rows(output.resolve("firms/coefficients.csv")))
        .extracting(row -> row.get("g") + row.get("term"))
        .containsExactly("ax", "bx", "cx");
    assertThat(new Outcome("summary", "--model", output).out)
        .isEqualTo(outcome.out)
        .contains("summed over one fit for each g");
    assertThat(new Outcome("summary", "--model", output.resolve("slope")).out)
        .contains("One model for each g: y ~ x");
    assertPredictsAsDummies(output.resolve("firms"));
    new Outcome("predict", "--model", output, "--input", table, "--output", folder.resolve("q"))
        .refused("name the folder of one");

    for (String mine :
        List.of("slope/notes.txt", "slope/g=a/effects.csv", "firms/g=b/sample.csv")) {
      Path written = Files.writeString(output.resolve(mine), "mine");
      run("fit", "--overwrite --formula y~x").refused(mine);
      Files.delete(written);
    }
    run("fit", "--overwrite --formula y~x").succeeded();
    assertThat(output.toFile().list())
        .containsExactlyInAnyOrder("model.json", "coefficients.csv", "report.html");
  }

  @Test
  void aFormulaThatNoGroupAllowsSpoilsNoOther() throws IOException {
    Path file = models("mean: y ~ 1", "empty: y ~ cut(x, c(100, 101, 102))");
    FittedModels fitted =
        Subglm.fitAll(
            CONF,
            FitSettings.ofModels(file.toString())
                .input(table.toString())
                .output(output.toString())
                .option("by", "g"));

    assertThat(fitted.converged()).isFalse();
    assertThat(fitted.warnings())
        .singleElement()
        .asString()
        .startsWith("empty: No fit was possible");
    assertThat(fitted.models().keySet()).containsExactly("mean:a", "mean:b", "mean:c");
    double mean =
        Saved.rows(table).stream()
            .filter(row -> row.get("g").equals("b"))
            .mapToDouble(row -> Double.parseDouble(row.get("y")))
            .average()
            .orElseThrow();
    assertThat(fitted.models().get("mean:b").estimate("(Intercept)"))
        .isCloseTo(mean, within(1e-12));
  }

  @Test
  void everyModelKeepsItsOwnSampleFromOneScan() throws IOException {
    Path file = models("slope: y ~ x", "firms: y ~ x + firm");
    String options =
        "--keep-sample --overwrite --method weighted --pilot-size 150 --sample-size 300 --split-size 20000 --fan-in 2";
    assertThat(run("fit", options + " --by g --models", file).succeeded().err.lines())
        .filteredOn(line -> line.matches("keep sample \\(6 models\\): done.*"))
        .hasSize(1);

    List<Map<String, String>> input = Saved.rows(table);
    for (String name : List.of("slope", "firms")) {
      for (String group : GROUPS) {
        String model = name + "/g=" + group;
        List<Map<String, String>> rows = Saved.rows(output.resolve(model + "/sample.csv"));
        assertThat(rows).hasSize((int) load(model).rows().sampled()).hasSizeLessThan(600);
        assertThat(Saved.numbers(rows, "id")).isSorted().doesNotHaveDuplicates();
        for (Map<String, String> row : rows) {
          assertThat(input.get(Integer.parseInt(row.get("id"))))
              .containsEntry("g", group)
              .containsEntry("id", row.get("id"))
              .containsEntry("firm", row.get("firm"))
              .containsEntry("y", row.get("y"));
        }
        // Some 300 unequal weights: three standard errors of their sum are about a fifth of it.
        assertThat(Arrays.stream(Saved.numbers(rows, "sample_weight")).sum())
            .isBetween(800.0, 1200.0);
      }
    }

    run("fit", options + " --models", file).succeeded();
    String shared = Files.readString(output.resolve("firms/sample.csv"));
    run("fit", options + " --formula y~x+firm").succeeded();
    assertThat(shared).isEqualTo(Files.readString(output.resolve("sample.csv")));
  }
}
