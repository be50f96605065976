package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line from end to end, on Hadoop's local runner. */
class FitCommandTest {
  @TempDir Path folder;

  private String out;
  private String err;

  private int run(Object... words) {
    Outcome outcome = new Outcome(words);
    out = outcome.out;
    err = outcome.err;
    return outcome.code;
  }

  private int fit(Path input, String formula, String options) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "fit",
                "--quiet",
                "--input",
                input,
                "--output",
                folder.resolve("model"),
                "--formula",
                formula));
    Arrays.stream(options.split(" ")).filter(word -> !word.isEmpty()).forEach(words::add);
    return run(words.toArray());
  }

  private Model saved() throws IOException {
    return SavedModels.load(new Configuration(), folder.resolve("model").toString());
  }

  private void assertRefused(int code, String... parts) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(err).startsWith("subglm: ").contains(parts).doesNotContain("Exception", "\tat ");
    assertThat(out).isEmpty();
    assertThat(folder.resolve("model/model.json")).doesNotExist();
  }

  /** R: lm(c(1, 3, 2, 5, 4) ~ I(1:5)) has slope 0.8 with error 0.3464, t 2.309 and p 0.104. */
  @Test
  void printsATableAndSavesTheModel() throws IOException {
    Path table = Files.writeString(folder.resolve("a.csv"), "y,x\n1,1\n3,2\n2,3\nNA,9\n5,4\n4,5\n");

    assertThat(fit(table, "y ~ x", "")).as(err).isZero();
    assertThat(out)
        .containsPattern("x +0.800000 +0.3464 +0 +2.309 +0.104\n")
        .contains("6 read, 1 dropped, 5 used");
    assertThat(err).isEmpty();
    String printed = out;
    assertThat(run("summary", "--model", folder.resolve("model"))).isZero();
    assertThat(out).isEqualTo(printed);
    assertThat(fit(table, "y ~ 1", "")).isEqualTo(2);
    assertThat(err).contains("--overwrite");
    assertThat(saved().formula()).isEqualTo("y ~ x");
  }

  @Test
  void configurationKeysStandInForFlagsAndYieldToThem() throws IOException {
    assertThat(
            run(
                "-D",
                "subglm.family=poisson",
                "fit",
                "-Dsubglm.formula=count ~ 1",
                "--formula",
                "count ~ x",
                "-D",
                "subglm.input=" + Fits.TABLE,
                "--output",
                folder.resolve("model")))
        .as(err)
        .isZero();

    assertThat(saved().family()).isEqualTo("poisson");
    assertThat(saved().formula()).isEqualTo("count ~ x");
  }

  @Test
  void separationExitsWithThreeAndSavesTheReason() throws IOException {
    assertThat(
            fit(
                Files.writeString(folder.resolve("a.csv"), "y,g\n0,a\n1,a\n0,b\n0,b\n"),
                "y ~ g",
                "--family binomial"))
        .isEqualTo(3);

    assertThat(out).contains("separated", "NOT CONVERGED");
    assertThat(err).contains("Warning: Separation");
    assertThat(saved().converged()).isFalse();
  }

  @Test
  void badOptionsAndInputsExitWithTwo() throws IOException {
    assertRefused(fit(Fits.TABLE, "amount ~ flga", ""), "flga", "'flag'");
    assertRefused(fit(Fits.TABLE, "amount ~ x +", ""), "character 13");
    assertRefused(fit(folder.resolve("absent.csv"), "y ~ x", ""), "absent.csv");
    assertRefused(fit(Files.createFile(folder.resolve("empty.csv")), "y ~ x", ""), "empty");
    assertRefused(
        fit(Files.writeString(folder.resolve("header.csv"), "y,x\n"), "y ~ x", ""), "no rows");
    assertRefused(
        fit(Files.writeString(folder.resolve("gaps.csv"), "y,x\n1,\n,2\n"), "y ~ x", ""),
        "none of the 2 rows");
    assertRefused(fit(Fits.TABLE, "g ~ x", ""), "response g is not numeric");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--weights x"), "weight cannot be negative");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--family poison"), "--family must be one of");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--family tweedie --ridge 1"), "--var-power");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--shrinkage 0"), "--shrinkage must be above 0");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--blocks 1.5"), "--blocks must be a whole number");
    assertRefused(fit(Fits.TABLE, "amount ~ x", "--tolerence 1"), "did you mean --tolerance");
    assertRefused(run("fitt"), "did you mean fit");
    assertRefused(run("fit", "--formula", "y ~ x"), "is required");
  }

  @Test
  void faultyRowDeepInTheFileIsNamedOrSkipped() throws IOException {
    Path table =
        Fits.table(
            folder,
            "y,x",
            60_000,
            i ->
                i == 40_000
                    ? "-3,1"
                    : i == 50_000 ? "1,0" : i == 55_000 ? "1,oops" : Fits.line(i % 4, 1 + i % 9));
    String options = "--family poisson --split-size 40000";

    assertRefused(
        fit(table, "y ~ log(x)", options),
        "table.csv",
        "line 40002",
        "column 'y' holds -3",
        "zero or more");
    assertRefused(
        fit(table, "y ~ log(x)", options + " --max-bad-rows 2"),
        "than the 2 that --max-bad-rows allows");
    assertThat(fit(table, "y ~ log(x)", options + " --max-bad-rows 3")).as(err).isZero();
    assertThat(err).contains("Malformed rows were skipped: 3");
    assertThat(saved().rows().used()).isEqualTo(59_997);
    assertThat(saved().rows().malformedRows())
        .satisfiesExactly(
            row -> assertThat(row).contains("holds -3"),
            row -> assertThat(row).contains("log(x)", "holds 0"),
            row -> assertThat(row).contains("oops"));
  }

  /**
   * Enough rows for the pilot to skim, so the scan after it must do the counting and the checks.
   */
  @Test
  void simulatedDataGivesItsTrueCoefficientsInOneRound() throws IOException {
    Path data = folder.resolve("data");
    assertThat(
            run("simulate", "--case", "S1", "--rows", "600001", "--files", "2", "--output", data))
        .as(err)
        .isZero();
    assertThat(Files.readString(data.resolve("part-00001.csv")).substring(0, 200))
        .containsPattern("^y,x1,x2,x3,x4,x5,x6,x7\n\\d+(,-?\\d\\.\\d{6}){7}\n");

    assertThat(fit(data, "y ~ .", "--family poisson")).as(err).isZero();
    assertThat(saved().rows().used()).isEqualTo(600_001);
    assertThat(saved().rounds()).isEqualTo(1);
    for (Coefficient found : saved().coefficients()) {
      assertThat(found.estimate())
          .isCloseTo(found.name().startsWith("x") ? 0.5 : 0, within(4.5 * found.standardError()));
    }
    Files.writeString(
        data.resolve("part-00001.csv"), "1,0,0,0,0,0,0,word\n", StandardOpenOption.APPEND);
    assertThat(fit(data, "y ~ .", "--family poisson --overwrite")).isEqualTo(2);
    assertThat(err).contains("part-00001.csv", "x7", "word");
  }

  @Test
  void demoPrintsATable() {
    assertThat(run("demo", "--rows", "5000")).as(err).isZero();
    assertThat(out).contains("x7", "5,000 read");
  }

  @Test
  void everyCommandsHelpHasAnExample() {
    assertThat(run("--help")).isZero();
    List<String> commands =
        out.lines()
            .filter(line -> line.startsWith("  "))
            .map(line -> line.strip().split(" ")[0])
            .collect(Collectors.toList());

    assertThat(commands).contains("demo", "fit", "summary", "simulate");
    for (String command : commands) {
      assertThat(run(command, "--help")).isZero();
      assertThat(out).contains("Example:", "  subglm " + command + " --");
    }
  }
}
