package io.subglm.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.FittedModel;
import io.subglm.api.Prediction;
import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.ResponseSlope;
import io.subglm.formula.library.Library;
import io.subglm.model.Model;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Saved;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with functions, bases, subsets and cbind(), from the fit through model.json to a row. */
class FormulaModelsTest {
  private static final Path TABLE = Path.of("src/test/resources/r/designs-fit.csv");
  private static final String RICH =
      "y ~ ns(x, 3) * b + bs(age, df = 12, degree = 1) + poly(u, 2) + scale(m)"
          + " + relevel(factor(g), \"north\") + as.Date(stamp)";

  @TempDir private Path folder;

  private static Model fit(Path table, String formula, String options, String subset)
      throws IOException {
    Settings settings = Fits.settings(table, formula, options).with(Option.SUBSET, subset);
    return Fits.modelOf(
        MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings));
  }

  private static String json(Model model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    model.write(out);
    return out.toString(UTF_8);
  }

  private static FittedModel read(String json) throws IOException {
    return FittedModel.read(new ByteArrayInputStream(json.getBytes(UTF_8)));
  }

  /** Expected: R's predict.glm. The second and third rows lie beyond the boundary knots of x. */
  @ParameterizedTest
  @CsvSource({
    "0, 1.050660233302, 0.419197140759",
    "1, 0.669124322048, 1.175942581879",
    "12, -1.237397433296, 2.131692832311"
  })
  void aSavedModelPredictsOneRowAsR(int row, double eta, double error) throws IOException {
    Model model = fit(TABLE, RICH, "family=poisson", "k != 3");
    assertThat(model.rows().used()).isEqualTo(69);
    assertThat(model.rows().outsideSubset()).isEqualTo(14);
    assertThat(model.rows().missing()).isEqualTo(Map.of("m", 7L));
    Prediction prediction =
        read(json(model)).predict(Saved.rows(TABLE.resolveSibling("designs-new.csv")).get(row));
    assertThat(Math.log(prediction.mean())).isCloseTo(eta, within(1e-7));
    assertThat(prediction.standardError() / prediction.mean()).isCloseTo(error, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "learnt_arguments | other | what was learnt for ns(x, 3) is missing",
        "\"knots\" : \\[ | $0 1e9, | outside the boundary knots",
        "\"knots\" : \\[ | $0 null, | 'knots' holds what is not a number",
        "norm2\" : \\[ | $0 -1, | 'norm2'"
      })
  void damageToWhatWasLearntIsNamed(String pattern, String replacement, String reason)
      throws IOException {
    String damaged =
        json(Fits.fit(TABLE, RICH, "family=poisson")).replaceFirst(pattern, replacement);
    assertThatThrownBy(() -> read(damaged)).hasMessageContainingAll("is damaged", reason);
  }

  /** Expected: R's glm. */
  @Test
  void cbindTakesPriorWeights() {
    Model model = Fits.fit(TABLE, "cbind(y, k - 1) ~ x + b", "family=binomial weights=age");
    assertThat(model.coefficient("bTRUE").estimate()).isCloseTo(-0.2995480222685, within(1e-8));
    assertThat(model.coefficient("x").standardError()).isCloseTo(0.00662147740644, within(1e-9));
    assertThat(model.deviance()).isCloseTo(9672.67888022, within(1e-6));
  }

  @Test
  void cbindDropsRowsWithoutTrialsAndRefusesNegativeCounts() {
    Path table = Fits.table(folder, "s,f", 3, List.of("1,3", "0,0", "2,2")::get);
    Model model = Fits.fit(table, "cbind(s, f) ~ 1", "family=binomial");
    assertThat(model.rows().zeroWeight()).isEqualTo(1);
    assertThat(model.coefficient("(Intercept)").estimate())
        .isCloseTo(Math.log(3.0 / 5), within(1e-9));
    assertThatThrownBy(() -> Fits.fit(table, "cbind(-s, s) ~ 1", "family=binomial"))
        .hasMessageContainingAll("line 2", "cannot be negative");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "log(y + 1) ~ (factor(k) + I(g == \"West\" & !b))^2 + offset(-x / 2) - m; 1",
        "y > 1 ~ x; 1",
        "y ~ g + x:b - 1; 1",
        "y ~ x:h + x:b - 1; 2",
        "y ~ pmin(x, 1); 2",
        "y ~ log(u, 2); 2",
        "y ~ log(x = u); 2",
        "y ~ base::log(u); 2",
        "y ~ I(x * pi); 2",
        "y ~ I(x * 2L); 2",
        "y ~ I(x ** 2); 2",
        "y ~ (x > 1); 2",
        "y ~ x %in% g; 2",
        "y ~ I(factor(k)); 2",
        "y ~ I(day - \"2020-01-01\"); 2",
        "y ~ x + I(g < \"\\u0061\"); 2",
        "y ~ x - sin(u); 2"
      })
  void theFormatVersionRisesOnlyWhereItMust(String formula, int version) throws IOException {
    String json = json(Fits.fit(TABLE, formula, ""));
    assertThat(json).contains("\"format_version\" : " + version + ",");
    assertThat(read(json).terms()).isNotEmpty();
  }

  /** Expected names: R's model.matrix. The saved model was written by release 0.1.0. */
  @Test
  void withoutAnInterceptOnlyTheFirstFactorKeepsAllLevels() throws IOException {
    FittedModel fresh = read(json(Fits.fit(TABLE, "y ~ x:h + x:b - 1", "")));
    assertThat(fresh.terms()).containsExactly("x:ha", "x:hb", "x:hc", "x:bTRUE");
    FittedModel old =
        read(Files.readString(Path.of("src/test/resources/models/version-1-no-intercept.json")));
    assertThat(old.terms()).contains("x:bFALSE");
    Map<String, Object> row = Map.of("x", 2, "h", "b", "b", true);
    assertThat(old.predict(row).mean()).isCloseTo(fresh.predict(row).mean(), within(1e-9));
  }

  @Test
  void aColumnWinsOverAConstant() throws IOException {
    Path table = Fits.table(folder, "y,pi,t", 9, i -> Fits.line(2 * i * i + 3 * i, i * i, i));
    String json = json(Fits.fit(table, "y ~ pi + T", ""));
    assertThat(json).contains("\"format_version\" : 1,");
    assertThat(read(json).predict(Map.of("pi", 10, "t", 1)).mean()).isCloseTo(23, within(1e-9));
    // Beside another column T is R's constant, and in a model of version 1 it is still the column
    // t.
    String product = json(Fits.fit(table, "y ~ t + I(pi * T)", ""));
    Map<String, Integer> row = Map.of("pi", 10, "t", 2);
    assertThat(read(product).predict(row).mean()).isCloseTo(26, within(1e-9));
    String old = product.replace("\"format_version\" : 2", "\"format_version\" : 1");
    assertThat(read(old).predict(row).mean()).isCloseTo(46, within(1e-9));
  }

  @Test
  void theSummarySaysWhatWasLearntAndWhatSuccessIs() throws IOException {
    Path table = Fits.table(folder, "fate,x", 41, i -> Fits.line(i % 3 == 0 ? "died" : "lived", i));
    assertThat(
            SummaryTable.of(fit(table, "fate ~ ns(x, 2) + cut(x, 2)", "family=binomial", "x > 9")))
        .contains(
            "\nLearnt:  fate ~ ns(x, df = 2, Boundary.knots = c(0, 40), knots = 20) + cut(x, breaks = c(-0.04, 20, 40.04))\n",
            "\nSubset:  x > 9\n",
            "\nSuccess: lived (failure: died)\n");
  }

  @Test
  void warnsOfWhatWouldElsePassUnnoticed() throws IOException {
    assertThat(Fits.fit(TABLE, "y ~ day", "").warnings())
        .anyMatch(line -> line.contains("as.Date(day)"));
    assertThat(Fits.fit(TABLE, "y ~ factor(day)", "").warnings())
        .noneMatch(line -> line.contains("as.Date"));
    assertThat(Fits.fit(TABLE, "y ~ factor(k, c(1, 2, 4, 10))", "").warnings())
        .anyMatch(
            line ->
                line.endsWith("factor(k, c(1, 2, 4, 10)) is NA although its columns are not: 14."));
    assertThat(fit(TABLE, "y ~ relevel(factor(k), \"3\")", "", "k != 3").warnings())
        .anyMatch(line -> line.contains("is '1', since no usable row has the level '3'"));
    assertThatThrownBy(() -> fit(TABLE, "y ~ x", "", "k > 10"))
        .hasMessageContaining("90 are outside the --subset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"interaction(b, k)", "factor(k, labels = \"L\")", "toupper(k)"})
  void aNewLevelIsUnseenThroughAFunction(String term) throws IOException {
    FittedModel model = read(json(Fits.fit(TABLE, "y ~ " + term, "")));
    assertThat(model.predict(Map.of("b", true, "k", 2)).mean()).isFinite();
    assertThatThrownBy(() -> model.predict(Map.of("b", true, "k", 7)))
        .hasMessageContaining("did not see the level");
  }

  @Test
  void longIdentifiersSortAsNumbers() {
    List<String> identifiers = List.of("9007199254740993", "10000000000000001", "9007199254740992");
    Path table = Fits.table(folder, "y,id", 9, i -> Fits.line(i, identifiers.get(i % 3)));
    assertThat(Fits.fit(table, "y ~ factor(id)", "text-columns=id").levels().get("factor(id)"))
        .containsExactly("9007199254740992", "9007199254740993", "10000000000000001");
  }

  @Test
  void aBSplineRowCostsItsNonZeros() throws IOException {
    Design design = new Matrices(TABLE).design("y ~ bs(x, df = 40):g - 1", "");
    assertThat(design.size()).isEqualTo(160);
    assertThat(design.width()).isEqualTo(4);
  }

  /** Readers and functions start their labels anew many times over, and no row may be mixed up. */
  @Test
  void textFunctionsSurviveMoreLabelsThanAreKept() throws IOException {
    int rows = 150_000;
    DateTimeFormatter written = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");
    LocalDateTime start = LocalDateTime.of(2020, 1, 1, 0, 0);
    Path table =
        Fits.table(folder, "y,at", rows, i -> Fits.line(i, start.plusMinutes(i).format(written)));
    Matrices matrices = new Matrices(table);
    String formula =
        "y ~ hour(ifelse(y %% 2 == 0, toupper(at), substr(at, 1, 16))) + as.numeric(as.character(y))";
    Map<Integer, double[]> matrix = matrices.rows(matrices.design(formula, ""));
    assertThat(matrix).hasSize(rows);
    assertThat(matrix.values())
        .allMatch(row -> row[3] == (int) row[0] / 60 % 24 && row[4] == row[0]);
  }

  /** Expected: a central difference of the response itself. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "log10(u) + log(u, 3)",
        "expm1(sin(u)) * cos(u)",
        "scale(log2(u), 1, 2)",
        "pmax(u, 7.0005)^x",
        "ifelse(b, -u, x / u) %% 50",
        "u + floor(u / 7.0005)"
      })
  void theSlopeOfAResponseIsItsDerivative(String response) throws IOException {
    Matrices matrices = new Matrices(TABLE);
    ModelFrame frame = matrices.design(response + " ~ 1", "").frame();
    Map<Integer, double[]> above =
        matrices.rows(matrices.design(response.replace("u", "(u + 1e-6)") + " ~ 1", ""));
    Map<Integer, double[]> below =
        matrices.rows(matrices.design(response.replace("u", "(u - 1e-6)") + " ~ 1", ""));
    List<double[]> slopes = new ArrayList<>();
    matrices.scan(frame.columns(), batch -> slopes.add(ResponseSlope.of(frame, batch, "u")));
    assertThat(slopes.get(0)).hasSize(90);
    for (int i = 0; i < 90; i++) {
      double expected = (above.get(i + 1)[0] - below.get(i + 1)[0]) / 2e-6;
      assertThat(slopes.get(0)[i]).isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
    }
  }

  @Test
  void theManualListsEveryFunctionWithItsArguments() throws IOException {
    String manual = Files.readString(Path.of("docs/formulas.md"));
    assertThat(
            Library.ALL
                .definitions()
                .filter(definition -> Character.isLetter(definition.name().charAt(0))))
        .hasSizeGreaterThan(50)
        .allSatisfy(
            definition ->
                assertThat(manual)
                    .contains(
                        "`"
                            + definition.name()
                            + "("
                            + String.join(", ", definition.parameters())
                            + ")`"));
  }
}
