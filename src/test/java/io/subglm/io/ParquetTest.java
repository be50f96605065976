package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from Parquet's reference writer must give the values that were handed to it. */
class ParquetTest {
  private static final int ROWS = 3000;
  private static final String[] NAMES = {
    "id", "big", "x", "f", "flag", "price", "wide", "g", "day", "old", "count"
  };
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message t { required int32 id; optional group nested { optional int32 a; optional int32 b; }"
              + " optional int64 big; optional double x; optional float f; optional boolean flag;"
              + " optional int32 price (DECIMAL(7,2)); optional fixed_len_byte_array(12) wide (DECIMAL(28,9));"
              + " optional binary g (STRING); optional int32 day (DATE); optional int96 old;"
              + " optional int32 count (INTEGER(32,false)); required binary code (STRING); }");

  @TempDir Path folder;
  private final List<String> expected = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "PARQUET_1_0, true, false, UNCOMPRESSED",
    "PARQUET_1_0, false, false, GZIP",
    "PARQUET_2_0, true, false, ZSTD",
    "PARQUET_2_0, false, false, LZ4_RAW",
    "PARQUET_2_0, false, true, GZIP"
  })
  void readsEveryEncodingAtAnySplitSize(
      WriterVersion version, boolean dictionary, boolean byteStreams, CompressionCodecName codec)
      throws Exception {
    Path file = write(version, dictionary, byteStreams, codec);
    for (long size : new long[] {Files.size(file), Files.size(file) / 5}) {
      Table table = Tables.open(Tables.input(file).with(Option.SPLIT_SIZE, size));
      assertThat(table.estimatedRows()).isEqualTo(ROWS);
      assertThat(Tables.readSplits(table, Tables.columns(table, NAMES), 1)).isEqualTo(expected);
      for (int length : new int[] {1, 7, 128, 1100}) {
        assertSkips(table, length);
      }
    }
  }

  /**
   * Of every three stretches of this length one is read, so that whole pages and parts of pages are
   * skipped.
   */
  private void assertSkips(Table table, int length) throws IOException {
    RowFilter.Positions thirds =
        new RowFilter.Positions() {
          @Override
          public boolean test(long position) {
            return position / length % 3 == 1;
          }

          @Override
          public long nextStretch(long position) {
            return test(position) ? position : ((position / length + 1) / 3 * 3 + 1) * length;
          }

          @Override
          public long endOfStretch(long position) {
            return (position / length + 1) * length;
          }
        };
    List<Column> columns = Tables.columns(table, NAMES);
    List<String> found = new ArrayList<>();
    RowBatch batch = new RowBatch(columns);
    try (RowSource rows = table.rows(Tables.CONF, columns, origin -> thirds)) {
      while (rows.next(batch)) {
        Tables.append(batch, true, found);
      }
    }
    assertThat(found)
        .isEqualTo(
            IntStream.range(0, ROWS)
                .filter(thirds::test)
                .mapToObj(expected::get)
                .collect(Collectors.toList()));
  }

  @Test
  void typesComeFromTheSchemaAndAnyColumnCanBeText() throws IOException {
    Settings input =
        Tables.input(
            write(WriterVersion.PARQUET_1_0, true, false, CompressionCodecName.UNCOMPRESSED));
    Table table = Tables.open(input);
    assertThat(table.typeOf("flag", false)).isEqualTo(ColumnType.LOGICAL);
    assertThatThrownBy(() -> table.typeOf("nested", false))
        .hasMessageContaining("nested or binary");
    assertThatThrownBy(() -> table.typeOf("code", false)).hasMessageContaining("stored as text");
    assertThat(table.typeOf("code", true)).isEqualTo(ColumnType.TEXT);
    assertThat(Tables.read(input.with(Option.DECIMAL, "point"), "code")).startsWith("0.0", "1.0");

    List<Column> columns =
        List.of(
            new Column("id", ColumnType.TEXT),
            new Column("id", ColumnType.RAW),
            new Column("code", ColumnType.RAW));
    assertThat(Tables.read(table, columns, false)).startsWith("0|0|00", "1|1|01");
  }

  @Test
  void infiniteValueIsABadRow() throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message t { required double x; }");
    Path file = folder.resolve("t");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      for (double x : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
        writer.write(new SimpleGroup(schema).append("x", x));
      }
    }
    assertThat(Tables.read(Tables.input(file), "x"))
        .containsExactly(
            "null", file + ", row 2: column 'x' holds '-Infinity', which is not finite");
  }

  @Test
  void truncatedOrDamagedFileIsNamed() throws IOException {
    Path file = write(WriterVersion.PARQUET_1_0, false, false, CompressionCodecName.UNCOMPRESSED);
    byte[] whole = Files.readAllBytes(file);
    byte[] flipped = whole.clone();
    flipped[100] ^= 1;
    for (byte[] bytes :
        List.of(Arrays.copyOf(whole, whole.length - 1), Arrays.copyOf(whole, 40), flipped)) {
      Files.write(file, bytes);
      assertThatThrownBy(() -> Tables.read(Tables.input(file), "id"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(file + " is truncated or damaged");
    }
  }

  private Path write(
      WriterVersion version, boolean dictionary, boolean byteStreams, CompressionCodecName codec)
      throws IOException {
    Path file = folder.resolve("part-0");
    Random random = new Random(1);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withType(SCHEMA)
            .withWriterVersion(version)
            .withDictionaryEncoding(dictionary)
            .withByteStreamSplitEncoding(byteStreams)
            .withCompressionCodec(codec)
            .withPageSize(3000)
            .withDictionaryPageSize(3000)
            .withRowGroupRowCountLimit(1100)
            .build()) {
      for (int id = 0; id < ROWS; id++) {
        Group row = new SimpleGroup(SCHEMA).append("id", id).append("code", "0" + id % 7);
        // The last row group holds only nulls.
        boolean nulls = id >= 2200 || (id > 700 && random.nextInt(5) == 0);
        expected.add(
            id + ".0|" + (nulls ? "null|".repeat(9) + "null" : fill(row, id, random)) + "@" + id);
        writer.write(row);
      }
    }
    return file;
  }

  /** Fills the optional columns, and returns the text that they should be read as. */
  private static String fill(Group row, int id, Random random) {
    long big = random.nextLong();
    double x = id < 500 ? id % 3 : random.nextGaussian();
    double decimal = random.nextInt(1_000_000) / 1000.0;
    float f = (float) decimal;
    int cents = random.nextInt(200) - 100;
    BigInteger wide = new BigInteger(id % 2 == 0 ? 30 : 85, random).negate();
    byte[] wideBytes = wide.add(BigInteger.ONE.shiftLeft(97)).toByteArray();
    String level = id % 50 == 0 ? "NA" : "l\u00e9vel" + random.nextInt(1 + id / 3);
    row.append("big", big)
        .append("x", x)
        .append("f", f)
        .append("flag", cents > 0)
        .append("price", cents);
    row.append("wide", Binary.fromConstantByteArray(wideBytes, 1, 12)).append("g", level);
    row.append("day", id % 9)
        .append("old", new NanoTime(2_440_589, 61_500_000_000L))
        .append("count", -1);
    return Stream.of(
            (double) big,
            x,
            decimal,
            cents > 0 ? 1.0 : 0.0,
            Double.parseDouble(cents + "e-2"),
            Double.parseDouble(wide + "e-9"),
            level,
            LocalDate.of(1970, 1, 1 + id % 9),
            "1970-01-02 00:01:01.5",
            4294967295.0)
        .map(String::valueOf)
        .collect(Collectors.joining("|"));
  }
}
