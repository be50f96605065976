package io.subglm.export.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.family.Link;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.predict.Predictor;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the ansi form in DuckDB against predict. With -DhiveCases=FOLDER it also leaves each case's
 * hive form there, for jobs/check-spark-sql.
 */
class SqlTest {
  private static final Path R = Path.of("src/test/resources/r");
  private static final Configuration CONF = new Configuration();
  private static final String HIVE_CASES = System.getProperty("hiveCases", "");

  @TempDir static Path folder;
  private static Connection duck;
  private static Path loaded;
  private static Path generated;
  private static int cases;

  @BeforeAll
  static void connect() throws SQLException, IOException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    offline.setProperty("threads", "1");
    duck = DriverManager.getConnection("jdbc:duckdb:", offline);
    List<String> lines = new ArrayList<>(Files.readAllLines(R.resolve("designs-new.csv")));
    lines.addAll(Files.readAllLines(R.resolve("designs-fit.csv")).subList(1, 41));
    lines.add("1,0,0,7,30,NA,east,d,FALSE,Z9,2020-02-30,soon,31 Feb 2020");
    lines.add("1" + ",NA".repeat(12));
    generated = Files.write(folder.resolve("generated.csv"), lines);
  }

  @AfterAll
  static void disconnect() throws SQLException {
    duck.close();
  }

  private static double[] predicted(Model model, Path input) throws IOException {
    Settings settings =
        model
            .readingDefaults()
            .withInput(input.toString())
            .with(Option.UNSEEN, "empty")
            .with(Option.MAX_BAD_ROWS, 1000);
    PredictionPlan plan = new PredictionPlan(model, settings, column -> false);
    Predictor predictor = new Predictor(plan);
    RowBatch batch = new RowBatch(plan.columns());
    DoubleStream.Builder means = DoubleStream.builder();
    try (RowSource rows = Table.open(CONF, settings, List.of()).rows(CONF, plan.columns())) {
      while (rows.next(batch)) {
        Arrays.stream(predictor.predict(batch)[0], 0, batch.size()).forEach(means);
      }
    }
    return means.build().toArray();
  }

  private static double[] selected(String expression, String from) throws SQLException {
    DoubleStream.Builder values = DoubleStream.builder();
    try (Statement statement = duck.createStatement();
        ResultSet rows = statement.executeQuery("SELECT " + expression + " FROM " + from)) {
      while (rows.next()) {
        double value = rows.getDouble(1);
        assertThat(rows.wasNull() || Double.isFinite(value))
            .as("%s is NULL or finite", value)
            .isTrue();
        values.add(rows.wasNull() ? Double.NaN : value);
      }
    }
    return values.build().toArray();
  }

  /**
   * {@code floor} is the size below which a mean that may cancel to zero is compared absolutely.
   */
  private static double[] assertAgrees(Model model, Path input, double floor)
      throws IOException, SQLException {
    if (!input.equals(loaded)) {
      try (Statement statement = duck.createStatement()) {
        statement.execute(
            "CREATE OR REPLACE TABLE t AS FROM read_csv('"
                + input
                + "', header = true, delim = ',', quote = '\"', escape = '\"', nullstr = ['NA', ''])");
      }
      loaded = input;
    }
    double[] expected = predicted(model, input);
    double[] actual = selected(new ScoringSql(model, SqlDialect.ANSI).expression(), "t");
    assertThat(actual).hasSameSizeAs(expected);
    assertThat(Arrays.stream(expected).anyMatch(Double::isFinite)).isTrue();
    for (int i = 0; i < expected.length; i++) {
      double allowed =
          Double.isNaN(expected[i]) ? 0 : 1e-9 * Math.max(floor, Math.abs(expected[i]));
      assertThat(actual[i]).as("row %d", i + 1).isCloseTo(expected[i], within(allowed));
    }
    if (!HIVE_CASES.isEmpty()) {
      Path place =
          Files.createDirectories(Path.of(HIVE_CASES, String.format(Locale.ROOT, "%03d", cases++)));
      Files.copy(input, place.resolve("table.csv"));
      Files.writeString(
          place.resolve("mean.sql"), new ScoringSql(model, SqlDialect.HIVE).expression());
      Files.write(
          place.resolve("expected"),
          DoubleStream.concat(DoubleStream.of(floor), Arrays.stream(expected))
              .mapToObj(Double::toString)
              .collect(Collectors.toList()));
    }
    return actual;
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
  void theNormalDistributionIsRightInItsTails() throws SQLException {
    double[] actual =
        selected(
            LinkSql.mean(Link.PROBIT, "(k / 1E2)", SqlDialect.ANSI), "range(-3000, 801) AS z(k)");
    for (int k = 0; k < actual.length; k++) {
      assertThat(actual[k])
          .isCloseTo(Erfc.value((3000 - k) / 100.0 / Math.sqrt(2)) / 2, withinPercentage(1e-9));
    }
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
    assertThat(new ScoringSql(model, SqlDialect.HIVE).expression())
        .contains("'O\\'Neil'", "'a\\\\'", "`n``m`")
        .doesNotContain(";", "$");
  }

  @Test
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
    assertThatThrownBy(() -> new ScoringSql(deep, SqlDialect.ANSI))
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
