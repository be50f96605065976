package io.subglm.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalGridTest {
  /** Enough to pay for the largest grid, and to outlast the pauses before that. */
  private static final int BATCHES = 600;

  private final Random random = new Random(1);
  private final DecimalGrid grid = new DecimalGrid();

  private double[] batchOf(int steps, int decimals) {
    double[] values = new double[RowBatch.CAPACITY];
    Arrays.setAll(
        values,
        i ->
            random.nextInt(50) == 0
                ? Double.NaN
                : Double.parseDouble(
                    BigDecimal.valueOf(random.nextInt(steps), decimals).toPlainString()));
    return values;
  }

  /** Whether the batch was coded. If so, each row's entry must be its value. */
  private boolean codes(double[] values) {
    CodedNumbers coded = grid.code(values, values.length);
    if (coded != null) {
      double[] found = new double[values.length];
      coded.gather(coded.dictionary, values.length, found);
      assertThat(Arrays.equals(found, values)).isTrue();
      assertThat(coded.dictionary.length).isLessThanOrEqualTo(DecimalGrid.MOST_STEPS + 1);
    }
    return coded != null;
  }

  private boolean settlesOn(int steps, int decimals) {
    boolean coded = false;
    for (int batch = 0; batch < BATCHES; batch++) {
      coded = codes(batchOf(steps, decimals));
    }
    return coded;
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 0", "100, 0", "32768, 0", "367, 2", "10001, 4", "32768, 4"})
  void smallDecimalsAreCoded(int steps, int decimals) {
    assertThat(settlesOn(steps, decimals)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"100000, 0", "100, 5", "100000, 3"})
  void othersAreNot(int steps, int decimals) {
    assertThat(settlesOn(steps, decimals)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {
        -0.0,
        -1,
        0.1 + 0.2,
        Double.MIN_VALUE,
        32_768,
        0x1p32,
        0x1p52,
        1e308,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
      })
  void oneValueOffTheGridCostsOnlyItsOwnBatchAndTheNext(double odd) {
    assertThat(settlesOn(100, 0)).isTrue();
    double[] values = batchOf(100, 0);
    values[77] = odd;
    assertThat(codes(values)).isFalse();
    codes(batchOf(100, 0));
    assertThat(codes(batchOf(100, 0))).isTrue();
  }

  @Test
  void aFinerOrLargerValueWidensTheGrid() {
    assertThat(settlesOn(10, 0)).isTrue();
    assertThat(codes(batchOf(1000, 2))).isTrue();
    assertThat(codes(batchOf(300, 0))).isTrue();
  }

  @Test
  void aDictionaryThatWasHandedOutNeverChanges() {
    settlesOn(10, 0);
    double[] first = grid.code(batchOf(10, 0), RowBatch.CAPACITY).dictionary;
    double[] copy = first.clone();
    settlesOn(1000, 1);
    assertThat(Arrays.equals(first, copy)).isTrue();
  }
}
