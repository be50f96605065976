package io.subglm.margins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.mapreduce.Scans;
import io.subglm.error.InputException;
import io.subglm.io.Written;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Against src/test/r/margins.R, and on tables whose effects are exact. */
class MarginsTest {
  /** y is 1 + 2x + 3 for b, without error. */
  private static final String EXACT = "y,x,g,w\n1,0,a,1\n3,1,a,3\n4,0,b,1\n8,2,b,3\n6,1,b,2\n";

  @TempDir Path folder;

  private static Margins margins(Model model, Path table, Object... options) throws IOException {
    Settings settings = Settings.empty().withInput(table.toString());
    for (int k = 0; k < options.length; k += 2) {
      settings =
          options[k + 1].equals("") ? settings : settings.with((Option) options[k], options[k + 1]);
    }
    Scans scans = new Scans(settings);
    MarginsStep step = new MarginsStep(model, settings, scans.schema());
    return new Margins(model, step, scans.take(step, 2), List.of());
  }

  private Path table(String text) throws IOException {
    return Written.text(Files.createTempFile(folder, "t", ".csv"), text);
  }

  static Stream<Named<String[]>> casesOfR() throws IOException {
    return Arrays.stream(
            Files.readString(Path.of("src/test/resources/r/margins.tsv")).split("(?m)^case\t"))
        .skip(1)
        .map(text -> Named.of(text.substring(0, text.indexOf('\t')), text.split("\n")));
  }

  /** Repeating the rows changes no average, and fills several batches for two tasks. */
  @ParameterizedTest
  @MethodSource("casesOfR")
  void agreesWithR(String[] lines) throws IOException {
    String[] head = lines[0].split("\t", -1);
    Margins margins =
        margins(
            Fits.fit(Fits.TABLE, head[0], head[1]),
            Fits.repeatedTable(folder, 4),
            Option.BY,
            head[2],
            Option.SET,
            head[3],
            Option.SUBSET,
            head[4]);
    Map<List<String>, Margin> found = new HashMap<>();
    for (Margin one : concat(margins)) {
      found.put(List.of(text(one.term), text(one.level), text(one.group)), one);
    }
    assertThat(concat(margins)).hasSize(lines.length - 1);
    for (String line : Arrays.asList(lines).subList(1, lines.length)) {
      List<String> fields = List.of(line.split("\t", -1));
      assertThat(found).containsKey(fields.subList(0, 3));
      Margin ours = found.get(fields.subList(0, 3));
      double error = Double.parseDouble(fields.get(4));
      assertThat(ours.estimate)
          .as(line)
          .isCloseTo(Double.parseDouble(fields.get(3)), within(1e-4 * error));
      assertThat(ours.standardError).as(line).isCloseTo(error, within(1e-4 * error));
    }
  }

  private static List<Margin> concat(Margins margins) {
    List<Margin> all = new ArrayList<>(margins.means);
    all.addAll(margins.effects);
    return all;
  }

  private static String text(String name) {
    return Objects.toString(name, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x + I(x > 0); x; I(x > 0)",
        "x + cut(x, c(-9, 0, 9)):u; x; cut(x, c(-9, 0, 9))",
        "floor(x); x; floor(x)",
        "I(x %% 1); x; I(x%%1)",
        "ifelse(x, 1 + x, 0); x; ifelse(x, 1 + x, 0)",
        "I(x * (x > 0)); x; neither a slope nor levels",
        "as.numeric(factor(k)); k; as.numeric(factor(k))",
        "hash(stamp); stamp; hash(stamp)",
        "I(g == 'a') + I(x * (g == 'c')); g; I(g == \"a\")",
        "factor(one); one; only one level",
        "sqrt(count); count; not finite"
      })
  void aColumnWithoutAnEffectIsNamed(String terms, String column, String reason)
      throws IOException {
    Model model = Fits.fit(Fits.TABLE, "amount ~ rate + " + terms, "");
    Margins margins = margins(model, Fits.TABLE);
    assertThat(margins.effects).extracting(one -> one.term).contains("rate").doesNotContain(column);
    assertThat(margins.omitted.get(column)).contains(reason);
    assertThat(margins.warnings).anyMatch(line -> line.startsWith("'" + column + "' has no"));
    assertThatThrownBy(() -> margins(model, Fits.TABLE, Option.TERMS, "rate," + column))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'" + column + "' has no marginal effect", reason);
  }

  @Test
  void aLevelThatSomeRowCannotTakeIsNamed() throws IOException {
    Path table = table("y,k,z\n1,1,0\n2,1,0.5\n4,3,2\n3,3,1\n7,3,0\n");
    Model model = Fits.fit(table, "y ~ factor(k) + log(k - z)", "");
    assertThat(margins(model, table).omitted).containsOnlyKeys("k");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "amount ~ x + twice; ''; (twice) are aliased",
        "event ~ x + I(event > 0); family=binomial; are separated",
        "amount ~ x | g; ''; absorbed effects",
        "amount ~ 1; ''; no predictor"
      })
  void aModelWithoutEffectsIsRefused(String formula, String options, String reason) {
    Model model = Fits.fit(Fits.TABLE, formula, options);
    assertThatThrownBy(() -> margins(model, Fits.TABLE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  /** A linear model's effects are its coefficients, whatever the penalty made of them. */
  @Test
  void aPenalisedModelHasTheErrorsThatItsCoefficientsHave() throws IOException {
    Model ridge = Fits.fit(Fits.TABLE, "amount ~ x", "ridge=50");
    assertThat(margins(ridge, Fits.TABLE).effects.get(0).standardError)
        .isCloseTo(ridge.coefficient("x").standardError(), within(1e-12));
    Model lasso = Fits.fit(Fits.TABLE, "amount ~ x + u", "lambda=0.01");
    Margins margins = margins(lasso, Fits.TABLE);
    assertThat(margins.effects.get(0).estimate).isCloseTo(lasso.beta()[1], within(1e-12));
    assertThat(concat(margins)).allMatch(one -> Double.isNaN(one.standardError));
    assertThat(margins.warnings).singleElement().asString().contains("--lambda");
  }

  @Test
  void rowsAreThoseThatAFitWouldUse() throws IOException {
    Model model = Fits.fit(table(EXACT), "y ~ x + g", "weights=w");
    Path rows =
        table(
            "y,x,g,w,c\n0,1,a,1,p\n0,2,b,3,p\n0,,a,1,p\n,5,a,1,p\n0,5,a,0,p\n0,5,a,,p\n0,5,a,1,\n");
    Margins margins = margins(model, rows, Option.BY, "c");
    assertThat(margins.rowsUsed()).isEqualTo(2);
    assertThat(margins.means.get(0).estimate).isCloseTo((3 + 3 * 8) / 4.0, within(1e-9));
    assertThat(margins.warnings)
        .containsExactly(
            "1 row has no prediction, since 'x' is missing.",
            "Rows that are left out, having no usable response or weight: 3.",
            "Rows that are left out, having no value of 'c': 1.");
    assertThatThrownBy(() -> margins(model, rows, Option.SUBSET, "x > 9"))
        .hasMessageContaining("none of the 7 rows");
  }

  @Test
  void aTableMayLackTheResponseButNotTheWeights() throws IOException {
    Model model = Fits.fit(table(EXACT), "y ~ x + g", "weights=w");
    assertThat(margins(model, table("x,g,w\n1,a,1\n2,b,3\n")).means.get(0).estimate)
        .isCloseTo(6.75, within(1e-9));
    Path bare = table("x,g\n1,a\n2,b\n");
    assertThatThrownBy(() -> margins(model, bare))
        .hasMessageContainingAll("no column 'w'", "--set");
    assertThat(margins(model, bare, Option.SET, "w = 1").means.get(0).estimate)
        .isCloseTo(5.5, within(1e-9));
  }

  @Test
  void anUnseenLevelFollowsItsOption() throws IOException {
    Model model = Fits.fit(table(EXACT), "y ~ x + g", "");
    Path rows = table("x,g\n1,b\n0,new\n");
    assertThatThrownBy(() -> margins(model, rows)).hasMessageContaining("the level 'new' of g");
    assertThat(margins(model, rows, Option.UNSEEN, "empty").means.get(0).estimate)
        .isCloseTo(6, within(1e-9));
    assertThat(margins(model, rows, Option.UNSEEN, "reference").means.get(0).estimate)
        .isCloseTo(3.5, within(1e-9));
  }

  @Test
  void meansOutsideTheFamilyAreNamed() throws IOException {
    Path rows = table("x,g\n-3,a\n1,b\n");
    Model identity = Fits.fit(table(EXACT), "y ~ x + g", "family=poisson link=identity");
    assertThat(margins(identity, rows).warnings)
        .anyMatch(line -> line.contains("a mean that is not"));
    Model root = Fits.fit(table(EXACT), "y ~ x + g", "family=poisson link=sqrt");
    assertThatThrownBy(() -> margins(root, rows)).hasMessageContaining("no finite mean");
  }

  /** So far from zero, g'Vg for the mean is a small difference of huge numbers. */
  @Test
  void anErrorThatRoundingSwampsIsLeftOut() throws IOException {
    Path table =
        Fits.table(folder, "y,x", 50, i -> Fits.line(i % 7, 1_000_000_000_000L + 10_000 * i));
    Margins margins = margins(Fits.fit(table, "y ~ x", ""), table);
    assertThat(margins.means.get(0).standardError).isNaN();
    assertThat(margins.effects.get(0).standardError).isPositive();
    assertThat(margins.warnings).singleElement().asString().contains("rounding");
  }

  @Test
  void termsAreNamedByColumnOrAsTheOutputHasThem() throws IOException {
    Model model = Fits.fit(Fits.TABLE, "amount ~ x + cut(u, c(0, 1, 9)) + h", "");
    for (String terms : List.of("H,u", "h, cut(u, c(0,1,9)), u")) {
      assertThat(margins(model, Fits.TABLE, Option.TERMS, terms).effects)
          .extracting(one -> one.term)
          .containsExactly("h", "cut(u, c(0, 1, 9))");
    }
    assertThatThrownBy(() -> margins(model, Fits.TABLE, Option.TERMS, "amount"))
        .hasMessageContaining("--terms: the model's right side has no column 'amount'");
  }

  @Test
  void byTakesOneColumnOfFewValues() throws IOException {
    Model model = Fits.fit(table(EXACT), "y ~ x", "");
    Path rows = Fits.table(folder, "x,id", 1001, i -> Fits.line(1, i));
    assertThatThrownBy(() -> margins(model, rows, Option.BY, "id"))
        .hasMessageContaining("1,000 values");
    assertThatThrownBy(() -> margins(model, rows, Option.BY, "x,id"))
        .hasMessageContaining("one column");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "w = 1; the model does not use the column w",
        "x == 1; expected a column and its value",
        "x = g; g is text, and in the model x is a number",
        "x = mean(x); cannot first learn mean(x)",
        "x = z; no column 'z'",
        "g = 'new'; the level 'new' of g",
        "x = 1 / 0; not a finite number"
      })
  void aWrongChangeIsNamed(String change, String problem) throws IOException {
    Path table = table(EXACT);
    Model model = Fits.fit(table, "y ~ x + g", "");
    assertThatThrownBy(() -> margins(model, table, Option.SET, change))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(problem);
  }
}
