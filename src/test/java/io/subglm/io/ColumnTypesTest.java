package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Types, decimal marks and missing values. Expected values are plain from the text. */
class ColumnTypesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1 2 oops 4, NUMBER, TEXT",
    "1 2 3, NUMBER, NUMBER",
    "? ? ? ? 1 2, NUMBER, TEXT",
    "a b 3 c, TEXT, TEXT",
    "TRUE false NA, LOGICAL, LOGICAL",
    "T F T, LOGICAL, LOGICAL",
    "F F F, TEXT, TEXT",
    "F M F, TEXT, TEXT",
    "1f 2d 0x1p3, TEXT, TEXT",
    "2024-01-02 2024-01-03, TEXT, TEXT"
  })
  void headSettlesTheType(String values, ColumnType plain, ColumnType inFactor) throws IOException {
    Table table = Tables.open(write("x\n" + values.replace(' ', '\n')), "x");
    assertThat(table.typeOf("x", false)).isEqualTo(plain);
    assertThat(table.typeOf("x", true)).isEqualTo(inFactor);
  }

  @ParameterizedTest
  @ValueSource(strings = {"$12", "12%", "12.5 \u20ac", "(12)", "12-", "USD 12", "-$1,200.00"})
  void numberLikeTextIsNoSilentFactor(String value) throws IOException {
    Settings input = write("y,x\n" + ("1,\"" + value + "\"\n").repeat(3));
    Table table = Tables.open(input, "y", "x");
    assertThatThrownBy(() -> table.typeOf("x", false))
        .hasMessageContainingAll(value, "--text-columns");
    assertThat(table.typeOf("y", false)).isEqualTo(ColumnType.NUMBER);
    assertThat(Tables.read(input.with(Option.TEXT_COLUMNS, "x"), "x")).containsOnly(value);
  }

  @Test
  void ambiguousMarkStopsUnlessSomethingSettlesIt() throws IOException {
    Settings input = write("y;x\n1;1.234\n2;5.678\n");
    assertThatThrownBy(() -> Tables.read(input, "x")).hasMessageContainingAll("1.234", "--decimal");
    assertThat(Tables.read(input.with(Option.DECIMAL, "comma"), "x"))
        .containsExactly("1234.0", "5678.0");
    assertThat(Tables.read(input.with(Option.DECIMAL, "point"), "x"))
        .containsExactly("1.234", "5.678");
    assertThat(Tables.read(write("y;x\n0,5;1.234\n"), "x")).containsExactly("1234.0");
    assertThat(Tables.read(write("y,x\n1,1.234\n"), "x")).containsExactly("1.234");
    assertThat(Tables.read(write("y,x\n0.5,\"1,234\"\n"), "x")).containsExactly("1234.0");
    assertThatThrownBy(() -> Tables.read(write("y,x\n1,\"1,234\"\n"), "x"))
        .hasMessageContaining("--decimal");
    assertThatThrownBy(() -> Tables.read(write("y,x\n0.5,\"1,2\"\n"), "x"))
        .hasMessageContaining("--decimal");
  }

  @Test
  void markThatAppearsOnlyLaterIsNotGuessed() throws IOException {
    List<String> rows =
        Tables.read(write("y;x\n" + "1;2\n".repeat(5000) + "1;1.234\n1;1,5\n"), "x");
    assertThat(rows.get(5000)).contains("line 5002", "two ways");
    assertThat(rows.get(5001)).contains("line 5003", "--decimal comma");
  }

  @Test
  void looksBeyondMissingValues() throws IOException {
    Table table = Tables.open(write("y,g\n" + "1,\n".repeat(200_000) + "1,a\n"), "y", "g");
    assertThat(table.typeOf("g", false)).isEqualTo(ColumnType.TEXT);
  }

  @Test
  void optionReplacesTheMissingWords() throws IOException {
    Settings input = write("x,g\n-999.0,NA\n.,ZA\n1,.\n2,BW\n");
    assertThat(Tables.read(input.with(Option.NA, "-999,."), "x", "g"))
        .containsExactly("null|NA", "null|ZA", "1.0|null", "2.0|BW");
  }

  @Test
  void notesThatNaWasAssumedMissing() throws IOException {
    Table table = Tables.open(write("g,h\nNA,a\nZA,\n"), "g");
    List<Column> columns = Tables.columns(table, "g", "h");
    RowBatch batch = new RowBatch(columns);
    try (RowSource source = table.rows(Tables.CONF, columns)) {
      assertThat(source.next(batch)).isTrue();
    }
    assertThat(batch.assumedMissing).containsExactly(true, false);
  }

  @Test
  void manyDistinctTextsRestartTheLabels() throws IOException {
    List<String> texts =
        IntStream.range(0, 70_000).mapToObj(i -> "label" + i).collect(Collectors.toList());
    Table table = Tables.open(write("g\n" + String.join("\n", texts)), "g");
    List<Column> columns = Tables.columns(table, "g");
    RowBatch batch = new RowBatch(columns);
    List<String> rows = new ArrayList<>();
    try (RowSource source = table.rows(Tables.CONF, columns)) {
      while (source.next(batch)) {
        Tables.append(batch, false, rows);
        assertThat(batch.labels[0].size()).isLessThanOrEqualTo(65_536 + RowBatch.CAPACITY);
      }
    }
    assertThat(rows).isEqualTo(texts);
    assertThat(table.estimatedRows()).isBetween(35_000L, 90_000L);
  }

  private Settings write(String text) throws IOException {
    return Tables.input(Files.writeString(folder.resolve("t.csv"), text));
  }
}
