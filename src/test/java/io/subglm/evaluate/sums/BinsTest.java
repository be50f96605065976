package io.subglm.evaluate.sums;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bins against a sort, however the rows are dealt to tasks. */
class BinsTest {
  private static final int LIMIT = 128;

  private static Bins binsOf(double[] values, int from, int to) {
    Bins bins = new Bins(LIMIT);
    ScoredRows rows = new ScoredRows();
    rows.size = 1;
    rows.exposure[0] = 1;
    for (int i = from; i < to; i++) {
      bins.add(new double[] {values[i]}, rows);
    }
    return bins;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 1500, 2990})
  void binsAreExactAndFreeOfTheSplit(int border) {
    Random random = new Random(border);
    double[] values =
        IntStream.range(0, 3000)
            .mapToDouble(i -> i % 3 == 0 ? i % 2 * -0.0 : random.nextGaussian() * (1 + i))
            .toArray();
    Bins merged = binsOf(values, 0, border);
    merged.combine(binsOf(values, border, values.length));

    assertThat(merged.sorted())
        .hasSizeBetween(LIMIT / 3, LIMIT)
        .usingRecursiveComparison()
        .isEqualTo(binsOf(values, 0, values.length).sorted());
    assertThat(merged.bands(30, 20)).hasSizeBetween(15, 20);
    assertThat(Cell.totalOf(merged.bands(30, 20)).rows).isEqualTo(values.length);
    for (Cell band : merged.bands(30, 20)) {
      assertThat(band.rows)
          .isEqualTo(Arrays.stream(values).filter(x -> x >= band.least && x <= band.most).count());
    }
  }
}
