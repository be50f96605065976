package io.subglm.fit.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.sampling.Draws;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DrawnRowsTest {
  private static final List<Column> COLUMNS =
      List.of(new Column("x", ColumnType.NUMBER), new Column("g", ColumnType.TEXT));

  /** Certain rows, whose text is their number's last digit, or missing for a 0. */
  private static DrawnRows rows(int from, int to) {
    DrawnRows rows = new DrawnRows(COLUMNS);
    RowBatch batch = new RowBatch(COLUMNS);
    for (int i = from; i < to; i++) {
      batch.numbers[0][0] = i;
      batch.codes[1][0] = i % 10 == 0 ? Labels.MISSING : batch.labels[1].add("" + i % 10);
      rows.add(batch, 0, 1, new Draws(1, 1, "f").at(i));
    }
    return rows;
  }

  private static List<String> unpacked(DrawnRows rows) {
    List<String> lines = new ArrayList<>();
    rows.packed()
        .unpack(
            COLUMNS,
            1,
            (batch, weights) -> {
              for (int i = 0; i < batch.size(); i++) {
                int code = batch.codes[1][i];
                assertThat(code == Labels.MISSING ? "0" : batch.labels[1].get(code))
                    .isEqualTo("" + (int) batch.numbers[0][i] % 10);
                lines.add(batch.numbers[0][i] + " " + weights[i]);
              }
            });
    return lines;
  }

  @Test
  void thinningKeepsTheSameRowsHoweverTheTasksWereCut() {
    DrawnRows whole = rows(0, 4_000);
    whole.halve();
    whole.halve();
    DrawnRows first = rows(0, 1_503);
    DrawnRows second = rows(1_503, 4_000);
    first.halve();
    second.halve();
    second.halve();
    first.combine(second);

    assertThat(unpacked(first))
        .isEqualTo(unpacked(whole))
        .hasSizeBetween(900, 1_100)
        .allMatch(line -> line.endsWith(" -4.0"));
  }

  @Test
  void everyFormOfAnArrayKeepsEveryBit() {
    for (double[] values :
        new double[][] {
          {},
          {0, -1, 70_000, Integer.MIN_VALUE},
          {-0.0, 0.5, Double.NaN, 0x1p40},
          {0.1, 1e300, 0x1p53 - 1}
        }) {
      BlockWriter out = new BlockWriter();
      out.numbers(values);
      assertThat(Arrays.toString(new BlockReader(out.deflated()).numbers()))
          .isEqualTo(Arrays.toString(values));
    }
  }

  @Test
  void anArrayThatTheBlockCannotFillIsNotMade() {
    BlockWriter out = new BlockWriter();
    out.integer(Integer.MAX_VALUE);
    out.number(0);
    assertThatThrownBy(() -> new BlockReader(out.deflated()).numbers())
        .isInstanceOf(DamagedSketch.class);
  }
}
