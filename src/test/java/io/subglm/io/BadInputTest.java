package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Malformed rows stay in the batch with a reason; faults of a whole file stop the read. */
class BadInputTest {
  private static final String DEEP = "y,x,g\r\n" + "1,2,a\r\n".repeat(20_000);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,ten,a|column 'x' holds 'ten', which is not a number",
        "1,12abc,a|column 'x' holds '12abc'",
        "1,-Inf,a|which is not finite",
        "1,1e999,a|which is not finite",
        "1,2|has 2 fields, not 3",
        "1,2,a,b|has 4 fields, not 3",
        "1,,2,|has 4 fields, not 3",
        "1,ten|has 2 fields, not 3",
        "1,2,\"a\"b|text after a closing quote"
      })
  void rejectsOnlyTheBadRow(String line, String reason) throws IOException {
    List<String> rows = Tables.read(write(DEEP + line + "\r\n5,6,b\r\n"), "y", "x");
    assertThat(rows).hasSize(20_002).endsWith("5.0|6.0");
    assertThat(rows.get(20_000)).contains("t.csv, line 20002: ", reason);
  }

  @Test
  void lineBreakInQuotesBeyondTheHeadNamesTheOption() throws IOException {
    Settings input = write(DEEP + "3,4,\"a\n5,6,b\"\n");
    assertThatThrownBy(() -> Tables.read(input, "y"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 20002", "--multiline");
    assertThat(Tables.read(input.with(Option.MULTILINE, true), "y", "g"))
        .hasSize(20_001)
        .endsWith("3.0|a\n5,6,b");
  }

  /** Jazzer found that a buffer or split could cut such a header in two. */
  @Test
  void repeatedHeaderWithALineBreakIsNoRowAtAnySplitSize(@TempDir Path scratch) throws Exception {
    Path file = Files.writeString(scratch.resolve("t.csv"), "y,\"x in\nmetres\"\n1,2\n".repeat(30));
    for (int size = 5; size < 60; size += 9) {
      Table table = Tables.open(Tables.input(file).with(Option.SPLIT_SIZE, size), "y");
      assertThat(Tables.readSplits(table, Tables.columns(table, "y"), size))
          .hasSize(30)
          .allMatch(row -> row.startsWith("1.0@"));
    }
  }

  @Test
  void unclosedQuoteIsRefused() throws IOException {
    for (String rest : List.of("1,2,a\n", "1,2,\"b\"\n")) {
      Settings input = write(DEEP + "3,4,\"a\n" + rest).with(Option.MULTILINE, true);
      assertThatThrownBy(() -> Tables.read(input, "y"))
          .hasMessageContainingAll("line 20002", "closed");
    }
    Settings input = write(DEEP + "3,4,\"a\n" + "1,2,a\n".repeat(3_000_000));
    assertThatThrownBy(() -> Tables.read(input.with(Option.MULTILINE, true), "y"))
        .hasMessageContainingAll("line 20002", "16 MB");
  }

  @Test
  void limitsAreStated() throws IOException {
    assertThatThrownBy(() -> Tables.open(write("x".repeat(17 << 20))))
        .hasMessageContaining("16 MB");
    assertThatThrownBy(() -> Tables.open(write("x,".repeat(100_001))))
        .hasMessageContaining("100,000");
  }

  @Test
  void emptyMissingAndForeignFilesAreNamed() throws IOException {
    assertThatThrownBy(() -> Tables.open(write(""))).hasMessageContaining("t.csv is empty");
    assertThatThrownBy(() -> Tables.open(write("\n \n"))).hasMessageContaining("t.csv is empty");
    assertThatThrownBy(() -> Tables.open(write("Obj\1..."))).hasMessageContaining("Avro");
    assertThatThrownBy(() -> Tables.open(Tables.input(folder.resolve("none"))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("none does not exist");
  }

  @Test
  void fileThatShrinksAfterListingIsNamed() throws IOException {
    Table table = Tables.open(write(DEEP), "y");
    write("y,x,g\n");
    assertThatThrownBy(() -> Tables.read(table, Tables.columns(table, "y"), false))
        .hasMessageContaining("t.csv became shorter");
  }

  @ParameterizedTest
  @CsvSource({"SEPARATOR,ab", "SEPARATOR,.", "DECIMAL,x", "ENCODING,no such", "TEXT_COLUMNS,zzzzz"})
  void wrongOptionIsNamed(Option option, String value) {
    assertThatThrownBy(() -> Tables.open(write("y\n1\n").with(option, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(option.flag());
  }

  private Settings write(String text) throws IOException {
    return Tables.input(Files.writeString(folder.resolve("t.csv"), text));
  }
}
