package io.subglm.export.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.export.AbsorbedFactor;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Predictions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** The databases of {@link SqlTest}, and the comparison of an expression with predict in each. */
abstract class SqlEngines {
  static final Path R = Path.of("src/test/resources/r");
  static final Configuration CONF = new Configuration();
  static final String HIVE_ENGINE = System.getProperty("hiveEngine", "");
  static final long SEED = Long.getLong("sqlSeed", 1);
  static final int RANDOM_FORMULAS = Integer.getInteger("sqlFormulas", 100);
  static final List<Engine> ENGINES = new ArrayList<>();

  @TempDir static Path folder;

  /** Reads and writes the tables' files. */
  static JdbcEngine files;

  static Path loaded;
  static Path generated;
  static Path awkward;

  @BeforeAll
  static void connect() throws SQLException, IOException {
    files = JdbcEngine.duckDb();
    files.execute("SET TimeZone = 'UTC'");
    ENGINES.add(HIVE_ENGINE.isEmpty() ? JdbcEngine.duckDb() : new PipedEngine(HIVE_ENGINE));
    if (HIVE_ENGINE.isEmpty() && Postgres.programs().isPresent()) {
      ENGINES.add(Postgres.start());
    }
    List<String> lines = new ArrayList<>(Files.readAllLines(R.resolve("designs-new.csv")));
    lines.addAll(Files.readAllLines(R.resolve("designs-fit.csv")).subList(1, 41));
    lines.add("1,0,0,7,30,NA,east,d,FALSE,Z9,2020-02-30,soon,31 Feb 2020");
    lines.add("1" + ",NA".repeat(12));
    generated = Files.write(folder.resolve("generated.csv"), lines);
    awkward = AwkwardTable.write(folder.resolve("awkward.parquet"), new Random(SEED), files);
  }

  @AfterAll
  static void disconnect() throws SQLException, IOException {
    files.close();
    for (Engine engine : ENGINES) {
      engine.close();
    }
  }

  /** The columns of a CSV file are numbers or text, as in a Hive table on it. */
  static void load(Path input) throws SQLException, IOException {
    if (input.equals(loaded)) {
      return;
    }
    String source =
        input.toString().endsWith(".parquet")
            ? "'" + input + "'"
            : "read_csv('"
                + input
                + "', header = true, delim = ',', quote = '\"', escape = '\"', nullstr = ['NA', ''], auto_type_candidates = ['BIGINT', 'DOUBLE'])";
    List<List<String>> columns = files.rows("DESCRIBE FROM " + source);
    List<List<String>> rows = new ArrayList<>();
    for (int field : new int[] {0, 1}) {
      rows.add(columns.stream().map(column -> column.get(field)).collect(Collectors.toList()));
    }
    rows.addAll(files.rows("SELECT CAST(COLUMNS(*) AS VARCHAR) FROM " + source));
    for (Engine engine : ENGINES) {
      engine.load(rows);
    }
    loaded = input;
  }

  static double[] predicted(Model model, Path input) throws IOException {
    return Predictions.of(
        model,
        input,
        Settings.empty().with(Option.UNSEEN, "empty").with(Option.MAX_BAD_ROWS, 1000))[0];
  }

  /**
   * {@code floor} is the size below which a mean that may cancel to zero is compared absolutely.
   */
  static double[] assertAgrees(Model model, Path input, double floor)
      throws IOException, SQLException {
    return assertAgrees(model, List.of(), input, floor);
  }

  static double[] assertAgrees(Model model, List<String> absorbedLevels, Path input, double floor)
      throws IOException, SQLException {
    load(input);
    double[] expected = predicted(model, input);
    assertThat(Arrays.stream(expected).anyMatch(Double::isFinite)).isTrue();
    for (Engine engine : ENGINES) {
      String sql =
          new ScoringSql(model, AbsorbedFactor.allOf(model, absorbedLevels), engine.dialect())
              .expression();
      assertSelects(
          engine,
          sql,
          model.formula(),
          expected,
          i -> 1e-9 * Math.max(floor, Math.abs(expected[i])));
    }
    return expected;
  }

  /** An expected NaN must be NULL. */
  static void assertSelects(
      Engine engine, String sql, String what, double[] expected, IntToDoubleFunction allowed)
      throws IOException {
    String place = what + " in " + engine.dialect();
    List<Double> actual;
    try {
      actual = engine.select(sql);
    } catch (SQLException | AssertionError e) {
      throw new AssertionError(place + ": " + e.getMessage(), e);
    }
    assertThat(actual).hasSize(expected.length);
    for (int i = 0; i < expected.length; i++) {
      if (Double.isNaN(expected[i])) {
        assertThat(actual.get(i)).as("%s, row %d", place, i + 1).isNull();
      } else {
        assertThat(actual.get(i))
            .as("%s, row %d", place, i + 1)
            .isCloseTo(expected[i], within(allowed.applyAsDouble(i)));
      }
    }
  }
}
