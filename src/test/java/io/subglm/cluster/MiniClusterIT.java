package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.io.Table;
import io.subglm.io.TableInputFormat;
import io.subglm.model.Model;
import io.subglm.settings.Settings;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.v2.app.job.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The chain on HDFS and YARN, with each task in a container of its own. */
@ExtendWith(Cluster.Shared.class)
class MiniClusterIT {
  @Test
  void splitsClaimHostsOnlyWhereBlocksAreWholeAndKeepToTheLimitOnTasks(Cluster cluster)
      throws Exception {
    DistributedFileSystem hdfs = (DistributedFileSystem) cluster.fs;
    hdfs.mkdirs(new Path("/striped"));
    hdfs.enableErasureCodingPolicy("XOR-2-1-1024k");
    hdfs.setErasureCodingPolicy(new Path("/striped"), "XOR-2-1-1024k");
    hdfs.copyFromLocalFile(
        new Path(cluster.reference.table.toUri()), new Path("/striped/table.csv"));
    Configuration conf = new Configuration(cluster.site);

    assertThat(splits(conf, "/data/table.csv"))
        .hasSize(3)
        .allSatisfy(split -> assertThat(split.getLocations()).isNotEmpty());
    for (String striped : List.of("/striped", "/striped/table.csv")) {
      assertThat(splits(conf, striped))
          .isNotEmpty()
          .allSatisfy(split -> assertThat(split.getLocations()).isEmpty());
    }
    conf.setInt(MRJobConfig.JOB_MAX_MAP, 2);
    assertThat(splits(conf, "/data/table.csv")).hasSize(2);
    conf.setInt("mapreduce.input.fileinputformat.split.maxsize", 100_000);
    assertThatThrownBy(() -> splits(conf, "/data/table.csv"))
        .hasMessageContainingAll("allows a job 2", "--split-size");
    assertThatThrownBy(() -> splits(conf, "/data/12:30"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a usable path");
  }

  private static List<InputSplit> splits(Configuration conf, String input) throws IOException {
    org.apache.hadoop.mapreduce.Job job = org.apache.hadoop.mapreduce.Job.getInstance(conf);
    TableInputFormat.configure(
        job, Table.open(conf, Settings.empty().withInput(input), List.of()), List.of(), null);
    return new TableInputFormat().getSplits(job);
  }

  @Test
  void severalBlocksAndReducersGiveTheLocalRunsAnswer(Cluster cluster) throws Exception {
    String options = "blocks=3";
    assertThat(cluster.fs.getFileBlockLocations(new Path(Reference.ON_HDFS), 0, Long.MAX_VALUE / 2))
        .hasSize(3);

    Jvm driver = cluster.hadoopJar(cluster.reference.words("fit", "/blocks", options)).succeeded();

    Model model = cluster.model("/blocks");
    SameFit.assertSame(model, cluster.reference.localFit(options));
    assertThat(model.rows().read()).isEqualTo(Reference.ROWS);
    assertThat(model.rows().sampled()).isLessThan(Reference.ROWS / 2);
    assertThat(driver.out()).contains("(Intercept)", "gc");
    assertThat(driver.err()).doesNotContain("INFO", "WARN");
    Job subsample =
        cluster.history(
            driver.awaitProgress("subsample " + model.rounds() + ": submitted as (\\S+)\n"));
    assertThat(subsample.isUber()).isFalse();
    assertThat(subsample.getTotalMaps()).isEqualTo(3);
    assertThat(subsample.getTotalReduces()).isEqualTo(3);
    assertThat(subsample.getAllCounters().findCounter("subglm", "Rows read").getValue())
        .isEqualTo(Reference.ROWS);
    assertThat(subsample.getAllCounters().findCounter("subglm", "Rows sampled").getValue())
        .isEqualTo(model.rows().sampled());
  }
}
