package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A filter must change which rows are converted, and never how many are counted. */
class FilterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"b", "\"b\r\nc\""})
  void skipsUnwantedRowsAndCountsThem(String label) throws IOException {
    StringBuilder text = new StringBuilder("y,g\r\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < 3000; row++) {
      text.append(row % 100 == 50 ? "\r\n,\r\ny,g\r\n" : "");
      boolean wanted = text.length() % 7 == 0;
      if (wanted) {
        expected.add(row + ".0@" + text.length());
      }
      // The stray words would be faults if they were converted.
      text.append(wanted || row < 2000 ? "" + row : "oops")
          .append(',')
          .append(label)
          .append("\r\n");
    }
    Table table = Tables.open(Tables.input(Files.writeString(folder.resolve("t.csv"), text)), "y");
    List<Column> columns = Tables.columns(table, "y");
    RowBatch batch = new RowBatch(columns);

    List<String> rows = new ArrayList<>();
    long skipped = 0;
    try (RowSource source =
        table.rows(Tables.CONF, columns, origin -> position -> position % 7 == 0)) {
      while (source.next(batch)) {
        Tables.append(batch, true, rows);
        skipped += batch.skipped();
      }
    }
    assertThat(rows).isEqualTo(expected);
    assertThat(skipped).isEqualTo(3000 - expected.size());
  }
}
