package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.airlift.compress.zstd.ZstdOutputStream;
import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.io.compress.bzip2.CBZip2OutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compressed text gives the rows that were written, or an error that names the file. */
class CompressionTest {
  private static final int ROWS = 25_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "zst", "deflate"})
  void readsEveryRowOnceAtAnySplitSize(String codec) throws Exception {
    byte[] bytes = compress(codec, text());
    Settings input = write("t." + codec, bytes);
    assertThat(Tables.read(input, "id")).isEqualTo(ids());
    for (int size : new int[] {bytes.length / 7, bytes.length / 2}) {
      assertSplitsAgree(input.with(Option.SPLIT_SIZE, size));
    }
    assertThat(Tables.open(input, "id").estimatedRows()).isBetween(ROWS / 2L, ROWS * 11L / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2"})
  void readsConcatenatedStreamsCutAnywhere(String codec) throws Exception {
    String text = "id,g\r\n0,a\r\n1,bbbbbbbbbbbb\r\n2,c\r\n3,d";
    for (int size : new int[] {5, 6, 11}) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (int at = 0; at < text.length(); at += size) {
        bytes.write(compress(codec, text.substring(at, Math.min(text.length(), at + size))));
      }
      // The name says plain text, so the content must decide.
      Settings input = write("t.csv", bytes.toByteArray()).with(Option.SPLIT_SIZE, 60);
      assertThat(Tables.read(input, "id")).isEqualTo(ids().subList(0, 4));
      assertSplitsAgree(input);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "zst", "deflate"})
  void truncatedFileIsNamed(String codec) throws IOException {
    byte[] bytes = compress(codec, text());
    for (int length : new int[] {12, bytes.length / 2, bytes.length - 2}) {
      Settings input = write("t." + codec, Arrays.copyOf(bytes, length));
      assertThatThrownBy(() -> Tables.read(input, "id"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("t." + codec + " is truncated");
    }
  }

  @Test
  void gzipCutInALaterHeaderIsNamed() throws IOException {
    byte[] member = compress("gz", "id\n1\n");
    for (int kept = 1; kept < member.length; kept++) {
      byte[] bytes = Arrays.copyOf(member, member.length + kept);
      System.arraycopy(member, 0, bytes, member.length, kept);
      Settings input = write("t.gz", bytes);
      assertThatThrownBy(() -> Tables.read(input, "id"), "%s bytes kept", kept)
          .hasMessageContaining("t.gz is truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2"})
  void badRowHasItsLineNumber(String codec) throws IOException {
    Settings input = write("t." + codec, compress(codec, text() + "oops,a\n"));
    assertThat(Tables.read(input, "id").get(ROWS)).contains("line " + (ROWS + 2) + ":");
  }

  @Test
  void oneBigGzipFileGetsANotice() throws IOException {
    Settings input = write("t.gz", compress("gz", text().repeat(4)));
    assertThat(Tables.open(input, "id").notices()).isEmpty();
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("t.gz").toFile(), "rw")) {
      file.setLength(100 << 20);
    }
    assertThat(Tables.open(input, "id").notices())
        .singleElement()
        .asString()
        .contains("t.gz", "single task", "gzip");
  }

  private static void assertSplitsAgree(Settings input) throws Exception {
    Table table = Tables.open(input, "id");
    List<Column> columns = Tables.columns(table, "id", "g");
    assertThat(Tables.readSplits(table, columns, 4096))
        .isEqualTo(Tables.read(table, columns, true));
  }

  private static List<String> ids() {
    return IntStream.range(0, ROWS).mapToObj(id -> id + ".0").collect(Collectors.toList());
  }

  private static String text() {
    StringBuilder text = new StringBuilder("id,g\n");
    for (int id = 0; id < ROWS; id++) {
      text.append(id).append(",level").append(id % 97).append('\n');
    }
    return text.toString();
  }

  private static byte[] compress(String codec, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    OutputStream out;
    if (codec.equals("bz2")) {
      bytes.write("BZ".getBytes(UTF_8));
      out = new CBZip2OutputStream(bytes, 1);
    } else if (codec.equals("gz")) {
      out = new GZIPOutputStream(bytes);
    } else {
      out = codec.equals("zst") ? new ZstdOutputStream(bytes) : new DeflaterOutputStream(bytes);
    }
    out.write(text.getBytes(UTF_8));
    out.close();
    return bytes.toByteArray();
  }

  private Settings write(String name, byte[] bytes) throws IOException {
    return Tables.input(Files.write(folder.resolve(name), bytes));
  }
}
