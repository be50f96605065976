package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.engine.mapreduce.PredictJob;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.model.Model;
import io.subglm.report.ResultFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged jar on YARN, with its input and output behind S3A. jobs/test-s3 runs it. */
@EnabledIfSystemProperty(named = "s3.server", matches = ".+")
@ExtendWith(Cluster.Shared.class)
class S3IT {
  private static final String TABLE = S3Server.BUCKET + Reference.ON_HDFS;

  private static S3Server server;
  private static Configuration conf;
  private static FileSystem s3;

  @BeforeAll
  static void start(Cluster cluster) throws Exception {
    server = new S3Server(cluster.home);
    conf = Reference.local();
    server.keys.forEach(conf::set);
    s3 = new Path(TABLE).getFileSystem(conf);
    try (OutputStream out = s3.create(new Path(TABLE))) {
      Files.copy(cluster.reference.table, out);
    }
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      server.close();
    }
  }

  /** "directory" is the staging committer. The folder's name has a colon, as S3 allows. */
  @ParameterizedTest
  @ValueSource(strings = {"magic", "directory"})
  void fitAndOverwritingPredictGiveTheLocalResults(String committer, Cluster cluster)
      throws Exception {
    String model = S3Server.BUCKET + "/" + committer + "/model-12:30";
    String scored = S3Server.BUCKET + "/" + committer + "/scored";
    List<String> generic =
        new ArrayList<>(List.of(Cluster.UBER, "-Dfs.s3a.committer.name=" + committer, "--verbose"));

    server.keys.forEach((key, value) -> generic.add("-D" + key + "=" + value));
    List<String> fit = cluster.reference.words("fit", model, "keep-sample=true");
    fit.replaceAll(word -> word.replace(Reference.ON_HDFS, TABLE));

    fit.addAll(generic);

    Jvm driver = cluster.hadoopJar(fit).succeeded();

    Model fitted = SavedModels.load(conf, model);
    SameFit.assertSame(fitted, cluster.reference.localFit(""));
    assertThat(namesIn(model))
        .containsExactlyInAnyOrderElementsOf(ResultFiles.namesOf(fitted.settings()));
    assertThat(Cluster.rows(s3, model, "sample.csv")).hasSize((int) fitted.rows().sampled());
    assertThat(driver.err())
        .contains("has no permissions for folders")
        .doesNotContain(S3Server.SECRET);
    assertThat(Cluster.text(s3, new Path(model, Model.FILE_NAME))).doesNotContain(S3Server.SECRET);

    Settings scoring = Settings.empty().with(Option.MODEL, model).with(Option.INPUT, TABLE);
    PredictJob.run(
        conf,
        scoring
            .with(Option.OUTPUT, scored)
            .with(Option.TYPE, "link")
            .with(Option.SPLIT_SIZE, 700_000),
        line -> {});
    List<String> predict =
        new ArrayList<>(
            List.of(
                "predict",
                "--model",
                model,
                "--input",
                TABLE,
                "--output",
                scored,
                "--overwrite",
                "--split-size=1500000"));
    predict.addAll(generic);
    String job = cluster.hadoopJar(predict).succeeded().awaitProgress("submitted as (\\S+)\n");

    assertThat(String.join("\n", cluster.containerLogs(job.substring("job_".length()))))
        .contains(
            committer.equals("magic") ? "MagicS3GuardCommitter" : "DirectoryStagingCommitter");
    assertThat(namesIn(scored))
        .containsExactlyInAnyOrder(
            "_SUCCESS", "_predictions.json", "part-00000.csv", "part-00001.csv");
    String local = cluster.home.resolve("scored-" + committer).toString();
    PredictJob.run(
        conf,
        scoring.with(Option.INPUT, cluster.reference.table).with(Option.OUTPUT, local),
        line -> {});
    assertThat(Cluster.rows(s3, scored, "part-"))
        .hasSize(Reference.ROWS)
        .isEqualTo(Cluster.rows(FileSystem.getLocal(conf), local, "part-"));
  }

  @Test
  void secondRunIsRefusedWithoutAnAtomicCreate() throws IOException {
    Path output = new Path(S3Server.BUCKET + "/locked");
    WorkFolder first = new WorkFolder(conf, output, line -> {});
    try (first) {
      assertThatThrownBy(() -> new WorkFolder(conf, output, line -> {}))
          .hasMessageContaining("another run");
    }
    assertThat(s3.exists(output)).isFalse();
  }

  private static List<String> namesIn(String folder) throws IOException {
    return Arrays.stream(s3.listStatus(new Path(folder)))
        .map(file -> file.getPath().getName())
        .collect(Collectors.toList());
  }
}
