package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.testing.SameFit;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.mapreduce.v2.api.records.TaskAttemptState;
import org.apache.hadoop.mapreduce.v2.api.records.TaskType;
import org.apache.hadoop.mapreduce.v2.app.job.Job;
import org.apache.hadoop.mapreduce.v2.app.job.TaskAttempt;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEvent;
import org.apache.hadoop.yarn.server.resourcemanager.rmnode.RMNodeEventType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A slow machine and a lost one, among three NodeManagers and three DataNodes. */
@Tag("own-cluster") // A NodeManager cannot be started again.
class SpeculationIT {
  private static Cluster cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Cluster("disturbed");
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void slowAttemptAndLostNodeLeaveTheCoefficientsAsTheyAre() throws Exception {
    Path signs = Files.createDirectory(cluster.home.resolve("signs"));
    String[] stalling = {
      "-libjars",
      cluster.jarOf(StallingReads.class),
      "-Dfs.hdfs.impl=" + StallingReads.class.getName(),
      "-D" + StallingReads.SIGNS + "=" + signs,
      // Too much to share a node with the application master, which therefore survives.
      "-Dmapreduce.map.memory.mb=3584",
      // The master would else try for three minutes to kill the attempt on the lost node.
      "-Dyarn.client.nodemanager-connect.max-wait-ms=10000",
      "--split-size=1500000"
    };
    List<String> pilot = cluster.reference.words("pilot", "/disturbed", "");
    pilot.add("-Dmapreduce.map.speculative=true");

    Jvm speculating = cluster.hadoopJar(pilot, stalling).succeeded();

    List<TaskAttempt> twins = attemptsOfTheFirstMapper(speculating, "pilot");
    assertThat(twins)
        .extracting(TaskAttempt::getState)
        .containsExactly(TaskAttemptState.KILLED, TaskAttemptState.SUCCEEDED);
    assertThat(twins.get(1).getLaunchTime()).isLessThan(twins.get(0).getFinishTime());
    assertThat(signs.toFile().listFiles()).singleElement().matches(File::delete);

    try (Jvm driver =
        cluster.hadoopJar(cluster.reference.words("fit", "/disturbed", ""), stalling)) {
      Jvm.await(
          "a stalled attempt", () -> signs.toFile().list().length > 0 || !driver.process.isAlive());
      assertThat(signs.toFile().list()).as(driver::err).hasSize(1);
      int port = Integer.parseInt(signs.toFile().list()[0]);
      MiniDFSCluster.DataNodeProperties dataNode = cluster.stopHolderOfTheTable();
      try {
        lose(nodeManagerAt(port));
        driver.succeeded();
        SameFit.assertSame(cluster.model("/disturbed"), cluster.reference.localFit(""));
      } finally {
        cluster.restart(dataNode);
      }
      List<TaskAttempt> attempts = attemptsOfTheFirstMapper(driver, "subsample 1");
      assertThat(attempts).hasSize(2);
      assertThat(attempts.get(1).getState()).isEqualTo(TaskAttemptState.SUCCEEDED);
      assertThat(attempts.get(1).getAssignedContainerMgrAddress()).doesNotEndWith(":" + port);
    }
  }

  /** The ResourceManager would take ten minutes to miss the node, so it is told at once. */
  private static void lose(NodeManager node) {
    RMNodeEvent expiry = new RMNodeEvent(node.getNMContext().getNodeId(), RMNodeEventType.EXPIRE);
    node.stop();
    cluster
        .yarn
        .getResourceManager()
        .getRMContext()
        .getDispatcher()
        .getEventHandler()
        .handle(expiry);
  }

  private static NodeManager nodeManagerAt(int port) {
    return IntStream.range(0, 3)
        .mapToObj(cluster.yarn::getNodeManager)
        .filter(node -> node.getNMContext().getNodeId().getPort() == port)
        .findFirst()
        .orElseThrow();
  }

  private static List<TaskAttempt> attemptsOfTheFirstMapper(Jvm driver, String name)
      throws Exception {
    Job job = cluster.history(driver.awaitProgress(name + ": submitted as (\\S+)\n"));
    return job.getTasks(TaskType.MAP).values().stream()
        .filter(task -> task.getID().getId() == 0)
        .flatMap(task -> task.getAttempts().values().stream())
        .sorted(Comparator.comparing(TaskAttempt::getID))
        .collect(Collectors.toList());
  }
}
