package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Absorbed effects and clustered errors on the cluster, each shuffled to three reducers. */
@ExtendWith(Cluster.Shared.class)
class GroupsIT {
  @TempDir Path folder;

  @Test
  void givesTheLocalResult(Cluster cluster) throws Exception {
    Settings local =
        cluster
            .reference
            .settings("blocks=3 cluster=round(100*z) family=gaussian")
            .with(Option.FORMULA, "y ~ z | g + round(100 * x)");
    List<String> words = new ArrayList<>(List.of("fit", Cluster.UBER));
    local
        .with(Option.INPUT, Reference.ON_HDFS)
        .with(Option.OUTPUT, "/absorbed")
        .asMap()
        .forEach((option, value) -> words.add(option.flag() + "=" + value));
    cluster.hadoopJar(words).succeeded();
    Configuration conf = new Configuration();
    conf.set("fs.defaultFS", "file:///");
    conf.set("mapreduce.framework.name", "local");
    Model expected =
        Chain.fit(
            conf,
            local.with(Option.OUTPUT, folder.resolve("local").toString()).with(Option.BLOCKS, 1),
            line -> {});
    Model found = cluster.model("/absorbed");
    assertThat(found.converged()).isTrue();
    assertThat(found.groups().absorbed).hasSize(2).isEqualTo(expected.groups().absorbed);
    assertThat(found.groups().clusters).hasSize(1).isEqualTo(expected.groups().clusters);
    double error = expected.coefficient("z").standardError();
    assertThat(found.beta()).containsExactly(expected.beta(), within(1e-6 * error));
    assertThat(found.coefficient("z").standardError()).isCloseTo(error, within(1e-6 * error));
  }
}
