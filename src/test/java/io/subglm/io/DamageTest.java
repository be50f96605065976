package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.subglm.error.InputException;
import io.subglm.settings.Option;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.orc.CompressionKind;
import org.apache.orc.EncryptionAlgorithm;
import org.apache.orc.InMemoryKeystore;
import org.apache.orc.storage.ql.exec.vector.DoubleColumnVector;
import org.apache.parquet.crypto.ColumnEncryptionProperties;
import org.apache.parquet.crypto.FileEncryptionProperties;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Archives, checksums and encryption: a file gives its own values or an error that names it. */
class DamageTest {
  private static final String TEXT =
      IntStream.range(0, 3000).mapToObj(i -> i + "\n").collect(Collectors.joining("", "y\n", ""));
  private static final List<String> ROWS =
      IntStream.range(0, 3000).mapToObj(i -> i + ".0").collect(Collectors.toList());

  private static final byte[] KEY = "sixteen bytes ..".getBytes(UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"t.xz", "t.zip", "frames.lz4", "blocks.lz4"})
  void compressedTextIsReadWholeOrRefused(String name) throws Exception {
    Path file = folder.resolve(name);
    try (OutputStream out = compressing(name, Files.newOutputStream(file))) {
      out.write(TEXT.getBytes(UTF_8));
    }
    Table table = Tables.open(Tables.input(file).with(Option.SPLIT_SIZE, 500), "y");
    assertThat(Tables.read(Tables.input(file), "y")).isEqualTo(ROWS);
    assertThat(Tables.readSplits(table, Tables.columns(table, "y"), 64)).hasSameSizeAs(ROWS);
    byte[] whole = Files.readAllBytes(file);
    for (int length : new int[] {9, whole.length / 2, whole.length - 1}) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertRefused(file, name + " is truncated or damaged");
    }
  }

  @Test
  void zipHoldsOneTable() throws IOException {
    assertThat(Tables.read(Tables.input(zip("d/", "__MACOSX/d/._t.csv", "d/t.csv")), "y"))
        .isEqualTo(ROWS);
    assertRefused(zip("a.csv", "b.csv"), "'a.csv', 'b.csv'");
    assertRefused(zip("[Content_Types].xml"), "Excel");
  }

  @Test
  void flippedByteFailsTheChecksumBesideTheFile() throws IOException {
    Path orc =
        Written.orc(
            folder.resolve("a"),
            "y:double",
            3000,
            (batch, i) -> ((DoubleColumnVector) batch.cols[0]).vector[i] = i,
            options -> options.compress(CompressionKind.NONE));
    Path text = folder.resolve("b");
    try (OutputStream out =
        FileSystem.getLocal(Tables.CONF).create(new org.apache.hadoop.fs.Path(text.toUri()))) {
      out.write(TEXT.getBytes(UTF_8));
    }
    for (Path file : List.of(orc, text)) {
      assertThat(Tables.read(Tables.input(file), "y")).isEqualTo(ROWS);
      assertThat(Tables.cautions(Tables.input(file), "y")).isEmpty();
      byte[] bytes = Files.readAllBytes(file);
      bytes[5000] ^= 1;
      Files.write(file, bytes);
      assertRefused(file, "fails its checksum");
    }
    Files.writeString(text, TEXT + "5\n");
    assertThat(Tables.cautions(Tables.input(text), "y"))
        .singleElement()
        .asString()
        .contains("checksum");
  }

  @Test
  void encryptedColumnsAreNamedAndTheOthersRead() throws IOException {
    InMemoryKeystore keys =
        new InMemoryKeystore().addKey("k", EncryptionAlgorithm.AES_CTR_128, KEY);
    Path orc =
        Written.orc(
            folder.resolve("a"),
            "x:double,y:double",
            1,
            (batch, i) -> ((DoubleColumnVector) batch.cols[0]).vector[i] = 4,
            options -> options.setKeyProvider(keys).encrypt("k:y").masks("redact:y"));
    ColumnEncryptionProperties secret =
        ColumnEncryptionProperties.builder("y").withKey(KEY).build();
    Path parquet =
        encrypted(
            "b",
            FileEncryptionProperties.builder(KEY)
                .withPlaintextFooter()
                .withEncryptedColumns(Map.of(ColumnPath.get("y"), secret))
                .build());
    for (Path file : List.of(orc, parquet)) {
      assertRefused(file, "is encrypted");
      assertThat(Tables.read(Tables.input(file), "x")).containsExactly("4.0");
    }
    assertRefused(
        encrypted("c", FileEncryptionProperties.builder(KEY).build()), "encrypted Parquet");
  }

  @Test
  void noDamageEndsInAnotherException() throws IOException {
    Path orc =
        Written.orc(
            folder.resolve("a"),
            "y:double",
            20,
            (batch, i) -> ((DoubleColumnVector) batch.cols[0]).vector[i] = i,
            options -> options.compress(CompressionKind.NONE));
    Files.delete(folder.resolve(".a.crc"));
    Path parquet =
        Written.parquet(
            folder.resolve("b"), "optional double y;", 20, (row, i) -> row.add("y", i % 2 * 1.0));
    int refused = 0;
    for (Path file : List.of(orc, parquet, zip("t.csv"))) {
      byte[] whole = Files.readAllBytes(file);
      for (int at = Math.max(0, whole.length - 400); at < whole.length; at++) {
        byte[] bytes = whole.clone();
        bytes[at] ^= (byte) (at * 37 | 1);
        Files.write(file, bytes);
        try {
          Tables.read(Tables.input(file), "y");
        } catch (InputException expected) {
          refused++;
        }
      }
    }
    assertThat(refused).isPositive();
  }

  private Path encrypted(String name, FileEncryptionProperties properties) throws IOException {
    return Written.parquet(
        folder.resolve(name),
        "required double x; required double y;",
        1,
        (row, i) -> row.append("x", 4.0).append("y", 5.0),
        builder -> builder.withEncryption(properties));
  }

  private static void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> Tables.read(Tables.input(file), "y"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private Path zip(String... names) throws IOException {
    Path file = folder.resolve("z");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write(name.endsWith("/") ? new byte[0] : TEXT.getBytes(UTF_8));
      }
    }
    return file;
  }

  private static OutputStream compressing(String name, OutputStream out) throws IOException {
    switch (name) {
      case "t.xz":
        return new XZOutputStream(out, new LZMA2Options(1));
      case "frames.lz4":
        return new FramedLZ4CompressorOutputStream(out);
      case "blocks.lz4":
        return new Lz4HadoopStreams(4096).createOutputStream(out);
      default:
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.putNextEntry(new ZipEntry("t.csv"));
        return zip;
    }
  }
}
