package io.subglm.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.report.ResultFiles;
import io.subglm.testing.SameFit;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.v2.api.records.JobState;
import org.apache.hadoop.mapreduce.v2.app.job.Job;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The packaged jar under Hadoop's RunJar, with nothing else but the cluster's class path. */
@ExtendWith(Cluster.Shared.class)
class HadoopJarIT {
  private static final String ONE_ROUND = "tolerance=1";

  @Test
  void everyClassInTheJarIsOursOrRelocated() throws Exception {
    try (JarFile jar = new JarFile(Cluster.JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("io/subglm/shaded/picocli/CommandLine.class")
          .allMatch(name -> name.startsWith("io/subglm/"))
          .noneMatch(name -> name.contains("apache/hadoop"));
    }
  }

  /** The subsample is merged on its way, and the folder's name must survive the cache's syntax. */
  @Test
  void threeCommandsReplaceAnOldModelWithWhatFitGives(Cluster cluster) throws Exception {
    String output = "/odd name, [1]";
    cluster
        .hadoopJar(
            List.of(
                "fit",
                "-Dmapreduce.framework.name=local",
                "--input",
                Reference.ON_HDFS,
                "--formula",
                "y ~ 1",
                "--output",
                output))
        .succeeded();

    List<String> generic =
        List.of(
            Cluster.UBER,
            "-D",
            "mapreduce.job.queuename=models",
            "-Dyarn.app.mapreduce.am.resource.mb=896");

    Jvm pilot =
        cluster
            .hadoopJar(
                generic,
                cluster
                    .reference
                    .words("pilot", output, "overwrite=true " + ONE_ROUND)
                    .toArray(new String[0]))
            .succeeded();
    Jvm subsample =
        cluster.hadoopJar(generic, "subsample", "--output", output, "--fan-in", "2").succeeded();

    assertThat(pilot.out()).isEqualTo("next=subsample\n");
    assertThat(subsample.out()).isEqualTo("next=combine\n");
    assertThat(cluster.model(output).formula()).isEqualTo("y ~ 1");
    assertThat(cluster.fs.getFileStatus(new Path(output, "_subglm")).getPermission())
        .hasToString("rwx------");

    Jvm combine = cluster.hadoopJar(generic, "combine", "--output", output).succeeded();

    SameFit.assertSame(cluster.model(output), cluster.reference.localFit(ONE_ROUND));
    assertThat(cluster.namesIn(output))
        .isSubsetOf(ResultFiles.namesOf(cluster.model(output).settings()));
    List<ApplicationReport> jobs = new ArrayList<>();
    Matcher submitted =
        Pattern.compile("submitted as (\\S+)\n")
            .matcher(pilot.err() + subsample.err() + combine.err());
    while (submitted.find()) {
      jobs.add(cluster.application(submitted.group(1)));
    }
    assertThat(jobs)
        .extracting(job -> job.getName().replace(": " + Reference.FORMULA, ""))
        .containsExactly(
            "subglm pilot", "subglm subsample 1 scan", "subglm subsample 1", "subglm combine 1");
    assertThat(jobs).allSatisfy(job -> assertThat(job.getQueue()).endsWith("models"));
    Job last = cluster.history(combine.awaitProgress("submitted as (\\S+)\n"));
    assertThat(last.loadConfFile().get("yarn.app.mapreduce.am.resource.mb")).isEqualTo("896");
  }

  /** The three rows have the least-squares line y = 1 + x / 2. */
  @Test
  void relocatedLibrariesReadOrcAndParquet(Cluster cluster) throws Exception {
    long[][] rows = {{1, 1}, {3, 2}, {2, 3}};
    ColumnarFiles.writeOrc(cluster.fs, new Path("/columnar/a.orc"), rows);
    ColumnarFiles.writeParquet(cluster.fs, new Path("/columnar/b.parquet"), rows);

    cluster
        .hadoopJar(
            List.of(
                "fit",
                "-Dmapreduce.framework.name=local",
                "--input",
                "/columnar/{a,b}.*",
                "--formula",
                "y ~ x",
                "--output",
                "/line"))
        .succeeded();

    assertThat(cluster.model("/line").rows().used()).isEqualTo(6);
    assertThat(cluster.model("/line").coefficient("x").estimate()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void faultyRowGivesTheLocalMessageWithoutARetry(Cluster cluster) throws Exception {
    try (OutputStream out = cluster.fs.create(new Path("/faulty.csv"))) {
      out.write(("y,x\n" + "1,2\n3,4\n".repeat(50_000) + "-1,2\n").getBytes(UTF_8));
    }
    List<String> fit =
        List.of(
            "fit",
            "--input",
            "/faulty.csv",
            "--output",
            "/faulty",
            "--family",
            "poisson",
            "--formula",
            "y ~ x");
    Jvm local = cluster.hadoopJar(fit, "--quiet", "-Dmapreduce.framework.name=local");
    assertThat(local.exitCode()).as(local::err).isEqualTo(2);

    Jvm driver = cluster.hadoopJar(fit);

    assertThat(driver.exitCode()).as(driver::err).isEqualTo(2);
    assertThat(driver.err())
        .endsWith(local.err())
        .contains("line 100002", "holds -1")
        .doesNotContain("Exception");
    Job job = cluster.history(driver.awaitProgress("submitted as (\\S+)\n"));
    assertThat(job.getState()).isEqualTo(JobState.SUCCEEDED);
    assertThat(job.getTasks().values())
        .allSatisfy(task -> assertThat(task.getAttempts()).hasSize(1));
    assertThat(cluster.fs.exists(new Path("/faulty"))).isFalse();
  }

  @Test
  void signalToTheDriverKillsItsJobAndUnlocksTheFolder(Cluster cluster) throws Exception {
    try (Jvm driver = cluster.hadoopJar(cluster.reference.words("fit", "/interrupted", ""))) {
      String job = driver.awaitProgress("submitted as (\\S+)\n");

      driver.process.destroy();

      assertThat(driver.exitCode()).isNotZero();
      assertThat(cluster.application(job).getFinalApplicationStatus())
          .isEqualTo(FinalApplicationStatus.KILLED);
      assertThat(cluster.namesIn("/interrupted/_subglm"))
          .contains("plan")
          .noneMatch(name -> name.startsWith("lock"));
    }
  }
}
