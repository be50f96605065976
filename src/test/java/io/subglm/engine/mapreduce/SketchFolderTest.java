package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.runtime.QuickLocalFileSystem;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.fit.sketch.SketchFormat;
import io.subglm.fit.update.SketchFile;
import io.subglm.io.file.Incomplete;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.LocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stored sketch: its promise, its damage, its permissions, and runs that are killed. */
class SketchFolderTest extends Nights {
  private static final String LOGIT = "family=binomial sample-size=600";

  private Path sketch() {
    return output.resolve(SketchFile.NAME);
  }

  /**
   * Each folder has a table, and the model that a release fitted to it. They are never made anew.
   */
  @ParameterizedTest
  @ValueSource(strings = {"version-1"})
  void storedSketchesGoOnWithoutARead(String name) throws IOException {
    Path stored = Path.of("src/test/resources/sketches", name);
    try (Stream<Path> files = Files.list(stored.resolve("table"))) {
      for (Path file : files.collect(Collectors.toList())) {
        Files.copy(file, table.resolve(file.getFileName()));
      }
    }
    Model released = SavedModels.load(CONF, stored.resolve("model").toString());
    Settings from =
        updating("").with(Option.FROM, stored.resolve("model")).withInput(table.toString());

    Model same = run(from);
    assertThat(assertCurrent(same)).isZero();
    assertThat(same.beta()).containsExactly(released.beta(), within(1e-7));
    assertThat(same.likelihood().aic).isCloseTo(released.likelihood().aic, within(1e-6));

    day(9, 40, -1, "a", "c");
    assertThat(assertCurrent(run(from.with(Option.OVERWRITE, true).with(Option.RIDGE, 1))))
        .isLessThan(0.05);
  }

  @Test
  void aDamagedSketchIsAFreshRead() throws IOException {
    days(3, 1_000);
    String formula = first("y ~ ns(x, 2) + g", LOGIT).completedFormula().orElseThrow();
    byte[] other = Files.readAllBytes(sketch());
    day(3, 500, 0, "b");
    update("");
    byte[] whole = Files.readAllBytes(sketch());
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;

    for (byte[] bytes :
        List.of(flipped, Arrays.copyOf(whole, whole.length / 2), new byte[0], other)) {
      Files.write(sketch(), bytes);
      assertThat(update("").completedFormula()).contains(formula);
      assertThat(said.get(0))
          .startsWith("reading the whole input")
          .containsAnyOf("sketch/parts.bin is damaged", "of another model");
    }
    Files.delete(sketch());
    assertCurrent(update(""));
    assertThat(said.get(0)).endsWith("sketch/parts.bin is missing");
  }

  @Test
  void aLaterVersionIsRefused() throws IOException {
    days(1, 100);
    first("y ~ x", LOGIT);
    byte[] bytes = Files.readAllBytes(sketch());
    ByteBuffer.wrap(bytes).putInt(4, 99).putInt(bytes.length - 4, SketchFormat.checksum(bytes));
    Files.write(sketch(), bytes);

    LocalFits.assertRefused(() -> update(""), "parts.bin has version 99", "a newer subglm");
  }

  @Test
  void itHasTheFoldersPermissionsAndGoesWithItsModel() throws IOException {
    days(1, 100);
    Files.setPosixFilePermissions(
        Files.createDirectory(output), PosixFilePermissions.fromString("rwxr-x---"));
    first("y ~ x", LOGIT);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(sketch())))
        .isEqualTo("rw-r-----");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(sketch().getParent())))
        .isEqualTo("rwxr-x---");

    Path notes = Files.writeString(sketch().resolveSibling("notes.txt"), "mine");
    LocalFits.assertRefused(() -> update(""), "sketch/notes.txt");
    Files.delete(notes);
    run(Fits.settings(table, "y ~ x", "overwrite=true"));
    assertThat(sketch().getParent()).doesNotExist();
  }

  /** The local disk, which stops for good at a chosen change of the model's own files. */
  public static final class Dying extends LocalFileSystem {
    private static final AtomicInteger LEFT = new AtomicInteger();

    public Dying() {
      super(new QuickLocalFileSystem().getRaw());
      setWriteChecksum(false);
      setVerifyChecksum(false);
    }

    private static void change(org.apache.hadoop.fs.Path path) throws IOException {
      if (path.toString().matches(".*/model/[^/]*(/parts.bin)?")
          ? LEFT.decrementAndGet() < 0
          : LEFT.get() < 0) {
        throw new IOException("killed");
      }
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      change(to);
      return super.rename(from, to);
    }

    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
      // The lock of a killed process is taken over, and this process lives on.
      if (!path.getName().contains("lock")) {
        change(path);
      }
      return super.delete(path, recursive);
    }
  }

  @Test
  void aRunThatDiesAtAnyStepLeavesAWholeModel() throws IOException {
    days(2, 100);
    long rows = first("y ~ x", LOGIT).rows().used();
    Configuration dying = new Configuration(CONF);
    dying.set("fs.file.impl", Dying.class.getName());
    dying.setBoolean("fs.file.impl.disable.cache", true);
    int deaths = 0;
    for (boolean died = true; died; rows += 10) {
      day(2 + deaths, 10, 0, "b");
      Dying.LEFT.set(deaths);
      try {
        Chain.fit(dying, updating("").with(Option.OUTPUT, output), said::add);
        died = false;
      } catch (IOException | UncheckedIOException killed) {
        assertThat(killed).hasStackTraceContaining("IOException: killed");
        assertThat(++deaths).isLessThan(40);
      }
      Path mark = output.resolve(Incomplete.NAME);
      if (Files.exists(mark)) {
        Files.setLastModifiedTime(mark, FileTime.fromMillis(0));
      }
      assertThat(SavedModels.load(CONF, output.toString()).rows().used()).isIn(rows, rows + 10);

      Model next = update("");
      assertThat(next.rows().used()).isEqualTo(rows + 10);
      assertThat(reads(next)).isLessThan(0.1);
    }
    assertThat(deaths).isGreaterThan(8);
  }
}
