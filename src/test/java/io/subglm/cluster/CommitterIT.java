package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.engine.mapreduce.PredictJob;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.io.Table;
import io.subglm.io.file.Incomplete;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Replacing a result on HDFS under several committers. The folder is recorded before every change,
 * which is how a driver that is killed there would leave it. Each such state is read, and then
 * handed to a later run.
 */
@ExtendWith(Cluster.Shared.class)
class CommitterIT {
  private static final String CLASSIC =
      "org.apache.hadoop.mapreduce.lib.output.FileOutputCommitterFactory";
  private static final String MANIFEST =
      "org.apache.hadoop.mapreduce.lib.output.committer.manifest.ManifestCommitterFactory";
  private static final String RENAMING = "io.subglm.cluster.RenamingCommitter";

  @TempDir static Path folder;
  private static Path table;

  /** Two results that share no file's content. The old one has files that the new one lacks. */
  private static Path oldModel;

  private static Path oldPredictions;

  private final Map<String, String> contents = new HashMap<>();
  private Cluster cluster;
  private Configuration conf;
  private org.apache.hadoop.fs.Path output;

  /** A command that replaces the result in a folder. */
  private interface Command {
    void run(Settings destination, Consumer<String> progress) throws IOException;
  }

  @BeforeAll
  static void makeTheOldResults() throws IOException {
    table = SameFit.counts(folder, 600);
    oldModel = folder.resolve("old-model");
    oldPredictions = folder.resolve("old-predictions");
    Chain.fit(
        Reference.local(),
        Fits.settings(table, "y ~ 1", "keep-sample=true").with(Option.OUTPUT, oldModel),
        line -> {});
    PredictJob.run(
        Reference.local(), scoring(5_000).with(Option.OUTPUT, oldPredictions), line -> {});
  }

  private static Settings scoring(int splitSize) {
    return Settings.empty()
        .with(Option.INPUT, table)
        .with(Option.MODEL, oldModel)
        .with(Option.SPLIT_SIZE, splitSize);
  }

  @BeforeEach
  void connect(Cluster shared) {
    cluster = shared;
    conf = SteppingFileSystem.over(cluster.fs);
  }

  @AfterEach
  void stopWatching() {
    SteppingFileSystem.pause = () -> {};
    SteppingFileSystem.copies = false;
  }

  private void fit(Settings destination, Consumer<String> progress) throws IOException {
    Chain.fit(conf, destination.over(Fits.settings(table, "y ~ x", "family=poisson")), progress);
  }

  private void predict(Settings destination, Consumer<String> progress) throws IOException {
    PredictJob.run(
        conf,
        destination
            .over(scoring(8_000))
            .with(Option.KEEP, "x")
            .with(Option.TYPE, "link")
            .with(Option.SE_FIT, true),
        progress);
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, MANIFEST, RENAMING})
  void modelIsOldOrNewOrSaidToBeIncomplete(String committer) throws IOException {
    Map<String, String> fresh = crashAtEveryStep(committer, oldModel, this::fit, Model.FILE_NAME);

    assertThat(fresh).containsOnlyKeys("model.json", "coefficients.csv", "report.html");
    SameFit.assertSame(
        cluster.model(output.toString()), Fits.fit(table, "y ~ x", "family=poisson"));
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, MANIFEST, RENAMING})
  void predictionsAreOldOrNewOrSaidToBeIncomplete(String committer) throws IOException {
    Map<String, String> fresh =
        crashAtEveryStep(committer, oldPredictions, this::predict, "_SUCCESS");

    assertThat(fresh)
        .containsOnlyKeys("_SUCCESS", "_predictions.json", "part-00000.csv", "part-00001.csv");
    assertThat(Cluster.rows(cluster.fs, output.toString(), "part-"))
        .map(row -> row.split(",", -1)[0])
        .isEqualTo(
            Files.readAllLines(table).stream()
                .skip(1)
                .map(row -> row.split(",", -1)[1])
                .collect(Collectors.toList()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"subglm-1-0-0-file", "subglm-1-.*", ".*"})
  void committerThatLosesFilesLeavesTheOldPredictions(String lost) throws IOException {
    Settings destination = prepare(RENAMING, oldPredictions);
    Map<String, String> old = state();
    conf.set(RenamingCommitter.LOSES, lost);

    assertThatIOException()
        .isThrownBy(() -> predict(destination, line -> {}))
        .withMessageContaining("incomplete output");

    assertThat(state()).isEqualTo(old);
  }

  /** Unlike a crash, this lets the run clean up, which must spare what the result still needs. */
  @Test
  void passingFailureAmongTheMovesIsMendedByTheNextRun() throws IOException {
    Settings destination = prepare(CLASSIC, oldPredictions);
    SteppingFileSystem.pause =
        () -> {
          if (cluster.fs.exists(
                  new org.apache.hadoop.fs.Path(output, "_subglm/publication/cleared"))
              && cluster.fs.exists(new org.apache.hadoop.fs.Path(output, "part-00000.csv"))) {
            SteppingFileSystem.pause = () -> {};
            throw new IOException("a passing failure");
          }
        };
    assertThatIOException()
        .isThrownBy(() -> predict(destination, line -> {}))
        .withMessage("a passing failure");
    assertThat(state()).containsKey(Incomplete.NAME).doesNotContainKey("_SUCCESS");

    assertThatThrownBy(() -> predict(destination.without(Option.OVERWRITE), line -> {}))
        .hasMessageContaining("already holds predictions");

    assertThat(state())
        .containsOnlyKeys("_SUCCESS", "_predictions.json", "part-00000.csv", "part-00001.csv");
    assertThat(Cluster.rows(cluster.fs, output.toString(), "part-")).hasSize(600);
  }

  private Settings prepare(String committer, Path old) throws IOException {
    conf.set("mapreduce.outputcommitter.factory.class", committer);
    output =
        cluster.fs.makeQualified(new org.apache.hadoop.fs.Path("/committed/" + UUID.randomUUID()));
    cluster.fs.copyFromLocalFile(new org.apache.hadoop.fs.Path(old.toUri()), output);
    return Settings.empty().with(Option.OUTPUT, output).with(Option.OVERWRITE, true);
  }

  /** Returns the new result. */
  private Map<String, String> crashAtEveryStep(
      String committer, Path oldResult, Command command, String sign) throws IOException {
    Settings destination = prepare(committer, oldResult);
    Map<String, String> old = state();
    Set<Map<String, String>> states = new LinkedHashSet<>();
    command.run(
        destination,
        line -> {
          if (line.contains(": done")) {
            SteppingFileSystem.copies = committer.equals(RENAMING);
            SteppingFileSystem.pause = () -> states.add(state());
          }
        });
    SteppingFileSystem.pause = () -> {};
    Map<String, String> fresh = state();

    int incomplete = 0;
    for (Map<String, String> state : states) {
      Map<String, String> seen = visible(state);
      Path crashed = restore(state);
      if (seen.remove(Incomplete.NAME) != null) {
        incomplete++;
        assertThat(List.of(old, fresh))
            .as("%s are of one result", seen.keySet())
            .anyMatch(result -> isPartOf(seen, result));
        assertThat(
                !seen.containsKey(sign)
                    || seen.keySet().equals(old.keySet())
                    || seen.keySet().equals(fresh.keySet()))
            .isTrue();
        assertThatIOException()
            .isThrownBy(() -> read(crashed, sign))
            .withMessageContaining("is incomplete");
      } else {
        assertThat(seen).isIn(old, fresh);
        read(crashed, sign);
      }
      new WorkFolder(
              LocalRunner.tuned(Reference.local()),
              new org.apache.hadoop.fs.Path(crashed.toUri()),
              line -> {})
          .close();
      assertThat(filesIn(crashed))
          .isIn(state.containsKey(Incomplete.NAME) ? List.of(fresh) : List.of(seen, fresh));
    }
    assertThat(incomplete).isGreaterThanOrEqualTo(old.size() + fresh.size());
    return fresh;
  }

  /** A file may be half copied. */
  private static boolean isPartOf(Map<String, String> files, Map<String, String> result) {
    return files.entrySet().stream()
        .allMatch(
            file ->
                result.containsKey(file.getKey())
                    && result.get(file.getKey()).startsWith(file.getValue()));
  }

  private static void read(Path result, String sign) throws IOException {
    if (sign.equals(Model.FILE_NAME)) {
      SavedModels.load(Reference.local(), result.toString());
    } else {
      Table.list(Reference.local(), Settings.empty().withInput(result.toString()));
    }
  }

  /** Each file's content by its path in the output. A killed driver's lock counts for nothing. */
  private synchronized Map<String, String> state() throws IOException {
    Map<String, String> state = new TreeMap<>();
    record(output, "", state);
    state.keySet().removeIf(name -> name.startsWith("_subglm/lock-"));
    return state;
  }

  private void record(org.apache.hadoop.fs.Path from, String prefix, Map<String, String> state)
      throws IOException {
    for (FileStatus file : cluster.fs.listStatus(from)) {
      String name = prefix + file.getPath().getName();
      String version = name + " " + file.getLen() + " " + file.getModificationTime();
      if (file.isDirectory()) {
        record(file.getPath(), name + "/", state);
        continue;
      } else if (!contents.containsKey(version)) {
        try (InputStream in = cluster.fs.open(file.getPath())) {
          contents.put(version, new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
        }
      }
      state.put(name, contents.get(version));
    }
  }

  private static Map<String, String> visible(Map<String, String> state) {
    Map<String, String> files = new TreeMap<>(state);
    files.keySet().removeIf(name -> name.startsWith("_subglm/"));
    return files;
  }

  private static Path restore(Map<String, String> state) throws IOException {
    Path copy = Files.createTempDirectory(folder, "crashed");
    for (Map.Entry<String, String> file : state.entrySet()) {
      Path path = copy.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.setLastModifiedTime(
          Files.writeString(path, file.getValue(), StandardCharsets.ISO_8859_1),
          FileTime.fromMillis(0));
    }
    return copy;
  }

  private static Map<String, String> filesIn(Path result) throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (File file : result.toFile().listFiles(File::isFile)) {
      files.put(file.getName(), Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
    }
    return files;
  }
}
