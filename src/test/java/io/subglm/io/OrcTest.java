package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.orc.CompressionKind;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.orc.storage.common.type.HiveDecimal;
import org.apache.orc.storage.ql.exec.vector.BytesColumnVector;
import org.apache.orc.storage.ql.exec.vector.ColumnVector;
import org.apache.orc.storage.ql.exec.vector.DecimalColumnVector;
import org.apache.orc.storage.ql.exec.vector.DoubleColumnVector;
import org.apache.orc.storage.ql.exec.vector.LongColumnVector;
import org.apache.orc.storage.ql.exec.vector.TimestampColumnVector;
import org.apache.orc.storage.ql.exec.vector.VectorizedRowBatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Files from ORC's writer must give the values that were handed to it. */
class OrcTest {
  private static final String[] NAMES = {"id", "x", "flag", "price", "wide", "g", "at"};
  private static final TypeDescription SCHEMA =
      TypeDescription.fromString(
          "struct<id:bigint,x:double,flag:boolean,price:decimal(7,2),wide:decimal(30,4),g:string,at:timestamp,list:array<int>>");

  @TempDir Path folder;
  private final List<String> expected = new ArrayList<>();

  @ParameterizedTest
  @EnumSource(names = {"NONE", "ZLIB", "SNAPPY", "ZSTD"})
  void readsEveryStripeOnce(CompressionKind codec) throws Exception {
    Path file = write(codec);
    for (long size : new long[] {Files.size(file), Files.size(file) / 5}) {
      Table table = Tables.open(Tables.input(file).with(Option.SPLIT_SIZE, size));
      assertThat(Tables.readSplits(table, Tables.columns(table, NAMES), 1)).isEqualTo(expected);
      assertThatThrownBy(() -> table.typeOf("list", false)).hasMessageContaining("nested");
    }
  }

  @Test
  void truncatedFileIsNamed() throws IOException {
    Path file = write(CompressionKind.ZLIB);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 20));
    Files.delete(folder.resolve(".000000_0.crc"));
    assertThatThrownBy(() -> Tables.open(Tables.input(file)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(file + " is truncated or damaged");
  }

  /** Three stripes: of varied values with nulls, of one value repeated, and of nulls alone. */
  private Path write(CompressionKind codec) throws IOException {
    Path file = folder.resolve("000000_0");
    OrcFile.WriterOptions options =
        OrcFile.writerOptions(Tables.CONF).setSchema(SCHEMA).compress(codec).useUTCTimestamp(true);
    try (Writer writer =
        OrcFile.createWriter(new org.apache.hadoop.fs.Path(file.toUri()), options)) {
      for (int stripe = 0; stripe < 3; stripe++) {
        VectorizedRowBatch batch = SCHEMA.createRowBatch(700);
        for (; batch.size < 700; batch.size++) {
          int id = expected.size();
          boolean nulls = stripe == 2 || (stripe == 0 && id % 11 == 0);
          ((LongColumnVector) batch.cols[0]).vector[batch.size] = id;
          for (int j = 1; j < batch.cols.length; j++) {
            ColumnVector column = batch.cols[j];
            column.noNulls = false;
            column.isNull[batch.size] = nulls || j == NAMES.length;
          }
          expected.add(
              id
                  + ".0|"
                  + (nulls ? "null|".repeat(5) + "null" : fill(batch, stripe == 0 ? id : 5))
                  + "@"
                  + id);
        }
        writer.addRowBatch(batch);
        writer.writeIntermediateFooter();
      }
    }
    return file;
  }

  private static String fill(VectorizedRowBatch batch, int value) {
    int row = batch.size;
    String price = "-" + value + ".1";
    String wide = value + "12345678901234567890.25";
    ((DoubleColumnVector) batch.cols[1]).vector[row] = value / 7.0;
    ((LongColumnVector) batch.cols[2]).vector[row] = value % 2;
    ((DecimalColumnVector) batch.cols[3]).set(row, HiveDecimal.create(price));
    ((DecimalColumnVector) batch.cols[4]).set(row, HiveDecimal.create(wide));
    ((BytesColumnVector) batch.cols[5]).setVal(row, ("level" + value % 9).getBytes(UTF_8));
    ((TimestampColumnVector) batch.cols[6]).time[row] = 86_461_000;
    return Stream.of(
            value / 7.0,
            value % 2 * 1.0,
            Double.parseDouble(price),
            Double.parseDouble(wide),
            "level" + value % 9,
            "1970-01-02 00:01:01")
        .map(String::valueOf)
        .collect(Collectors.joining("|"));
  }
}
