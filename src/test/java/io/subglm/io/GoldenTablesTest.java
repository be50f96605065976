package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.error.InputException;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * The test tables of the Delta Lake project and of DuckDB's Iceberg extension. engines.tsv, which
 * {@code src/test/tables/record-golden} writes, has what Spark or pyiceberg read of each.
 */
class GoldenTablesTest {
  private static final Path ARCHIVES = Path.of("../shared/tables");

  @TempDir static Path folder;

  /** By table: a part of the message with which it is refused. */
  private static final Map<String, String> REFUSALS = new HashMap<>();

  @BeforeAll
  static void unpack() throws IOException {
    assumeTrue(Files.isDirectory(ARCHIVES), "../shared is absent");
    unpack("delta.tar.gz", folder.resolve("delta"));
    unpack("iceberg.tar.gz", folder.resolve("data/persistent"));
    for (String line : Files.readAllLines(Path.of("src/test/resources/tables/refusals.tsv"))) {
      REFUSALS.put(line.split("\t")[0], line.split("\t")[1]);
    }
  }

  private static void unpack(String archive, Path target) throws IOException {
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new GZIPInputStream(Files.newInputStream(ARCHIVES.resolve(archive))))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile()) {
          Files.createDirectories(target.resolve(entry.getName()).getParent());
          Files.copy(tar, target.resolve(entry.getName()));
        }
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/tables/engines.tsv", delimiter = '\t')
  @Tag("slow")
  void givesTheRowsOfAnIndependentReaderOrIsRefused(ArgumentsAccessor recorded) throws IOException {
    String table = recorded.getString(0).replaceFirst("/metadata/[^/]*$", "");
    Settings input = Tables.input(folder.resolve(table));
    Configuration conf = LocalRunner.tuned(Tables.CONF);
    String refusal = REFUSALS.get(table);
    if (refusal != null || recorded.getInteger(2) == 0) {
      assertThatThrownBy(() -> EngineRows.of(conf, input))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(refusal == null ? "has no rows" : refusal);
      return;
    }
    List<String> lines = EngineRows.of(conf, input);
    assertThat(lines).hasSize(recorded.getInteger(2) + 1);
    assertThat(DigestUtils.sha256Hex(String.join("\n", lines))).startsWith(recorded.getString(3));
  }
}
