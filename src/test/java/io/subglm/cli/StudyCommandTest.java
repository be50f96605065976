package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.workdir.WorkFolder;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/** {@code study} and {@code validate} from the command line. */
class StudyCommandTest {
  @TempDir Path folder;

  private Outcome study(String options, Object... more) {
    List<Object> words =
        new ArrayList<>(List.of("study", "--quiet", "--output", folder.resolve("out")));
    words.addAll(List.of(options.split(" ")));
    words.addAll(List.of(more));
    return new Outcome(words.toArray());
  }

  /**
   * For y = ±1, a uniform sample of n in N has a mean with the variance (1 − n/N) / n. The paper's
   * method averages the means of the pilot and the second stage: (0.95/100 + 0.9/200) / 4.
   */
  @Test
  void measuresWhatSamplingTheoryGives() throws IOException {
    Path table = Fits.table(folder, "y,x", 2000, i -> i % 2 == 0 ? "1,0" : "-1,0");

    study(
            "--formula y~1 --method paper --criterion uniform --pilot-size 100 --sample-size 200 --repetitions 400",
            "--input",
            table)
        .succeeded();

    List<Map<String, String>> cells = Saved.rows(folder.resolve("out/study.csv"));
    double variance = 0.0035;
    // A squared normal has the standard deviation √2 times its mean.
    double error = variance * Math.sqrt(2.0 / 400);
    assertThat(Saved.numbers(cells, "mse"))
        .containsExactly(new double[] {variance}, within(4 * error));
    assertThat(Saved.numbers(cells, "mse_mc_error")[0]).isCloseTo(error, within(0.4 * error));
    assertThat(Saved.numbers(cells, "length")[0])
        .isCloseTo(2 * 1.96 * Math.sqrt(variance), within(0.003));
    double coverage = Saved.numbers(cells, "coverage")[0];
    assertThat(coverage).isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / 400)));
    assertThat(Saved.numbers(cells, "coverage_mc_error")[0])
        .isCloseTo(Math.sqrt(coverage * (1 - coverage) / 399), within(1e-12));
  }

  @Test
  void writesEveryCellAndKeepsAnEarlierStudy() throws IOException {
    String source = "--case S2 --rows 2000 --repetitions 2 --method paper --pilot-size 300 ";

    study(source + "--criterion mv,uniform --sample-size 400,600 --blocks 1,2").succeeded();

    assertThat(Saved.rows(folder.resolve("out/study.csv"))).hasSize(8);
    assertThat(Saved.rows(folder.resolve("out/by-coefficient.csv"))).hasSize(56);
    assertThat(folder.resolve("out/mse-by-blocks.svg"))
        .content()
        .contains("sample-size 400", "sample-size 600", "uniform");
    study(source + "--sample-size 400").refused("--overwrite");
    study(source + "--sample-size 400 --overwrite").succeeded();
    assertThat(Saved.rows(folder.resolve("out/study.csv"))).hasSize(1);
    assertThat(folder.resolve("out/mse-by-blocks.svg")).doesNotExist();
  }

  @Test
  void keepsUsersTextAsText() throws Exception {
    Random random = new Random(1);
    Path table =
        Fits.table(
            folder,
            "y,<script>&",
            600,
            i -> random.nextGaussian() + (i % 2 == 0 ? ",a" : ",\"b,\"\"c\""));

    study(
            "--method weighted --sample-size 100,200 --repetitions 2",
            "--input",
            table,
            "--formula",
            "y ~ `<script>&`")
        .succeeded();

    Document plot =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("out/mse-by-sample-size.svg").toFile());
    assertThat(plot.getElementsByTagName("script").getLength()).isZero();
    assertThat(plot.getDocumentElement().getTextContent()).contains("y ~ `<script>&`");
    assertThat(folder.resolve("out/by-coefficient.csv"))
        .content()
        .contains(",\"`<script>&`b,\"\"c\",");
  }

  @Test
  void countsFitsThatMissACoefficient() throws IOException {
    Path table = Fits.table(folder, "y,g", 2000, i -> i % 7 + (i < 5 ? ",rare" : ",common"));

    Outcome outcome =
        study(
            "--formula y~g --method paper --criterion uniform --pilot-size 100 --sample-size 100 --repetitions 20",
            "--input",
            table);

    assertThat(outcome.succeeded().err)
        .contains("of 20 fits left a coefficient without an estimate");
    assertThat(Saved.numbers(Saved.rows(folder.resolve("out/study.csv")), "incomplete")[0])
        .isBetween(1.0, 19.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--repetitions 5 | either --case, or --input",
        "--case 1 --shrinkage 0.5,0 | --shrinkage must be above 0",
        "--case 1 --criterion mv,mvx | 'mvx'",
        "--case 1 --blocks , | at least one value",
        "--case 1 --fresh --formula y~x1 | the case's own model",
        "--case S5 --rows 2e9 | lower --rows",
        "--case 1 --repetitions 0 | --repetitions must be"
      })
  void refusesBadOptionsBeforeAnyWork(String options, String message) {
    study(options).refused(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void studyAndValidateRefuseWhatOtherCommandsRefuse() throws IOException {
    Path theirs =
        Files.writeString(
            Files.createDirectory(folder.resolve("mine")).resolve("notes.txt"), "mine");
    Path locked = folder.resolve("locked");
    WorkFolder lock =
        new WorkFolder(
            new Configuration(), new org.apache.hadoop.fs.Path(locked.toUri()), line -> {});
    try (lock) {
      for (Map.Entry<Path, String> refusal :
          Map.of(
                  theirs.getParent(),
                  "holds notes.txt",
                  theirs,
                  "notes.txt is a file",
                  locked,
                  "another run")
              .entrySet()) {
        for (Outcome outcome :
            List.of(
                new Outcome(
                    "study",
                    "--case",
                    1,
                    "--rows",
                    1000,
                    "--repetitions",
                    1,
                    "--overwrite",
                    "--output",
                    refusal.getKey()),
                new Outcome(
                    "validate",
                    "--parts",
                    "fresh",
                    "--repetitions",
                    1,
                    "--output",
                    refusal.getKey()))) {
          assertThat(outcome.code).isEqualTo(2);
          assertThat(outcome.err).contains(refusal.getValue());
        }
      }
    }
    assertThat(theirs.getParent().toFile().list()).containsExactly("notes.txt");
  }

  @Test
  void validateRewritesOnlyItsOwnPartsAndSaysWhatItSkips() throws IOException {
    String before = "Words.\n<!-- written by validate: fresh -->\n";
    String after = "<!-- end -->\n<!-- written by validate: airline -->\nKept.\n<!-- end -->\n";
    Path page = Files.writeString(folder.resolve("validation.md"), before + "Stale.\n" + after);

    Outcome outcome =
        new Outcome("validate", "--output", folder, "--parts", "airline,fresh", "--repetitions", 1)
            .succeeded();

    assertThat(outcome.out).contains("airline: Skipped", "--flights");
    // One data set covers some of seven coefficients, and no seventh lies from 0.93 to 0.97.
    assertThat(outcome.out).contains("fresh: Not met");
    assertThat(page)
        .content()
        .startsWith(before)
        .endsWith(after)
        .contains("| x7 |")
        .doesNotContain("Stale");
    new Outcome("validate", "--output", folder, "--flights", Fits.TABLE).refused("distance");
  }
}
