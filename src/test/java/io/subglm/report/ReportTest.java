package io.subglm.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.fit.round.FitResult;
import io.subglm.report.layout.Escape;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** report.html and coefficients.csv. The page is also XML, so a strict parser can judge it. */
class ReportTest {
  @TempDir Path folder;

  private static FitResult fit(Path input, String formula, String options) throws IOException {
    Settings settings = Fits.settings(input, formula, options);
    return MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
  }

  private static byte[] file(FitResult result, String name) throws IOException {
    return ResultFiles.of(Fits.modelOf(result), result).get(name);
  }

  private static Document page(FitResult result) throws Exception {
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(file(result, "report.html")));
  }

  private static List<String> texts(Document page, String tag) {
    NodeList nodes = page.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .collect(Collectors.toList());
  }

  @Test
  void usersTextStaysText() throws Exception {
    List<String> levels =
        List.of("!", "<script>alert(1)</script>", "\"a,\"\"b\"\"&amp;\"", "</svg><img/>");
    Path data =
        Fits.table(
            folder,
            "y,g,=1+1,<b>",
            40,
            i -> Fits.line(i * i % 11, levels.get(i % 4), i, i == 5 ? "" : i % 3));
    FitResult result = fit(data, "y ~ .", "");
    Document page = page(result);
    for (String tag : List.of("script", "img", "b")) {
      assertThat(texts(page, tag)).isEmpty();
    }
    for (String tag : List.of("th", "text")) {
      assertThat(texts(page, tag))
          .contains("g<script>alert(1)</script>", "g</svg><img/>", "ga,\"b\"&amp;", "`=1+1`");
    }
    assertThat(texts(page, "th")).contains("Dropped: <b> is missing");
    assertThat(new String(file(result, "coefficients.csv"), UTF_8).lines())
        .hasSize(7)
        .noneMatch(line -> line.matches("\"?\\s*[-=+@].*"))
        .anyMatch(line -> line.startsWith("\"ga,\"\"b\"\"&amp;\","));
    assertThat(Escape.spreadsheet("=1+1")).isEqualTo("'=1+1");
    assertThat(Escape.spreadsheet("\t@a")).isEqualTo("\"'\t@a\"");
  }

  @Test
  void warningsComeFirstAndNothingIsFetched() throws Exception {
    FitResult result = fit(Fits.TABLE, "event ~ x + twice + gap", "family=binomial");
    Document page = page(result);
    assertThat(texts(page, "h2").get(0)).isEqualTo("Warnings");
    assertThat(texts(page, "li")).anyMatch(warning -> warning.contains("twice"));
    assertThat(texts(page, "text"))
        .contains(
            "Odds ratio", "Observed against fitted", "Residuals against fitted", "The response");
    assertThat(new String(file(result, "report.html"), UTF_8))
        .doesNotContain("href", "src=", "url(", "@import");
  }

  @ParameterizedTest
  @CsvSource({
    "one ~ 1, ''",
    "one ~ x, family=poisson",
    "twice ~ x, ''",
    "stamp ~ rate, ''",
    "rate ~ stamp, family=gamma",
    "count ~ rate, family=poisson",
    "event ~ loss, family=binomial",
    "count ~ x, family=mean-only link=log",
    "I(1e150 * x) ~ u, ''",
    "I(1e-150 * x) ~ u, ''",
    "I(1e15 + k) ~ 0 + g, ''",
    "I(0 * x) ~ g, ''"
  })
  void oddFitsStillHaveAPage(String formula, String options) throws Exception {
    Document page = page(fit(Fits.TABLE, formula, options));
    assertThat(texts(page, "figure")).hasSize(formula.endsWith("~ 1") ? 3 : 4);
    assertThat(texts(page, "text")).noneMatch(text -> text.contains("NaN"));
  }

  @Test
  void plotsUndoTheUnequalSampling() throws IOException {
    // One row in 50 is an event, and the weighted method draws those far more often than the rest.
    Path data = Fits.table(folder, "y,x", 20_000, i -> Fits.line(i % 50 == 0 ? 1 : 0, i % 7));
    FittedSample sample =
        new FittedSample(fit(data, "y ~ x", "family=binomial method=weighted sample-size=3000"));
    assertThat(sample.total(sample.observed) / sample.size).isGreaterThan(0.1);
    double[] heights = new Histogram(sample.observed, sample.counts, sample.size).heights;
    assertThat(heights[0]).isCloseTo(19_600, withinPercentage(10));
    assertThat(heights[1]).isCloseTo(400, withinPercentage(10));
  }

  @Test
  void aSplineHasACurveAndNoLinesInTheForest() throws Exception {
    Document page = page(fit(Fits.TABLE, "count ~ ns(x, 3) * h + g", "family=poisson"));
    assertThat(texts(page, "text"))
        .contains("x", "x:h", "relativity", "hq")
        .noneMatch(text -> text.contains("ns("));
  }

  @Test
  void samplingErrorsVanishWhenEveryRowIsKept() throws IOException {
    double[] all =
        new SamplePlots(new FittedSample(fit(Fits.TABLE, "count ~ x", "family=poisson")))
            .group(0, 50);
    assertThat(all[3]).isGreaterThan(all[1]);
    assertThat(all[5]).isEqualTo(all[1]);
    // Two rows of probability 1/4 and a certain one: 2 (1 − 1/4) 4².
    assertThat(new Histogram(new double[3], new double[] {4, 4, 1}, 3).variances)
        .containsExactly(24);
  }

  @Test
  void fittedValuesGiveTheModelsDeviance() throws IOException {
    FitResult result =
        fit(Fits.TABLE, "count ~ stamp + g + offset(log(u))", "family=poisson weights=w");
    FittedSample sample = new FittedSample(result);
    assertThat(Arrays.stream(sample.residuals).map(r -> r * r).sum())
        .isCloseTo(result.estimate.deviance(), withinPercentage(1e-7));
    assertThat(Arrays.stream(sample.byFitted()).mapToDouble(i -> sample.fitted[i]).toArray())
        .isSorted();
  }

  @Test
  void aThinTailIsGatheredInTheLastBar() {
    double[] values = IntStream.range(0, 1000).mapToDouble(i -> i == 0 ? 1e6 : i % 20).toArray();
    double[] counts = new double[values.length];
    Arrays.fill(counts, 2);
    Histogram histogram = new Histogram(values, counts, values.length);
    assertThat(histogram.width).isLessThanOrEqualTo(2);
    assertThat(histogram.heights).endsWith(2);
    assertThat(Arrays.stream(histogram.heights).sum()).isEqualTo(2000);
    assertThat(histogram.note()).contains("1000000");
  }

  @Test
  void coefficientsHaveBroomsColumns() throws IOException {
    // The mean of 1, 2 and 6 is 3, with a variance of 7/3. R: t.test(c(1, 2, 6)).
    Path data = Fits.table(folder, "y,x", 3, i -> Fits.line(new int[] {1, 2, 6}[i], 1));
    List<Map<String, String>> rows =
        Saved.rows(
            Files.write(folder.resolve("c.csv"), file(fit(data, "y ~ x", ""), "coefficients.csv")));
    assertThat(rows.get(0).keySet())
        .containsExactly(
            "term",
            "estimate",
            "std.error",
            "statistic",
            "p.value",
            "conf.low",
            "conf.high",
            "subsampling.error");
    assertThat(rows.get(0).values().stream().skip(1).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(
            new double[] {
              3,
              Math.sqrt(7.0 / 3),
              3 / Math.sqrt(7.0 / 3),
              0.188497328799,
              -3.57241060773,
              9.57241060773,
              0
            },
            within(1e-9));
    assertThat(String.join(",", rows.get(1).values())).isEqualTo("x,,,,,,,");
  }

  @Test
  void theCommandIsQuotedForAShell() {
    Settings settings =
        Settings.empty()
            .withInput("a,b/*.csv")
            .withInput("c")
            .with(Option.OUTPUT, "m/")
            .with(Option.FORMULA, "y ~ I(g == 'a')")
            .with(Option.MULTILINE, true)
            .with(Option.KEEP_SAMPLE, false);
    assertThat(ReportPage.commandOf(settings).replace(" \\\n ", ""))
        .isEqualTo(
            "subglm fit --input 'a,b/*.csv' --input c --output m-again --formula 'y ~ I(g == '\\''a'\\'')' --multiline");
  }
}
