package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each form is the same small table, so the expected rows are plain from the text. */
class TextFormsTest {
  private static final List<String> ROWS =
      List.of("1.0|1234.5|caf\u00e9", "2.0|-0.25|b", "3.0|null|null");
  private static final String CLEAN = "y,x,g\n1,1234.5,caf\u00e9\n2,-0.25,b\n3,,\n";

  @TempDir Path folder;

  static Stream<Arguments> forms() {
    return Stream.of(
        arguments("clean", CLEAN),
        arguments("CRLF", CLEAN.replace("\n", "\r\n")),
        arguments("CR", CLEAN.replace("\n", "\r")),
        arguments("no last line end", CLEAN.strip()),
        arguments("byte-order mark", "\ufeff" + CLEAN),
        arguments("tabs", CLEAN.replace(',', '\t')),
        arguments("pipes", CLEAN.replace(',', '|')),
        arguments("Ctrl-A", CLEAN.replace(",,", ",\\N,\\N").replace(',', '\1')),
        arguments("decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
        arguments("sep line", "sep=:\n" + CLEAN.replace(',', ':')),
        arguments("title", "Report on y, 2024\n\nmade by,x\n" + CLEAN),
        arguments("padded title", "Report,,\n,,\n" + CLEAN),
        arguments("title with an open quote", "\"Sizes\n" + CLEAN),
        arguments("spaces", CLEAN.replace(",", " , ").replace("\n", " \n ")),
        arguments("no-break spaces", CLEAN.replace(",", "\u00a0,")),
        arguments("blank rows", CLEAN.replace("\n", "\n\n,,\n \n\"\",\"\",\"\"\n")),
        arguments("trailing separators", CLEAN.replace("\n", ",\n")),
        arguments("trailing in the rows", CLEAN.replace("\n", ",\n").replace("g,", "g")),
        arguments("trailing in the header", CLEAN.replace("g\n", "g,\n")),
        arguments("capitals", CLEAN.replace("y,x,g", "Y,X,G")),
        arguments("repeated header", CLEAN.replace("b\n", "b\n\ufeffy,x,g\n")),
        arguments("DOS end mark", CLEAN + "\u001a"),
        arguments("row names", ",y,x,g\n0,1,1234.5,caf\u00e9\n1,2,-0.25,b\n2,3,,\n"),
        arguments(
            "quotes",
            "\"y\",\"x\",\"g\"\n\"1\", \"1,234.5\" ,\"caf\u00e9\"\n2,\"-.25\",b\n3,\"\",\"\""),
        arguments("grouping points", "y;x;g\n1;1.234,5;caf\u00e9\n2;-0,25;b\n3;n/a;NA\n"),
        arguments("grouping spaces", "y;x;g\n1;1\u202f234,5;caf\u00e9\n2;\u22120,25;b\n3;NULL;\n"),
        arguments("exponents", "y,x,g\n+1.0,1.2345E3,caf\u00e9\n2.,-25e-2,b\n003,NaN,\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsTheSameRows(String form, String text) throws IOException {
    assertThat(Tables.read(write(text, UTF_8), "y", "x", "g")).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true"
  })
  void detectsWideEncodings(String encoding, boolean marked) throws Exception {
    Settings input = write((marked ? "\ufeff" : "") + CLEAN, Charset.forName(encoding));
    assertThat(Tables.read(input, "y", "x", "g")).isEqualTo(ROWS);
    Table table = Tables.open(input.with(Option.SPLIT_SIZE, 5), "y");
    assertThat(Tables.readSplits(table, Tables.columns(table, "y"), 8)).hasSize(3);
  }

  @Test
  void legacyCodePageNeedsItsName() throws IOException {
    Settings input = write(CLEAN, Charset.forName("windows-1252"));
    assertThatThrownBy(() -> Tables.read(input, "g"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("t.csv, line 2", "column 'g'", "--encoding");
    assertThat(Tables.read(input, "y")).hasSize(3);
    assertThat(Tables.read(input.with(Option.ENCODING, "cp1252"), "y", "x", "g")).isEqualTo(ROWS);
  }

  @Test
  void secondByteOfShiftJisIsNoSeparator() throws IOException {
    // The katakana PO is 0x83 0x7C, and 0x7C alone is a pipe.
    Settings input = write("y|g\n1|\u30dd\n", Charset.forName("Shift_JIS"));
    assertThat(Tables.read(input.with(Option.ENCODING, "Shift_JIS"), "y", "g"))
        .containsExactly("1.0|\u30dd");
  }

  @Test
  void fileWithoutHeaderNeedsColumns() throws IOException {
    Settings input = write(CLEAN.substring(6).replace(',', '\1'), UTF_8);
    assertThatThrownBy(() -> Tables.open(input, "y")).hasMessageContaining("--columns");
    assertThat(Tables.read(input.with(Option.COLUMNS, "y,x,g"), "y", "x", "g")).isEqualTo(ROWS);
    assertThatThrownBy(() -> Tables.open(input.with(Option.COLUMNS, "a,b,c,d")))
        .hasMessageContainingAll("4 names", "3 fields");
  }

  @Test
  void namesAreResolvedOrRefused() throws IOException {
    Table table = Tables.open(write("Delay,a,A,twice,twice,\n1,2,3,4,5,\n", UTF_8), "delay");
    assertThat(table.columnNames()).containsExactly("Delay", "a", "A", "twice", "twice");
    assertThat(table.resolve("DELAY")).isEqualTo("Delay");
    assertThat(table.resolve("A")).isEqualTo("A");
    assertThatThrownBy(() -> table.resolve("dealy")).hasMessageContaining("did you mean 'Delay'");
    assertThatThrownBy(() -> table.resolve("twice")).hasMessageContaining("numbers 4 and 5");
  }

  @Test
  void oneColumnServesSeveralRequests() throws IOException {
    Table table = Tables.open(write("x,g\n1.50,\"a,\"\"b\"\"\"\nNA,NA\n", UTF_8), "x");
    List<Column> columns =
        List.of(
            new Column("X", ColumnType.NUMBER),
            new Column("x", ColumnType.RAW),
            new Column("x", ColumnType.TEXT),
            new Column("g", ColumnType.RAW));
    assertThat(Tables.read(table, columns, false))
        .containsExactly("1.5|1.50|1.50|a,\"b\"", "null|NA|null|NA");
  }

  private Settings write(String text, Charset charset) throws IOException {
    return Tables.input(Files.write(folder.resolve("t.csv"), text.getBytes(charset)));
  }
}
