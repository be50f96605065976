package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.Average;
import io.subglm.api.MarginalEffects;
import io.subglm.api.ModelSettings;
import io.subglm.api.Subglm;
import io.subglm.io.Written;
import io.subglm.model.Json;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code margins} and --set as jobs. In group a, y ~ x has the slope 2, and in b the slope 3 and
 * the intercept 10. Each residual is 1 or −1, so on 2 degrees of freedom a slope's error is √2.
 */
class MarginsCommandTest {
  @TempDir static Path folder;
  private static Path table;
  private static Path models;

  @BeforeAll
  static void fit() throws IOException {
    table =
        Written.text(
            folder.resolve("t.csv"),
            "y,x,g\n-1,0,a\n1,0,a\n1,1,a\n3,1,a\n9,0,b\n11,0,b\n12,1,b\n14,1,b\n");
    models = folder.resolve("models");
    new Outcome("fit", "--input", table, "--output", models, "--formula", "y ~ x", "--by", "g")
        .succeeded();
  }

  /** R's qt(0.975, 2) is 4.302653, and 2 * pt(-sqrt(2), 2) is 0.2928932. */
  @Test
  void printsJsonWithTheModelsOwnTests() throws IOException {
    Outcome outcome =
        new Outcome(
            "margins",
            "--model",
            models.resolve("g=a"),
            "--input",
            table,
            "--json",
            "--split-size",
            20);
    assertThat(outcome.succeeded().err).contains("--subset 'factor(g) == \"a\"' gives those");
    assertThat(outcome.out).contains("\"level\" : null");
    Map<?, ?> document =
        (Map<?, ?>) Json.read(new ByteArrayInputStream(outcome.out.getBytes(UTF_8)));
    assertThat(document.get("rows_used")).isEqualTo(8);
    Map<?, ?> entry = (Map<?, ?>) ((List<?>) document.get("margins")).get(0);
    assertThat(entry.get("term")).isEqualTo("x");
    Map.of(
            "estimate",
            2.0,
            "std_error",
            Math.sqrt(2),
            "upper",
            2 + 4.302653 * Math.sqrt(2),
            "p_value",
            0.2928932)
        .forEach(
            (name, value) ->
                assertThat((Double) entry.get(name)).as(name).isCloseTo(value, within(1e-6)));
  }

  @Test
  void printsTablesAndRefusesAFolderOfModels() {
    assertThat(
            new Outcome(
                    "margins",
                    "--model",
                    models.resolve("g=b"),
                    "--input",
                    table,
                    "--by",
                    "g",
                    "--set",
                    "x = 2")
                .succeeded()
                .out)
        .containsPattern("(?m)^g +Term +Change +Effect")
        .containsPattern("(?m)^b +x +slope +3.00000 +1.414 ")
        .containsPattern("(?m)^a +4 +16.0000 ");
    new Outcome("margins", "--model", models, "--input", table).refused("name the folder of one");
  }

  @Test
  void theApiTakesTheSameOptions() throws IOException {
    MarginalEffects margins =
        Subglm.margins(
            new Configuration(),
            ModelSettings.of(models.resolve("g=b").toString())
                .input(table.toString())
                .option("subset", "g == 'b'")
                .set("x = pmax(x, 0.5)")
                .set("x = 2 * x"));
    Average effect = margins.effects().get(0);
    assertThat(effect.term()).contains("x");
    assertThat(effect.level()).isEmpty();
    assertThat(effect.estimate()).isCloseTo(3, within(1e-9));
    assertThat(effect.standardError()).isCloseTo(Math.sqrt(2), within(1e-9));
    assertThat(margins.means().get(0).estimate()).isCloseTo(14.5, within(1e-9));
    assertThat(margins.converged()).isTrue();
    assertThat(margins.warnings()).isEmpty();
  }

  @Test
  void predictChangesColumnsForTheModelAlone() throws IOException {
    Path output = folder.resolve("predictions");
    Outcome outcome =
        new Outcome(
            "predict",
            "--model",
            models,
            "--input",
            table,
            "--output",
            output,
            "--keep",
            "x,g",
            "--subset",
            "g == 'a' & y != 1",
            "--set",
            "x = pmin(x + 1, 1.5)",
            "--set",
            "g = 'b'");
    assertThat(outcome.succeeded().out).doesNotContain("Deviance");
    List<Map<String, String>> rows = Saved.rows(output.resolve("part-00000.csv"));
    assertThat(rows).extracting(row -> row.get("x") + row.get("g")).containsExactly("0a", "1a");
    Saved.assertAgree(Saved.numbers(rows, "prediction"), new double[] {13, 14.5});
  }

  @Test
  void predictCanBeGivenAColumnThatTheTableLacks() throws IOException {
    Path output = folder.resolve("given");
    Path rows = Written.text(folder.resolve("ids.csv"), "id,note\n1,p\n2,q\n");
    new Outcome(
            "predict",
            "--model",
            models.resolve("g=a"),
            "--input",
            rows,
            "--output",
            output,
            "--set",
            "x = 4")
        .succeeded();
    Saved.assertAgree(
        Saved.numbers(Saved.rows(output.resolve("part-00000.csv")), "prediction"),
        new double[] {8, 8});
  }
}
