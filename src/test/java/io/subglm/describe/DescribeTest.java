package io.subglm.describe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.describe.ColumnDescription.Figure;
import io.subglm.engine.mapreduce.Scans;
import io.subglm.io.Written;
import io.subglm.model.Json;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnType;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** Against src/test/r/describe.R, and on tables whose figures are exact. */
class DescribeTest {
  @TempDir Path folder;

  private static Description describe(Path table, int tasks, Object... options) throws IOException {
    Settings settings = Settings.empty().withInput(table.toString());
    for (int k = 0; k < options.length; k += 2) {
      settings = settings.with((Option) options[k], options[k + 1]);
    }
    Scans scans = new Scans(settings);
    DescribeStep step = new DescribeStep(scans.schema().columnNames(), settings, scans.schema());
    return new Description("t", step, scans.take(step, tasks), List.of());
  }

  private static ColumnDescription column(Description description, String name) {
    return description.columns.stream()
        .filter(one -> one.name.equals(name))
        .findAny()
        .orElseThrow();
  }

  private Path table(String text) throws IOException {
    return Written.text(Files.createTempFile(folder, "t", ".csv"), text);
  }

  @Test
  void numbersAgreeWithR() throws IOException {
    Description description = describe(Fits.TABLE, 2);
    List<Map<String, String>> fromR = Saved.rows(Path.of("src/test/resources/r/describe.csv"));
    assertThat(description.columns)
        .filteredOn(one -> one.type == ColumnType.NUMBER)
        .hasSameSizeAs(fromR);
    for (Map<String, String> row : fromR) {
      ColumnDescription ours = column(description, row.get("name"));
      assertThat(ours.approximate).isEmpty();
      double[] figures = {
        ours.missing.rows(), ours.distinct, ours.least, ours.most, ours.mean, ours.standardDeviation
      };
      double[] expected = row.values().stream().skip(1).mapToDouble(Double::parseDouble).toArray();
      for (int k = 0; k < expected.length; k++) {
        assertThat(k < figures.length ? figures[k] : ours.quantiles.get(k - figures.length).value)
            .as("figure %d of %s", k, ours.name)
            .isCloseTo(expected[k], within(1e-12 * Math.abs(expected[k])));
      }
    }
  }

  @Test
  void theResponseIsWeightedWithinEachLevel() throws IOException {
    Path table =
        table(
            "n,years,g,f,none\n1,0.5,b,TRUE,\n3,1.5,b,FALSE,\n1,4,a,TRUE,\n,9,a,TRUE,\n2,0,a,,\n3,1,,TRUE,\n7,1,z,TRUE,\n");
    Description description =
        describe(
            table,
            1,
            Option.RESPONSE,
            "n / years",
            Option.WEIGHTS,
            "years",
            Option.SUBSET,
            "!g %in% 'z'");
    assertThat(description.total.response()).isEqualTo(8 / 7.0);
    assertThat(column(description, "g").levels)
        .extracting(level -> level.label, Level::rows, Level::weight, Level::response)
        .containsExactly(tuple("a", 3L, 4.0, 0.25), tuple("b", 2L, 2.0, 2.0));
    assertThat(column(description, "g").missing.response()).isEqualTo(3);
    assertThat(column(description, "f").levels)
        .extracting(level -> level.label, Level::rows)
        .containsExactly(tuple("FALSE", 1L), tuple("TRUE", 4L));
    assertThat(column(description, "none").missing.rows()).isEqualTo(6);
    assertThat(description.warnings).singleElement().asString().endsWith("not finite: 2.");
    assertThat(new DescriptionPage(description).toString()).doesNotContain("NaN");
  }

  /**
   * x is a shuffle of 0 to n − 1, so its quantile p is p (n − 1), and its variance n (n + 1) / 12.
   */
  @Test
  void manyValuesAreMarkedAndBounded() throws IOException {
    int n = 40_000;
    Path table =
        Fits.table(
            folder,
            "x,id,mixed",
            n,
            i ->
                Fits.line(
                    i * 7919L % n,
                    "P" + i,
                    i % 4 == 0 ? "always" : i >= 30_000 && i % 4 == 1 ? "late" : "once" + i));
    for (int tasks : new int[] {1, 5}) {
      Description description = describe(table, tasks, Option.RESPONSE, "x");
      ColumnDescription x = column(description, "x");
      assertThat(x.approximate).containsExactly(Figure.DISTINCT, Figure.QUANTILES);
      assertThat(x.standardDeviation)
          .isCloseTo(Math.sqrt(n * (n + 1.0) / 12), withinPercentage(1e-9));
      for (Quantile quantile : x.quantiles) {
        assertThat(quantile.probability * (n - 1))
            .isBetween(quantile.lower - 1e-9, quantile.upper + 1e-9);
        assertThat(quantile.upper - quantile.lower).isLessThan(n / 500.0);
      }
      for (Level band : x.levels) {
        assertThat(band.rows()).isEqualTo((long) (band.sums.most - band.sums.least + 1));
        assertThat(band.response()).isEqualTo((band.sums.least + band.sums.most) / 2);
      }
      // Four of the sketch's standard errors.
      assertThat(x.distinct).isCloseTo(n, withinPercentage(2.4));
      assertThat(column(description, "id").distinct).isCloseTo(n, withinPercentage(2.4));
      assertThat(column(description, "id").levels).isEmpty();
      assertThat(column(description, "id").ends).containsExactly("P0", "P9999");
      ColumnDescription mixed = column(description, "mixed");
      assertThat(mixed.approximate).containsExactly(Figure.DISTINCT, Figure.LEVELS);
      assertThat(mixed.levels).extracting(level -> level.label).containsExactly("always", "late");
      assertThat(mixed.levels.get(0).mostRows()).isEqualTo(10_000);
      Level late = mixed.levels.get(1);
      assertThat(2500L).isBetween(late.rows(), late.mostRows());
      assertThat(late.uncounted).isBetween(1L, 2L * n / 4096);
      assertThat(late.response()).isNaN();
      assertThat(new DescriptionTables(description).overview().toString())
          .contains("'always' 10,000, 'late' ~2,500");
    }
  }

  @Test
  void whatATaskHoldsDoesNotGrowWithTheRows() throws IOException {
    Settings settings =
        Settings.empty()
            .withInput(Fits.table(folder, "x,id", 100_000, i -> i + ",P" + i).toString());
    Scans scans = new Scans(settings);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(
          scans.take(new DescribeStep(List.of("x", "id"), settings, scans.schema()), 1));
    }
    // The values alone would take more.
    assertThat(bytes.size()).isLessThan(1_000_000);
  }

  /** The numbers 1e12 + 0, 1 and 2 have the variance 2/3, with the divisor n. */
  @Test
  void extremeNumbersGiveTheirFiguresOrNone() throws IOException {
    Path table =
        Fits.table(folder, "far,same", 1500, i -> Fits.line(1_000_000_000_000L + i % 3, 0.1));
    Description description = describe(table, 2);
    assertThat(column(description, "far").standardDeviation)
        .isCloseTo(Math.sqrt(1000.0 / 1499), withinPercentage(1e-4));
    assertThat(column(description, "same").standardDeviation).isZero();
    assertThat(column(describe(table("x\n1e308\n1.5e308\n"), 1), "x").mean).isNaN();
  }

  @Test
  void doubtfulColumnsAreNamed() throws IOException {
    Description description =
        describe(table("a,a,price,id\n1,2,$5,9007199254740993\n3,4,$7,9007199254740992\n"), 1);
    assertThat(description.omitted).containsOnlyKeys("a");
    assertThat(column(description, "price").type).isEqualTo(ColumnType.TEXT);
    assertThat(column(description, "id").approximate).contains(Figure.DISTINCT);
    assertThat(String.join("\n", description.warnings))
        .contains("'a' is left out", "'price' is described as text", "'id' has numbers too long");
  }

  @Test
  void badInputIsRefused() throws IOException {
    Path table = Fits.table(folder, "x,g", 40, i -> i == 30 ? "1,a,b" : Fits.line(i - 1, "a"));
    assertThatThrownBy(() -> describe(table, 1))
        .hasMessageContainingAll("line 32", "--max-bad-rows");
    assertThat(describe(table, 1, Option.MAX_BAD_ROWS, 1).total.rows()).isEqualTo(39);
    assertThatThrownBy(() -> describe(table, 1, Option.RESPONSE, "g"))
        .hasMessageContaining("g is text");
    assertThatThrownBy(() -> describe(table, 1, Option.RESPONSE, "x > mean(x)"))
        .hasMessageContaining("cannot first learn");
    assertThatThrownBy(() -> describe(table, 1, Option.RESPONSE, "x", Option.WEIGHTS, "x"))
        .hasMessageContaining("line 2: a weight cannot be negative");
    assertThatThrownBy(() -> describe(table, 1, Option.MAX_BAD_ROWS, 1, Option.SUBSET, "x > 99"))
        .hasMessageContaining("none of the 40 rows");
  }

  @Test
  void theCommandWritesTextAsText() throws Exception {
    String name = "<script>x</script>";
    Path table =
        Written.text(
            folder.resolve("t.csv"),
            IntStream.range(0, 40)
                .mapToObj(i -> i % 2 + "," + (i % 2 == 0 ? "<b>&amp;" : "a\u001b[2J") + "\n")
                .reduce("y," + name + "\n", String::concat));
    Path output = folder.resolve("look");
    Object[] words = {
      "describe", "--input", table, "--response", "y", "--output", output, "--split-size", 200
    };
    assertThat(new Outcome(words).succeeded().out)
        .containsPattern("(?m)^y +number +0 +2 +0 +0 +0.5 +1 +1 +0.5 ")
        .containsPattern("(?m)^'<b>&amp;' +20 +0$")
        .doesNotContain("\u001b");
    Document page =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(output.resolve("report.html").toFile());
    assertThat(
            page.getElementsByTagName("script").getLength()
                + page.getElementsByTagName("b").getLength())
        .isZero();
    assertThat(page.getDocumentElement().getTextContent()).contains(name, "<b>&amp;");
    new Outcome(words).refused("--overwrite");

    String json =
        new Outcome("describe", "--input", table, "--response", "y", "--json").succeeded().out;
    assertThat(output.resolve("description.json")).hasContent(json);
    Map<?, ?> document = (Map<?, ?>) Json.read(new ByteArrayInputStream(json.getBytes(UTF_8)));
    Map<?, ?> text = (Map<?, ?>) ((List<?>) document.get("columns")).get(1);
    assertThat(text.get("name")).isEqualTo(name);
    assertThat(((List<?>) text.get("levels")).get(1))
        .isEqualTo(Map.of("level", "a\u001b[2J", "rows", 20, "weight", 20.0, "mean_response", 1.0));
  }
}
