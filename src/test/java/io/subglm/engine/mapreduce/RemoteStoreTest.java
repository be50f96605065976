package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Outcome;
import io.subglm.testing.Store;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** A fit whose input or output is on a store that is slow to list, may fail, and has no modes. */
class RemoteStoreTest extends LocalFits {
  private Settings remote() {
    return settings("").with(Option.INPUT, Store.pathOf(table.getParent()));
  }

  @Test
  void inputIsListedBeforeAndAfterAFitAndOnceForEachSeparateStep() throws IOException {
    AtomicInteger listings = new AtomicInteger();
    Configuration conf =
        Store.watchedBy((call, path) -> listings.addAndGet(call.equals("list") ? 1 : 0));

    Chain.fit(conf, remote(), said::add);
    assertThat(listings).hasValue(2);

    listings.set(0);
    Chain.pilot(conf, remote().with(Option.OVERWRITE, true), said::add);
    assertThat(listings).hasValue(1);
    assertThat(said).noneMatch(line -> line.startsWith("Warning"));
  }

  @Test
  void passingRefusalIsAFailureAndKeepsThePilot() throws IOException {
    AtomicBoolean refusing = new AtomicBoolean();
    Configuration conf =
        Store.watchedBy(
            (call, path) -> {
              if (refusing.get() && call.equals("open")) {
                throw new AccessDeniedException(path.toString());
              }
            });
    Settings sampled = remote().with(Option.PILOT_SIZE, 500);

    assertThatIOException()
        .isThrownBy(() -> Chain.fit(conf, sampled, after("pilot", () -> refusing.set(true))))
        .withMessageContaining("table.csv cannot be read: permission denied");

    refusing.set(false);
    assertThat(Chain.fit(conf, sampled, said::add).converged()).isTrue();
    assertThat(said).contains("pilot: reused from an earlier run");
  }

  @Test
  void storeWithoutPermissionsIsWarnedOf() throws IOException {
    Chain.fit(
        Store.watchedBy((call, path) -> {}),
        settings("").with(Option.OUTPUT, Store.pathOf(output)),
        said::add);

    assertThat(said)
        .filteredOn(line -> line.startsWith("Warning"))
        .singleElement()
        .asString()
        .contains("_subglm holds rows", "no permissions");
  }

  @Test
  void namesMayHaveColons() throws IOException {
    Path hour = Files.createDirectories(folder.resolve("in/at=12:30"));
    Files.move(table, hour.resolve("rows-12:30.csv"));
    output = folder.resolve("run-12:30");
    Path scored = folder.resolve("scored-12:30");
    String glob = folder + "/in/at=12:*/*:30.csv";

    new Outcome(
            "fit", "--input", glob, "--output", output, "--formula", "y ~ x", "--pilot-size", 500)
        .succeeded();
    new Outcome("predict", "--input", glob, "--model", output, "--output", scored).succeeded();

    assertThat(saved().rows().read()).isEqualTo(4_000);
    assertThat(Files.readAllLines(scored.resolve("part-00000.csv"))).hasSize(4_001);
  }

  @Test
  void secretInAPathIsRefusedAndNotRepeated() throws IOException {
    Path list = Files.writeString(folder.resolve("list"), "store://me:hunter2@bucket/a.csv\n");
    for (List<Object> paths :
        List.<List<Object>>of(
            List.of("--input", "store://me:hunter2@bucket/a.csv", "--output", output),
            List.of("--input", "store://me:hunter2/hunter2@bucket/a.csv", "--output", output),
            List.of("--input", "store://bucket/a.csv?delegation=hunter2", "--output", output),
            List.of("--input-list", list, "--output", output),
            List.of("--input", table, "--output", "store://bucket/m?sv=1&sig=hunter2"))) {
      List<Object> words = new ArrayList<>(List.of("fit", "--formula", "y ~ x"));
      words.addAll(paths);
      Outcome outcome = new Outcome(words.toArray());
      outcome.refused("holds a password or token");
      assertThat(outcome.err).doesNotContain("hunter2");
    }
    Outcome slip =
        new Outcome(
            "summary",
            "-Dfs.store.secret=hunter2",
            "-conf",
            folder.resolve("absent.xml"),
            "-files",
            folder.resolve("absent"));
    slip.refused("in Hadoop's options");
    assertThat(slip.err).doesNotContain("hunter2");
    assertThat(output).doesNotExist();
  }
}
