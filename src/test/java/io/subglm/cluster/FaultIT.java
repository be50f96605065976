package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.testing.SameFit;
import java.util.List;
import org.apache.hadoop.mapreduce.v2.app.job.Job;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Whatever fails on the way, the result is that of a clean run. */
@ExtendWith(Cluster.Shared.class)
class FaultIT {
  @Test
  void failedAttemptsCountOnce(Cluster cluster) throws Exception {
    Jvm driver =
        cluster
            .hadoopJar(
                cluster.reference.words("fit", "/retried", "split-size=1200000"),
                "-libjars",
                cluster.jarOf(FailingFirstAttempts.class, FailingFirstAttempts.Committer.class),
                "-Dmapreduce.outputcommitter.factory.class=" + FailingFirstAttempts.class.getName())
            .succeeded();

    SameFit.assertSame(cluster.model("/retried"), cluster.reference.localFit(""));
    for (String name : List.of("pilot", "subsample 1", "combine 1")) {
      Job job = cluster.history(driver.awaitProgress(name + ": submitted as (\\S+)\n"));
      assertThat(job.getTasks().values())
          .filteredOn(task -> task.getAttempts().size() > 1)
          .extracting(task -> task.getType().name())
          .as(name)
          .containsExactlyInAnyOrder("MAP", "REDUCE");
    }
  }

  @Test
  void driverThatIsKilledAfterThePilotResumes(Cluster cluster) throws Exception {
    List<String> fit = cluster.reference.words("fit", "/resumed", "");
    String orphan;
    try (Jvm killed =
        cluster.hadoopJar(
            fit,
            Cluster.UBER,
            "-libjars",
            cluster.jarOf(StallingSubsample.class),
            "-Dmapreduce.outputcommitter.factory.class=" + StallingSubsample.class.getName())) {
      orphan = killed.awaitProgress("subsample 1: submitted as (\\S+)\n");
    }
    assertThat(cluster.namesIn("/resumed/_subglm")).anyMatch(name -> name.startsWith("lock"));

    Jvm driver = cluster.hadoopJar(fit, Cluster.UBER).succeeded();

    assertThat(driver.err())
        .contains("killed " + orphan, "resuming", "pilot: reused")
        .doesNotContain("pilot: submitted");
    assertThat(cluster.application(orphan).getFinalApplicationStatus())
        .isEqualTo(FinalApplicationStatus.KILLED);
    SameFit.assertSame(cluster.model("/resumed"), cluster.reference.localFit(""));
    assertThat(cluster.namesIn("/resumed")).doesNotContain("_subglm");
  }
}
