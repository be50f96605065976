package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.SameFit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Term tests, cross-validation and many models on the cluster, each through a resumed run. */
@ExtendWith(Cluster.Shared.class)
class SelectionIT {
  @TempDir Path folder;

  private static List<String> words(String command, Settings settings) {
    List<String> words = new ArrayList<>(List.of(command, Cluster.UBER));
    settings.asMap().forEach((option, value) -> words.add(option.flag() + "=" + value));
    return words;
  }

  /** Begins with {@code pilot}, lets {@code fit} resume, and returns the local run's models. */
  private Map<String, Model> resume(Cluster cluster, Settings local, Settings remote)
      throws Exception {
    cluster.hadoopJar(words("pilot", remote)).succeeded();
    assertThat(cluster.hadoopJar(words("fit", remote)).succeeded().err())
        .contains("resuming the unfinished fit")
        .containsPattern("pilot \\(. models\\): reused");
    Configuration conf = new Configuration();
    conf.set("fs.defaultFS", "file:///");
    conf.set("mapreduce.framework.name", "local");
    String output = folder.resolve("local").toString();
    ModelSet set = (ModelSet) Chain.fitAll(conf, local.with(Option.OUTPUT, output), line -> {});
    return SavedModels.loadAll(conf, output, set);
  }

  @Test
  void testsTheTermsOfManyModels(Cluster cluster) throws Exception {
    Path file =
        Files.write(folder.resolve("models.txt"), List.of("small: y ~ z", "large: y ~ z + g"));
    Settings local =
        cluster
            .reference
            .settings("anova=true sample-size=30000")
            .without(Option.FORMULA)
            .with(Option.MODELS, file.toUri());
    Map<String, Model> expected =
        resume(
            cluster,
            local,
            local.with(Option.INPUT, Reference.ON_HDFS).with(Option.OUTPUT, "/models"));
    assertThat(expected).containsOnlyKeys("small", "large");
    for (Map.Entry<String, Model> model : expected.entrySet()) {
      Model found = cluster.model("/models/" + model.getKey());
      SameFit.assertSame(found, model.getValue());
      assertThat(found.selection().tests.get(0).statistic)
          .isCloseTo(model.getValue().selection().tests.get(0).statistic, withinPercentage(1e-4));
    }
  }

  @Test
  void crossValidatesEachGroup(Cluster cluster) throws Exception {
    Settings local =
        cluster
            .reference
            .settings(
                "by=g lambda=cv ridge=5 family=negative-binomial folds=3 sample-size=5000 keep-sample=true")
            .with(Option.FORMULA, "I(y * y) ~ x + z");
    Map<String, Model> expected =
        resume(
            cluster,
            local,
            local.with(Option.INPUT, Reference.ON_HDFS).with(Option.OUTPUT, "/groups"));
    assertThat(expected).containsOnlyKeys("a", "b", "c");
    for (Map.Entry<String, Model> model : expected.entrySet()) {
      Model found = cluster.model("/groups/g=" + model.getKey());
      assertThat(found.beta()).containsExactly(model.getValue().beta(), within(1e-8));
      assertThat(found.selection().path.get(0).deviance)
          .isCloseTo(model.getValue().selection().path.get(0).deviance, within(1e-8));
      assertThat(Cluster.rows(cluster.fs, "/groups/g=" + model.getKey(), "sample.csv"))
          .hasSize((int) found.rows().sampled());
    }
  }
}
