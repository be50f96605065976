package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.io.Written;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A function of a dictionary's entries must give what the same function of each row does. */
class DictionaryColumnsTest {
  private static final int ROWS = 2000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y ~ log(age) + I(age^2) + sqrt(size) + offset(log(size))",
        "y ~ ns(age, 4) + bs(log(size), 5) + poly(age, 2):g",
        "y ~ ns(age, 3) * g + scale(size)",
        "y ~ I(age * size) + pmin(age, 40) + I(2 / (age - 17)) + ifelse(age > 30, size, 0)",
        "y ~ cut(age, c(0, 30, 50, 99)) + factor(y > 1) + I(g == 'g1') + is.na(size)"
      })
  void theDesignIsThatOfText(String formula) throws IOException {
    Random random = new Random(1);
    int[][] values = new int[ROWS][];
    Arrays.setAll(
        values,
        i ->
            new int[] {
              random.nextInt(4),
              18 + random.nextInt(20 + i / 40),
              random.nextInt(200),
              random.nextInt(3)
            });
    // Each file has dictionaries of its own. A size of 0 is written as missing.
    for (int half = 0; half < 2; half++) {
      int first = half * ROWS / 2;
      Written.parquet(
          folder.resolve("parquet/part-" + half),
          "required int32 y; required int32 age; optional double size; required binary g (STRING);",
          ROWS / 2,
          (row, i) -> {
            int[] own = values[first + i];
            row.append("y", own[0]).append("age", own[1]).append("g", "g" + own[3]);
            if (own[2] > 0) {
              row.append("size", own[2] / 4.0);
            }
          });
    }
    Path text =
        Fits.table(
            folder,
            "y,age,size,g",
            ROWS,
            i ->
                Fits.line(
                    values[i][0],
                    values[i][1],
                    values[i][2] > 0 ? values[i][2] / 4.0 : "NA",
                    "g" + values[i][3]));
    Matrices coded = new Matrices(folder.resolve("parquet"));
    coded.scan(
        List.of(new Column("age", ColumnType.NUMBER)),
        batch -> assertThat(batch.coded(0)).isNotNull());
    Matrices plain = new Matrices(text);
    for (String subset : List.of("", "age > 21 & y != 2")) {
      Map<Integer, double[]> expected = plain.rows(plain.design(formula, subset));
      Map<Integer, double[]> found = coded.rows(coded.design(formula, subset));
      assertThat(found.keySet()).isEqualTo(expected.keySet()).hasSizeGreaterThan(ROWS / 2);
      expected.forEach(
          (row, wanted) -> assertThat(found.get(row)).containsExactly(wanted, within(1e-12)));
    }
  }

  /**
   * Text finds its dictionaries after some thousand rows, and loses them for a batch with an odd
   * value.
   */
  @Test
  void aTextFilesGridsGiveEachRowItsOwnValues() throws IOException {
    int rows = 30_000;
    IntToDoubleFunction size = i -> i == 20_000 ? Math.PI : 1 + i * 7919 % (100 + i / 50) / 100.0;
    Matrices text =
        new Matrices(
            Fits.table(
                folder,
                "y,size",
                rows,
                i ->
                    Fits.line(
                        i % 3,
                        i % 97 == 0
                            ? "NA"
                            : BigDecimal.valueOf(size.applyAsDouble(i))
                                .round(new MathContext(15)))));
    int[] coded = {0};
    text.scan(
        List.of(new Column("size", ColumnType.NUMBER)),
        batch -> coded[0] += batch.coded(0) == null ? 0 : batch.size());
    assertThat(coded[0]).isBetween(rows / 2, rows - 1);

    // Without inner knots a B-spline basis is Bernstein's.
    Map<Integer, double[]> found =
        text.rows(text.design("y ~ log(size) + bs(size, Boundary.knots = c(0, 10))", ""));
    assertThat(found).hasSize(rows - (rows + 96) / 97);
    found.forEach(
        (row, values) -> {
          double t = size.applyAsDouble(row - 1) / 10;
          assertThat(Arrays.copyOfRange(values, 2, 7))
              .containsExactly(
                  new double[] {
                    1, Math.log(10 * t), 3 * t * (1 - t) * (1 - t), 3 * t * t * (1 - t), t * t * t
                  },
                  within(1e-12));
        });
  }
}
