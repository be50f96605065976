package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.design.frame.Subset;
import io.subglm.formula.syntax.Formula;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A subset rules out exactly those partitions in which it cannot be true. */
class SubsetTest {
  /** The partitions (2020, a), (2021, a), (2021, b) and (missing, b). */
  private static RowBatch partitions() {
    RowBatch batch =
        new RowBatch(
            List.of(new Column("year", ColumnType.NUMBER), new Column("site", ColumnType.TEXT)));
    System.arraycopy(new double[] {2020, 2021, 2021, Double.NaN}, 0, batch.numbers[0], 0, 4);
    List.of("a", "b").forEach(batch.labels[1]::add);
    System.arraycopy(new int[] {0, 0, 1, 1}, 0, batch.codes[1], 0, 4);
    batch.end(4, 0);
    return batch;
  }

  private static String kept(String formula, String subset) {
    boolean[] ruledOut =
        Subset.partitionFilter(Formula.parse(formula), subset).rulesOut(partitions());
    return IntStream.range(0, 4)
        .mapToObj(p -> ruledOut[p] ? "-" : "+")
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "year == 2021; -++-",
        "!(year == 2021); +---",
        "is.na(year); ---+",
        "year > 2020 & x > 0; -++-",
        "year > 2020 | x > 0; ++++",
        "!(year > 2020 | x > 0); +---",
        "!(year > 2020 & x > 0); ++++",
        "year < 2021 | toupper(site) %in% c(\"B\"); +-++",
        "year + x > 2020; ++++",
        "site == \"a\" & year > pi; ++--",
        "year > mean(year); ++++"
      })
  void followsTheLogicOfThreeValues(String subset, String expected) {
    assertThat(kept("y ~ x", subset)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ ns(x, 3); ++++",
        "y ~ g:bs(x, knots = 1); ++++",
        "scale(y) ~ x; ++++",
        "y ~ offset(log(x / max(x))); ++++",
        "y ~ relevel(cut(x, 3), 2); ++++",
        "y ~ as.numeric(factor(g)); ++++",
        "y ~ ns(x, knots = 1, Boundary.knots = c(0, 2)) * poly(z, 2, raw = T); -++-",
        "cbind(s, n - s) ~ . + cut(x, c(0, 1, Inf)) + relevel(factor(g), \"a\") + offset(u) - 1; -++-",
        "y ~ month(day) + I(as.Date(day) > \"2020-01-01\") + I(g == \"a\") + ifelse(b, g, \"c\"); -++-"
      })
  void keepsAllWhereTheFormulaLearns(String formula, String expected) {
    assertThat(kept(formula, "year == 2021")).isEqualTo(expected);
  }

  @Test
  void aPartitionThatIsRuledOutIsNotOpened(@TempDir Path folder) throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("in/year=2020")).resolve("a.csv.gz"),
        new byte[] {31, -117, 1});
    Files.writeString(
        Files.createDirectories(folder.resolve("in/year=2021")).resolve("a.csv"),
        "y,x\n1,1\n3,2\n5,3\n9,-1\n");
    Outcome fit =
        new Outcome(
            "fit",
            "--input",
            folder.resolve("in"),
            "--output",
            folder.resolve("out"),
            "--formula",
            "y ~ x",
            "--subset",
            "year == 2021 & x > 0");
    assertThat(fit.succeeded().out).contains("4 read, 1 dropped, 3 used");
  }
}
