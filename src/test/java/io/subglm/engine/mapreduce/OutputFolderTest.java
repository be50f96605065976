package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import io.subglm.report.ResultFiles;
import io.subglm.settings.Option;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** Nothing in the output folder is lost, whoever wrote it and whatever happens to the run. */
class OutputFolderTest extends LocalFits {
  @Test
  void oldResultStaysUntilTheNewOneIsWhole() throws IOException {
    fit("keep-sample=true");
    Files.createFile(output.resolve(".gitkeep"));

    crashAfter("combine 1", "overwrite=true se=robust");

    assertThat(saved().isRobust()).isFalse();
    assertThat(output.resolve("sample.csv")).exists();
    assertThat(
            PosixFilePermissions.toString(Files.getPosixFilePermissions(output.resolve("_subglm"))))
        .isEqualTo("rwx------");

    assertThat(fit("overwrite=true se=robust").isRobust()).isTrue();

    assertThat(said).last().isEqualTo("pilot: reused from an earlier run");
    assertThat(output.toFile().list((parent, name) -> !name.equals(".gitkeep")))
        .containsExactlyInAnyOrderElementsOf(ResultFiles.namesOf(settings("")));
    assertThat(output.resolve(".gitkeep")).exists();
    Files.writeString(output.resolve("sample.csv"), "mine");
    assertRefused(() -> fit("overwrite=true"), "holds sample.csv");
  }

  @Test
  void fitThatDoesNotConvergeLeavesTheGoodModelInPlace() throws IOException {
    String hopeless = "overwrite=true pilot-size=200 sample-size=500 tolerance=1e-9 max-rounds=1";
    fit("keep-sample=true");
    byte[] good = Files.readAllBytes(output.resolve(Model.FILE_NAME));
    Path aside = output.resolve("_unconverged");

    for (String options : List.of(" keep-sample=true", "")) {
      assertThat(fit(hopeless + " replace=converged" + options).converged()).isFalse();
      assertThat(output.resolve(Model.FILE_NAME)).hasBinaryContent(good);
      assertThat(output.resolve("sample.csv")).exists();
      assertThat(SavedModels.load(CONF, aside.toString()).converged()).isFalse();
      assertThat(aside.toFile().list())
          .containsExactlyInAnyOrderElementsOf(ResultFiles.namesOf(settings(options)));
    }

    fit("overwrite=true replace=converged se=robust");
    assertThat(saved().isRobust()).isTrue();
    assertThat(output.toFile().list())
        .containsExactlyInAnyOrderElementsOf(ResultFiles.namesOf(settings("")));
    fit(hopeless);
    assertThat(saved().converged()).isFalse();
    assertRefused(() -> fit("overwrite=true replace=never"), "--replace must be one of");
  }

  @Test
  void interruptedJobRemovesItsScratchFolder() throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Configuration conf = new Configuration(CONF);
    conf.set("mapreduce.cluster.local.dir", scratch.toString());
    Thread driver = Thread.currentThread();
    Thread watcher =
        new Thread(
            () -> {
              while (scratch.toFile().list().length == 0) {
                Thread.onSpinWait();
              }
              driver.interrupt();
            });
    watcher.setDaemon(true);
    watcher.start();

    assertThatIOException().isThrownBy(() -> Chain.fit(conf, settings(""), said::add));
    Thread.interrupted();
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void someoneElsesFilesAreRefusedEvenUnderOurNames() throws IOException {
    for (String name : new String[] {"notes.txt", "report.html", "model.json"}) {
      output = Files.createDirectory(folder.resolve("with-" + name));
      Path theirs = Files.writeString(output.resolve(name), "{}");

      assertRefused(() -> fit("overwrite=true"), "holds " + name);

      assertThat(theirs).hasContent("{}");
      assertThat(output.toFile().list()).containsExactly(name);
    }
  }

  @Test
  void outputMustBeAFolderApartFromTheInput() throws IOException {
    output = table.getParent();
    assertRefused(() -> fit("overwrite=true"), "holds the input");
    output = Files.createSymbolicLink(folder.resolve("link"), table.getParent());
    assertRefused(() -> fit("overwrite=true"), "holds the input");
    output = table.resolveSibling("model");
    assertRefused(
        () -> Chain.fit(CONF, settings("").with(Option.INPUT, table.getParent()), said::add),
        "is inside --input");
    output = Files.createFile(folder.resolve("file")).resolve("model");
    assertRefused(() -> fit(""), "file is a file");
  }

  @Test
  void secondRunIsRefusedWhileTheFirstGoesOn() throws IOException {
    Chain.fit(
        CONF,
        settings(""),
        after(
            "pilot",
            () ->
                assertRefused(
                    () -> fit("overwrite=true se=robust"),
                    "another run, process " + ProcessHandle.current().pid())));

    assertThat(saved().isRobust()).isFalse();
  }

  @Test
  void lockOfAnotherHostHoldsUntilItHasBeenSilentForAMinute() throws IOException {
    Path lock =
        Files.createFile(
            Files.createDirectories(output.resolve("_subglm")).resolve("lock-1-1-a-elsewhere"));
    long later = System.currentTimeMillis() + 10_000;
    assertRefused(
        () -> Chain.pilot(CONF, settings(""), line -> lock.toFile().setLastModified(later)),
        "process 1 on elsewhere");

    Files.setLastModifiedTime(lock, FileTime.fromMillis(System.currentTimeMillis() - 61_000));
    Chain.pilot(CONF, settings(""), said::add);

    assertThat(lock).doesNotExist();
  }

  @Test
  void runThatWasTakenForDeadWritesNothingMore() {
    Event takeOver =
        () -> {
          for (File lock :
              output
                  .resolve("_subglm")
                  .toFile()
                  .listFiles((parent, name) -> name.startsWith("lock-"))) {
            Files.delete(lock.toPath());
          }
        };

    assertThatIOException()
        .isThrownBy(() -> Chain.fit(CONF, settings(""), after("combine 1", takeOver)))
        .withMessageContaining("lost its lock");

    assertThat(output.toFile().list()).containsExactly("_subglm");
  }
}
