package io.subglm.export.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.error.InputException;
import io.subglm.export.AbsorbedFactor;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Predictions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the ansi form in DuckDB and the postgres form in PostgreSQL, against predict. With
 * -DhiveEngine=PROGRAM it runs the hive form there instead, for jobs/check-spark-sql.
 */
class SqlTest extends SqlEngines {
  /** The rows lack a value of one part, have an unseen level, or lie where exp overflows. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "kind ~ ns(x, 2) * g + year; multinomial",
        "stars ~ x + g + offset(e); ordinal",
        "kind ~ x + (1 | g) + (1 | year); multinomial",
        "stars ~ x + (1 | year); ordinal",
        "visits ~ x + (1 | g:year); poisson hurdle=~x",
        "stars ~ s(x, k = 5); ordinal",
        "stars ~ x * g + year; ordinal link=probit",
        "stars ~ x; ordinal link=cloglog",
        "visits ~ x + offset(log(e)); poisson zero-inflation=~g+x",
        "visits ~ g; poisson hurdle=~x",
        "visits ~ x; negative-binomial hurdle=~g*year",
        "visits ~ year; negative-binomial zero-inflation=~x"
      })
  void classesAndZeroPartsAgreeWithPredict(String formula, String family)
      throws IOException, SQLException {
    List<String> levels = new ArrayList<>();
    Model model =
        (Model)
            SavedModels.loadMean(
                CONF,
                Fits.saved(folder, R.resolve("outcomes.csv"), formula, "family=" + family)
                    .toString(),
                saved -> levels::add);
    Path rows =
        Files.write(
            Files.createTempFile(folder, "outcomes", ".csv"),
            List.of(
                "x,year,g,e",
                "0.3,2005,a,1",
                "-2,2020,b,0.5",
                "1.5,2010,c,2",
                "NA,2010,a,1",
                "1,NA,b,1",
                "0,2010,new,1",
                "-60,2010,a,1",
                "60,2010,c,1",
                model.glm().family().hasClasses() ? "5000,2010,b,1" : "9,2010,b,1"));
    load(rows);
    for (Outcomes.Type type : Outcomes.Type.values()) {
      if (model.glm().family().hasClasses() && type.compareTo(Outcomes.Type.LINK) > 0) {
        continue;
      }
      Settings settings =
          Settings.empty().with(Option.UNSEEN, "empty").with(Option.TYPE, Words.of(type));
      PredictionPlan plan = new PredictionPlan(model, settings, column -> false);
      double[][] expected = Predictions.of(model, rows, settings);
      for (Engine engine : ENGINES) {
        String[] parts =
            new ScoringSql(model, AbsorbedFactor.allOf(model, levels), engine.dialect(), type)
                .expression()
                .split(" AS [\"`]prediction[^\"`]*[\"`],?");
        assertThat(parts).hasSameSizeAs(expected);
        if (!plan.labels().isEmpty()) {
          Cases number = new Cases(parts[0]);
          plan.labels()
              .forEach(
                  label ->
                      number.when(
                          engine.dialect().literal(label), "" + plan.labels().indexOf(label)));
          parts[0] = number.end();
        }
        for (int k = 0; k < parts.length; k++) {
          double[] own = expected[k];
          assertSelects(
              engine,
              parts[k],
              formula + " " + type + " " + k,
              own,
              i -> 1e-9 * Math.max(1e-6, Math.abs(own[i])));
        }
      }
    }
  }

  /** Shows as skipped where the other tests have left the postgres form out. */
  @Test
  void theServerOfPostgresRuns() throws IOException {
    assumeTrue(
        HIVE_ENGINE.isEmpty() && Postgres.programs().isPresent(), "needs Debian's postgresql");
    assertThat(ENGINES).extracting(Engine::dialect).contains(SqlDialect.POSTGRES);
  }

  static Stream<String> randomFormulas() {
    return Stream.generate(new RandomFormulas(new Random(SEED))::next).limit(RANDOM_FORMULAS);
  }

  @ParameterizedTest
  @MethodSource("randomFormulas")
  @ValueSource(
      strings = {
        "y ~ g + h",
        "y ~ substr(h, 1, 2) + substr(g, 2, 1e10) + nchar(h)",
        "y ~ hour(instant) + hour(clock) + minute(instant)",
        "y ~ hour(written)",
        "y ~ factor(as.POSIXct(dotted, format = '%d.%m.%Y %I:%M %p'))",
        "y ~ hour(as.POSIXct(dotted, format = '%d.%m.%Y %H:%M')) + mday(as.POSIXct(dotted, format = '%d.%m.%Y %H:%M'))",
        "y ~ I(as.POSIXct(dotted, format = '%d.%m.%Y %H:%M') > '2024-02-29')",
        "y ~ factor(f) + cut(f, c(0, 0.2, 0.3, 2))",
        "y ~ factor(instant) + factor(day) + factor(clock)",
        "y ~ toupper(g) + tolower(g):x",
        "y ~ I(written <= '2024-01-05')",
        "y ~ floor(log2(x)) + floor(log10(x)) + I(x %% 0.1) + I(x %/% 0.1)"
      })
  @Tag("slow")
  void awkwardValuesAgreeWithPredict(String formula) throws IOException, SQLException {
    Model model;
    try {
      model = Fits.fit(awkward, formula, "max-bad-rows=1000");
    } catch (InputException e) {
      assumeFalse(
          e.getMessage().matches("(?s)(none of the|.*no row has).*"),
          "no row has a value of every term");
      throw e;
    }
    assertAgrees(model, awkward, 1);
  }

  @Test
  void aTextColumnOfLogicalValuesIsReadByItsWords() throws IOException, SQLException {
    List<String> words = List.of("T", "F", "TRUE", "false", " F", "True", "NA");
    Path data = Fits.table(folder, "y,b", 21, i -> Fits.line(i * i % 5, words.get(i % 7)));
    assertAgrees(Fits.fit(data, "y ~ b", ""), data, 1);
  }

  static Stream<Arguments> generatedFormulas() throws IOException {
    return Files.readAllLines(R.resolve("designs.tsv")).stream()
        .map(line -> Arguments.of(line.split("\t")[0]));
  }

  @ParameterizedTest
  @MethodSource("generatedFormulas")
  @ValueSource(
      strings = {
        "y ~ bs(x, 6) * g + poly(age, 8) + ns(u, 3):ns(age, 2) + offset(log(u))",
        "y ~ pmin(age / x, 9) + pmax(log(u), -1) + exp(-1 / u) + I(u^-0.5 > 1) + is.na(log(u) - log(u))",
        "y ~ log(age, k + 1) + I(x^k) + sqrt(u) + I(u^0.5) + log1p(u / 1e9) + expm1(x / 1e9) + floor(log(u))",
        "y ~ round(x / 0.02) + round(u, 2) + round(age, -1) + I(age %/% -7) + I(x %% k) + trunc(x) + scale(u, FALSE)",
        "y ~ factor(k * 0.1) + I(factor(k) == h) + cut(log(u), c(-Inf, 2, Inf), include.lowest = TRUE)",
        "y ~ as.Date(written, \"%e %B %Y\") + wday(day) + quarter(day) + year(stamp) + yday(stamp) + hour(stamp)",
        "y ~ as.Date(20200100 + k, \"%Y%m%d\") + as.Date(20000 + age, \"%y%j\") + factor(as.Date(sign(x), origin = \"2020-01-01\"))",
        "y ~ as.numeric(day) + difftime(stamp, day, units = \"mins\") + factor(month(stamp)) + I(stamp > as.Date(\"2020-02-01\"))"
      })
  @Tag("slow")
  void everyFunctionAgreesWithPredict(String formula) throws IOException, SQLException {
    assertAgrees(Fits.fit(R.resolve("designs-fit.csv"), formula, "max-bad-rows=90"), generated, 1);
  }

  /** The offset carries η into the far tails, and out of the power links' domain. */
  @ParameterizedTest
  @EnumSource(Link.class)
  void everyLinkAgreesWithPredict(Link link) throws IOException, SQLException {
    Path fitted = Fits.table(folder, "y,x,o", 30, i -> Fits.line(0.3 + i * i % 7 / 20.0, i % 5, 0));
    Model model =
        Fits.fit(fitted, "y ~ x + offset(o)", "family=quasibinomial link=" + Words.of(link));
    assertAgrees(
        model,
        Fits.table(folder, "x,o", 80, i -> Fits.line(i == 3 ? "NA" : i % 4, i * 0.47 - 30)),
        0);
  }

  @Test
  void theNormalDistributionIsRightInItsTails() throws SQLException, IOException {
    load(Fits.table(folder, "k", 761, i -> Fits.line(5 * i - 3000)));
    double[] expected =
        IntStream.range(0, 761)
            .mapToDouble(i -> Erfc.value((3000 - 5 * i) / 100.0 / Math.sqrt(2)) / 2)
            .toArray();
    for (Engine engine : ENGINES) {
      String z = "(k / " + engine.dialect().literal(100) + ")";
      assertSelects(
          engine,
          LinkSql.mean(Link.PROBIT, z, engine.dialect()),
          "probit",
          expected,
          i -> 1e-11 * expected[i]);
    }
  }

  /**
   * Where a mean overflows or underflows, PostgreSQL would stop the whole query. The floor is for
   * the log link, under which predict gives no mean below e^-200.
   */
  @ParameterizedTest
  @ValueSource(strings = {"log", "logit", "probit", "cloglog"})
  void aFarRowStopsNoQuery(String link) throws IOException, SQLException {
    Path fitted = Fits.table(folder, "y,far", 30, i -> Fits.line(0.3 + i * i % 7 / 20.0, 0));
    assertAgrees(
        Fits.fit(fitted, "y ~ offset(far)", "family=quasibinomial link=" + link), awkward, 1e-70);
  }

  @Test
  void namesAndLevelsStayText() throws IOException, SQLException {
    List<String> levels =
        List.of("O'Neil", "a\\", "\"x\"\"; -- y\"", "${v}", "é", "/*", "\\u0041", "?", "😀");
    String header = "y,\"a\"\"b' --\",select,n`m";
    IntFunction<String> line =
        i -> Fits.line(i * i % 11, levels.get(i % levels.size()), i % 7 == 0 ? -999 : i, i % 4);
    Model model = Fits.fit(Fits.table(folder, header, 60, line), "y ~ .", "na=-999");
    Path fresh =
        Fits.table(
            folder,
            header,
            12,
            i -> i < 10 ? line.apply(i) : i == 10 ? "1,e\u0301,2,1" : "1,unseen,2,1");
    double[] means = assertAgrees(model, fresh, 1);
    assertThat(IntStream.range(0, 12).filter(i -> Double.isNaN(means[i])))
        .containsExactly(0, 7, 11);
    assertThat(new ScoringSql(model, List.of(), SqlDialect.HIVE).expression())
        .contains("'O\\'Neil'", "'a\\\\'", "`n``m`")
        .doesNotContain(";", "$");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y ~ f + s(x, by = f) + s(log1p(z), bs = 'ps', by = v) + s(hour - 5, bs = 'cc')",
        "y ~ te(x, scale(z), by = f) + s(hour, v)",
        "y ~ s(x, bs = 'cr') + (1 | many) + (1 | h/f)",
        "y ~ (1 | g) | h"
      })
  void smoothsAndRandomEffectsAgreeWithPredict(String formula) throws IOException, SQLException {
    List<String> lines = new ArrayList<>(Files.readAllLines(R.resolve("smooths-new.csv")));
    lines.add("0.5,1,3,1,a,1,new,1,1,1,1,0,0,0,1");
    lines.add("0.5,NA,3,1,a,NA,a,NA,1,1,1,0,0,0,1");
    lines.add("NA,1,NA,1,NA,1,new,1,1,1,1,0,0,0,1");
    Path rows = Files.write(Files.createTempFile(folder, "rows", ".csv"), lines);
    assertThat(assertAbsorbedAgrees(R.resolve("smooths.csv"), formula, rows)[29]).isFinite();
  }

  /** Through the saved files, since the levels come from there. */
  private static double[] assertAbsorbedAgrees(Path fitted, String formula, Path input)
      throws IOException, SQLException {
    String saved =
        Fits.saved(folder, fitted, formula, "max-bad-rows=1000 binary-floats=false").toString();
    List<String> levels = new ArrayList<>();
    return assertAgrees(
        (Model) SavedModels.loadMean(CONF, saved, model -> levels::add), levels, input, 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y ~ far | g + h",
        "y ~ 1 | x",
        "y ~ far | f^b + money",
        "y ~ 1 | day + clock + instant",
        "y ~ far | log(abs(k)) + year(day)^toupper(g)",
        "y ~ 1 | cut(x, c(-1, 0.15, 2)) + I(k * 0.1)^I(x / 3)"
      })
  void absorbedAwkwardValuesAgreeWithPredict(String formula) throws IOException, SQLException {
    assertAbsorbedAgrees(awkward, formula, awkward);
  }

  @Test
  void absorbedLevelsStayText() throws IOException, SQLException {
    List<String> first =
        List.of("=1", "'=1", "a^b", "a", "O'Neil\\", "\"x\"\"; --,k y\"", "é", "-3");
    List<String> second = List.of("c", "c", "c", "b^c", "${v}", "^", "c", "c");
    IntFunction<String> line =
        i ->
            Fits.line(
                i * i % 11,
                first.get(i % 8),
                second.get(i % 8),
                i % 3 == 0 ? "0.3" : "0.30000000000000004");
    Path fresh =
        Fits.table(
            folder,
            "y,a,b,n",
            27,
            i ->
                i < 24
                    ? line.apply(i)
                    : List.of("1,a,c,0.3", "1,e\u0301,c,0.3", "1,é,c,0.3000000000000001")
                        .get(i - 24));
    double[] means =
        assertAbsorbedAgrees(Fits.table(folder, "y,a,b,n", 48, line), "y ~ 1 | a^b + n", fresh);
    assertThat(IntStream.range(0, 27).filter(i -> Double.isNaN(means[i])))
        .containsExactly(24, 25, 26);
  }

  /** Workers 0 and 1 are only ever at firms 0 and 1, and the others at the others. */
  @Test
  void unconnectedLevelsGiveNull() throws IOException, SQLException {
    Path fitted =
        Fits.table(
            folder,
            "y,x,worker,firm,year",
            48,
            i -> Fits.line(i * i % 11, i % 7, i % 4, "f" + (i % 4 / 2 * 2 + i / 4 % 2), i % 3));
    Path fresh =
        Fits.table(folder, "x,worker,firm,year", 16, i -> Fits.line(i, i % 4, "f" + i / 4, i % 3));
    double[] means = assertAbsorbedAgrees(fitted, "y ~ x | year + worker + firm", fresh);
    assertThat(IntStream.range(0, 16).filter(i -> Double.isNaN(means[i])))
        .containsExactly(2, 3, 6, 7, 8, 9, 12, 13);
  }

  @Test
  @Tag("slow")
  void manyTermsStayWithinTheParsersDepth() throws IOException, SQLException {
    Random random = new Random(1);
    String header = IntStream.range(0, 120).mapToObj(j -> "c" + j).collect(Collectors.joining(","));
    Path data =
        Fits.table(folder, header, 200, i -> Fits.line(random.ints(120, 0, 9).boxed().toArray()));
    assertAgrees(Fits.fit(data, "c0 ~ .", ""), data, 1);
  }

  @Test
  void whatCannotBeWrittenIsRefusedByName() throws IOException {
    Path data = Fits.table(folder, "y,x,${a}", 20, i -> Fits.line(i * i % 7, i, i % 3));
    Model deep = Fits.fit(data, "y ~ " + "round(".repeat(7) + "x" + ")".repeat(7), "");
    assertThatThrownBy(() -> new ScoringSql(deep, List.of(), SqlDialect.ANSI))
        .hasMessageContainingAll("round(", "too long");
    Path saved = folder.resolve("model.json");
    try (OutputStream out = Files.newOutputStream(saved)) {
      Fits.fit(data, "y ~ .", "").write(out);
    }
    new Outcome("export", "--model", saved, "--format", "sql", "--dialect", "hive")
        .refused("'${a}'", "hive");
    new Outcome("export", "--model", saved).refused("--format is required");
    new Outcome("export", "--model", saved, "--format", "tariff").refused("identity link");
    assertThat(new Outcome("export", "--model", saved, "--format", "sql").succeeded().out)
        .contains("\"${a}\"")
        .doesNotContain("SELECT");
  }
}
