package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.model.Json;
import io.subglm.testing.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** diff, and evaluate against a baseline, on tables whose figures can be worked by hand. */
class DriftTest {
  @TempDir Path folder;

  private Path table(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name + ".csv"), text);
  }

  private Path fit(String name, String formula, String text) throws IOException {
    Path model = folder.resolve(name);
    new Outcome(
            "fit",
            "--input",
            table(name, text),
            "--output",
            model,
            "--family",
            "poisson",
            "--formula",
            formula)
        .succeeded();
    return model;
  }

  private static Map<?, ?> json(String text) throws IOException {
    return (Map<?, ?>) Json.read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  private static Map<?, ?> item(Map<?, ?> object, String list, int place) {
    return (Map<?, ?>) ((List<?>) object.get(list)).get(place);
  }

  private Outcome evaluate(Path model, String text, String output, Object... more)
      throws IOException {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "evaluate",
                "--model",
                model,
                "--input",
                table(output, text),
                "--output",
                folder.resolve(output),
                "--overwrite"));
    words.addAll(List.of(more));
    return new Outcome(words.toArray());
  }

  /** A level's coefficient is log(y / y of a), with the variance 1 / y + 1 / (y of a). */
  @Test
  void shiftsAreInTheNewModelsErrors() throws IOException {
    Path old = fit("old", "y ~ g", "y,g\n100,a\n100,b\n50,c\n");
    Path now = fit("new", "y ~ g", "y,g\n100,a\n400,b\n50,d<b>\n");
    Path output = folder.resolve("changes");
    Outcome outcome =
        new Outcome(
            "diff",
            "--model",
            old,
            "--model",
            now,
            "--json",
            "--max-shift",
            12,
            "--output",
            output);
    assertThat(outcome.code).as(outcome.err).isEqualTo(4);
    assertThat(outcome.err)
        .contains("Limit exceeded: The shift of gb is 12.4, and --max-shift is 12.");
    Map<?, ?> diff = json(outcome.out);
    assertThat((Double) item(diff, "coefficients", 1).get("shift"))
        .isCloseTo(Math.log(4) / Math.sqrt(0.0125), within(1e-4));
    assertThat(diff.get("levels_added")).isEqualTo(Map.of("g", List.of("d<b>")));
    assertThat(diff.get("levels_removed")).isEqualTo(Map.of("g", List.of("c")));
    assertThat(output.resolve("diff.json")).hasContent(outcome.out);
    assertThat(Files.readString(output.resolve("report.html")))
        .contains("<svg", "Limits exceeded")
        .doesNotContain("<b>");
    assertThat(
            new Outcome("diff", "--model", old, "--model", now, "--max-shift", 13).succeeded().out)
        .contains("Levels removed from g: c");
  }

  @Test
  void aChangeOfMeaningIsNamed() throws IOException {
    Path old = fit("old", "y ~ g + scale(x)", "y,g,x,z\n9,a,1,1\n7,b,2,0\n5,c,4,2\n8,c,1,1\n");
    Path now =
        fit(
            "new",
            "y ~ g + scale(x) + z",
            "y,g,x,z\n9,b,1,1\n7,b,3,0\n5,c,4,2\n8,c,1,1\n6,c,2,5\n");
    Outcome outcome = new Outcome("diff", "--model", old, "--model", now).succeeded();
    assertThat(outcome.out).contains("Terms added: z");
    assertThat(outcome.err)
        .contains("reference level of g was a and is b", "scale(x) has learnt other");
    new Outcome("diff", "--model", old).refused("twice");
    new Outcome("diff", "--model", old, "--model", now, "--max-shift", -1).refused("--max-shift");
  }

  @Test
  void stabilityIsOverTheBaselinesLevels() throws IOException {
    StringBuilder before = new StringBuilder("y,g,x,k,t\n");
    StringBuilder after = new StringBuilder(before);
    for (int i = 1; i <= 40; i++) {
      // Twenty bands of two values of x each. The first loses its rows to the last.
      before.append(String.format(Locale.ROOT, "2,%s,%d,1,%s\n", i <= 20 ? "1" : "b", i, i <= 20));
      after.append(
          String.format(
              Locale.ROOT,
              "3,%s,%s,%s,%s\n",
              i <= 30 ? "1" : "2",
              i <= 2 ? 99 : i - 0.5,
              i <= 20 ? "1" : "",
              i <= 10));
    }
    Path model = fit("model", "y ~ 1", before.toString());
    evaluate(model, before.toString(), "first", "--by", "g,x,k,t").succeeded();
    Path first = folder.resolve("first");
    Outcome outcome =
        evaluate(model, after.toString(), "second", "--baseline", first, "--json").succeeded();
    Map<?, ?> stability = (Map<?, ?>) item(json(outcome.out), "models", 0).get("stability");
    assertThat((Double) stability.get("t")).isCloseTo(0.25 * Math.log(3), within(1e-12));
    assertThat((Double) stability.get("x"))
        .isCloseTo(0.0499 * Math.log(500) + 0.05 * Math.log(2), within(1e-12));
    assertThat((Double) stability.get("k"))
        .isCloseTo(0.5 * Math.log(2) + 0.4999 * Math.log(5000), within(1e-12));
    assertThat((Double) stability.get("g"))
        .isCloseTo(
            0.25 * Math.log(1.5) + 0.4999 * Math.log(5000) + 0.2499 * Math.log(2500),
            within(1e-12));
    assertThat(Files.readString(folder.resolve("second/report.html"))).contains("t: index 0.275");

    Outcome passed =
        evaluate(
            model,
            after.toString(),
            "third",
            "--baseline",
            first,
            "--by",
            "t,x",
            "--max-stability",
            0.3,
            "--max-bias",
            0.4);
    assertThat(passed.code).isEqualTo(4);
    assertThat(passed.err)
        .contains("index of x is 0.345", "is 0.500, and --max-bias is 0.4")
        .doesNotContain("index of t");
    assertThat(folder.resolve("third/evaluation.json")).exists();
    evaluate(
            model,
            before.toString(),
            "first",
            "--baseline",
            first,
            "--max-stability",
            1e-12,
            "--max-bias",
            1e-6)
        .succeeded();
  }

  @Test
  void aLimitThatCannotBeCheckedIsRefused() throws IOException {
    String rows = "y,g,h\n1,a,a\n2,b,a\n";
    Path model = fit("model", "y ~ g", rows);
    evaluate(model, rows, "first").succeeded();
    evaluate(model, rows, "next", "--max-stability", 1).refused("needs --baseline");
    evaluate(model, rows, "next", "--baseline", model).refused("no evaluation at");
    evaluate(model, rows, "next", "--baseline", model.resolve("model.json"))
        .refused("not an evaluation");
    evaluate(
            model,
            rows,
            "next",
            "--baseline",
            folder.resolve("first"),
            "--by",
            "h",
            "--max-stability",
            1)
        .refused("the baseline has no column 'h'");
  }
}
