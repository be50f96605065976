package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.table.convert.Floats;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import org.apache.orc.storage.ql.exec.vector.DoubleColumnVector;
import org.apache.orc.storage.ql.exec.vector.LongColumnVector;
import org.apache.orc.storage.ql.exec.vector.TimestampColumnVector;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A value means the same in every format and in every file of a table. */
class SameValuesTest {
  private static final long LONG_ID = (1L << 60) + 1;

  @TempDir Path folder;

  @Test
  void floatIsTheDecimalThatItPrintsAs() throws IOException {
    float[] values = {0.2f, -999.9f, 99_999_999f, 3e10f};
    Written.parquet(
        folder.resolve("a"), "required float x;", 4, (row, i) -> row.add("x", values[i]));
    Written.orc(
        folder.resolve("b"),
        "x:float",
        4,
        (batch, i) -> ((DoubleColumnVector) batch.cols[0]).vector[i] = values[i]);
    Written.text(folder.resolve("c"), "x\n0.2\n-999.9\n99999999\n3e10\n");
    Settings input = Tables.input(folder).with(Option.NA, "-999.9,99999999");
    assertThat(String.join(" ", Tables.read(input, "x")))
        .isEqualTo("0.2 null null 3.0E10 ".repeat(3).strip());
    assertThat(Tables.read(input.with(Option.TEXT_COLUMNS, "x"), "x"))
        .filteredOn("0.2"::equals)
        .hasSize(3);
    assertThat(Tables.read(input.with(Option.BINARY_FLOATS, true), "x"))
        .startsWith("0.20000000298023224", "null");
  }

  /** A decimal of up to six digits is the only such one that rounds to its float. */
  @Test
  void everyShortDecimalSurvivesAFloat() {
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      String text = (random.nextInt(1_999_999) - 999_999) + "e" + (random.nextInt(68) - 36);
      assertThat(Floats.widen(Float.parseFloat(text))).as(text).isEqualTo(Double.parseDouble(text));
      float any = Float.intBitsToFloat(random.nextInt(0x7F800000));
      assertThat((float) Floats.widen(any)).isEqualTo(any);
    }
  }

  @Test
  void longIdentifiersStayApartAsLevels() throws IOException {
    Written.parquet(
        folder.resolve("a"),
        "required int64 id;",
        2000,
        (row, i) -> row.add("id", i < 1998 ? 7 : LONG_ID + i % 2));
    Written.orc(
        folder.resolve("b"),
        "id:bigint",
        2,
        (batch, i) -> ((LongColumnVector) batch.cols[0]).vector[i] = LONG_ID + i);
    Written.text(
        folder.resolve("c"), "id\n" + "7\n".repeat(20_000) + LONG_ID + "\n" + (LONG_ID + 1) + "\n");
    for (String name : List.of("a", "b", "c")) {
      Table table = Tables.open(Tables.input(folder.resolve(name)), "id");
      assertThat(table.typeOf("id", false)).isEqualTo(ColumnType.NUMBER);
      assertThat(Tables.read(table, List.of(new Column("id", table.typeOf("id", true))), false))
          .endsWith("1152921504606846977", "1152921504606846978");
    }
  }

  @Test
  void longIdentifiersAreOtherwiseReadAsNumbersAre() throws IOException {
    Written.text(folder.resolve("a"), "id\n07\n7.0\nNaN\n" + LONG_ID + "\n" + (LONG_ID + 1) + "\n");
    Table table = Tables.open(Tables.input(folder), "id");
    assertThat(Tables.read(table, List.of(new Column("id", table.typeOf("id", true))), false))
        .containsExactly("7", "7", "null", "1152921504606846977", "1152921504606846978");
  }

  @Test
  void longIdentifiersDeepInABigTableAreRefusedByName() throws IOException {
    Written.text(
        folder.resolve("a"),
        "id,note\n" + ("7," + "n".repeat(500) + "\n").repeat(17_000) + "9007199254740993,\n");
    Table single = Tables.open(Tables.input(folder), "id");
    assertThat(Tables.cautions(single, List.of(new Column("id", single.typeOf("id", true)))))
        .singleElement()
        .asString()
        .contains("9007199254740993", "rounded");
    Written.parquet(
        folder.resolve("b"), "required int64 id;", 1, (row, i) -> row.add("id", 1L << 53));
    Table table = Tables.open(Tables.input(folder).with(Option.SPLIT_SIZE, 1 << 20), "id");
    assertThat(Tables.cautions(table, Tables.columns(table, "id"))).isEmpty();
    assertThatThrownBy(
            () -> Tables.cautions(table, List.of(new Column("id", table.typeOf("id", true)))))
        .hasMessageContainingAll("9007199254740992 and 9007199254740993", "--text-columns id");
  }

  @Test
  void timesAreCountedInOneUnit() throws IOException {
    Written.parquet(
        folder.resolve("a"),
        "required int32 t (TIME(MILLIS,true));",
        1,
        (row, i) -> row.add("t", 1500));
    Written.parquet(
        folder.resolve("b"),
        "required int64 t (TIME(NANOS,false));",
        1,
        (row, i) -> row.add("t", 1_500_000_000L));
    Table table = Tables.open(Tables.input(folder), "t");
    assertThat(Tables.read(Tables.input(folder), "t")).containsExactly("1500.0", "1500.0");
    assertThat(table.notices()).singleElement().asString().contains("millis");
    assertThat(Tables.read(table.settledOptions().withInput(folder + "/b"), "t"))
        .containsExactly("1500.0");
    assertThat(Tables.read(Tables.input(folder).with(Option.TIME_UNITS, "t=seconds"), "t"))
        .containsExactly("1.5", "1.5");
    assertThat(
            Tables.read(
                Tables.input(folder)
                    .with(Option.TIME_UNITS, "t=micros")
                    .with(Option.TEXT_COLUMNS, "t"),
                "t"))
        .containsExactly("1500000", "1500000");
  }

  @Test
  void emptyColumnTakesItsTypeFromALaterFile() throws IOException {
    Written.parquet(folder.resolve("1/a"), "optional binary z (STRING);", 1, (row, i) -> {});
    Written.orc(
        folder.resolve("1/b"),
        "z:string",
        1,
        (batch, i) -> {
          batch.cols[0].noNulls = false;
          batch.cols[0].isNull[i] = true;
        });
    Written.parquet(
        folder.resolve("1/c"),
        "optional double z;",
        1,
        (row, i) -> row.add("z", 2.5),
        builder -> builder.withStatisticsEnabled(false));
    assertThat(Tables.read(Tables.input(folder.resolve("1")), "z"))
        .containsExactly("null", "null", "2.5");
    Written.orc(
        folder.resolve("2/a"),
        "z:double",
        1,
        (batch, i) -> ((DoubleColumnVector) batch.cols[0]).vector[i] = Double.NaN);
    Written.parquet(
        folder.resolve("2/b"), "required float z;", 1, (row, i) -> row.add("z", Float.NaN));
    Written.text(folder.resolve("2/c"), "z\nred\n");
    assertThat(Tables.read(Tables.input(folder.resolve("2")), "z"))
        .containsExactly("null", "null", "red");
    Written.text(folder.resolve("3/a"), "y,z\n1,\n");
    Written.parquet(
        folder.resolve("3/b"), "required binary z (STRING);", 1, (row, i) -> row.add("z", "red"));
    assertThat(Tables.read(Tables.input(folder.resolve("3")), "z")).containsExactly("null", "red");
  }

  @Test
  void timestampsKeepNanosecondsAndIgnoreTheZoneOfTheJvm() throws IOException {
    TimeZone own = TimeZone.getDefault();
    Instant instant = Instant.parse("1969-07-20T20:17:40.123456789Z");
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
      Written.orc(
          folder.resolve("a"),
          "local:timestamp,instant:timestamp with local time zone",
          1,
          (batch, i) -> {
            ((TimestampColumnVector) batch.cols[0])
                .set(i, Timestamp.valueOf("2021-03-28 02:30:00.000000001"));
            ((TimestampColumnVector) batch.cols[1]).set(i, Timestamp.from(instant));
          });
      Written.parquet(
          folder.resolve("b"),
          "optional int96 local; required int64 instant (TIMESTAMP(NANOS,true));",
          2,
          (row, i) -> {
            row.add("instant", instant.getEpochSecond() * 1_000_000_000 + instant.getNano());
            if (i == 1) {
              row.add("local", new NanoTime(2_459_302, 9_000_000_000_001L));
            }
          },
          builder -> builder.withDictionaryEncoding(false));
      // Berlin's clocks skipped that local time.
      TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
      String both = "2021-03-28 02:30:00.000000001|1969-07-20 20:17:40.123456789";
      assertThat(Tables.read(Tables.input(folder), "local", "instant"))
          .containsExactly(both, "null|1969-07-20 20:17:40.123456789", both);
    } finally {
      TimeZone.setDefault(own);
    }
  }

  @Test
  void uuidIsTextAndFloat16IsNamed() throws IOException {
    byte[] bytes = new byte[16];
    bytes[0] = -1;
    bytes[15] = 1;
    Written.parquet(
        folder.resolve("a"),
        "required fixed_len_byte_array(16) id (UUID); optional fixed_len_byte_array(2) h (FLOAT16);",
        1,
        (row, i) -> row.add("id", Binary.fromConstantByteArray(bytes)));
    assertThat(Tables.read(Tables.input(folder), "id"))
        .containsExactly("ff000000-0000-0000-0000-000000000001");
    assertThatThrownBy(() -> Tables.read(Tables.input(folder), "h"))
        .hasMessageContaining("FLOAT16");
  }

  @Test
  void indexOfPandasIsAColumnOnlyByName() throws IOException {
    Written.parquet(
        folder.resolve("a"),
        "required int32 y; optional int32 policy; optional int32 __index_level_1__;",
        1,
        (row, i) -> row.append("y", 1).append("policy", 5),
        builder ->
            builder.withExtraMetaData(
                Map.of("pandas", "{\"index_columns\": [\"policy\", {\"kind\": \"range\"}]}")));
    Table table = Tables.open(Tables.input(folder), "y");
    assertThat(table.columnNames()).containsExactly("y");
    assertThat(table.forDot(true).notices()).singleElement().asString().contains("policy");
    assertThat(Tables.open(Tables.input(folder), "y", "policy").columnNames())
        .containsExactly("y", "policy");
  }

  @Test
  void nullIsMissingWhereNaIs() throws IOException {
    Settings text = Tables.input(Written.text(folder.resolve("a"), "g\nNULL\nnull\nb\n"));

    Table table = Tables.open(text, "g");
    RowBatch batch = new RowBatch(Tables.columns(table, "g"));
    try (RowSource rows = table.rows(Tables.CONF, batch.columns())) {
      rows.next(batch);
    }
    assertThat(batch.codes[0]).startsWith(Labels.MISSING, 0, 1);
    assertThat(Tables.cautions(text, "g"))
        .singleElement()
        .asString()
        .contains("NULL", "taken as missing");
    assertThat(Tables.read(text.with(Option.NULL_IS_LEVEL, true), "g")).startsWith("NULL");
    assertThat(Tables.cautions(text.with(Option.NA, "NULL"), "g")).isEmpty();
    Settings parquet =
        Tables.input(
            Written.parquet(
                folder.resolve("b"),
                "required binary g (STRING);",
                1,
                (row, i) -> row.add("g", "NULL")));
    assertThat(Tables.read(parquet, "g")).containsExactly("NULL");
    assertThat(Tables.cautions(parquet, "g")).singleElement().asString().contains("--na NULL");
  }
}
