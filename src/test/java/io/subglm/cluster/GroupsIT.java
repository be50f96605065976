package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Absorbed and random effects, smooths and clustered errors on the cluster, alone and for many
 * models.
 */
@ExtendWith(Cluster.Shared.class)
class GroupsIT {
  @TempDir Path folder;

  private static void fit(Cluster cluster, Settings settings, String output) throws Exception {
    List<String> words = new ArrayList<>(List.of("fit", Cluster.UBER));
    settings
        .with(Option.INPUT, Reference.ON_HDFS)
        .with(Option.OUTPUT, output)
        .asMap()
        .forEach((option, value) -> words.add(option.flag() + "=" + value));
    cluster.hadoopJar(words).succeeded();
  }

  /** Linear models, since they take one round. */
  @Test
  void eachFormulaAndGroupIsItsFitWithDummies(Cluster cluster) throws Exception {
    Path file =
        Files.write(
            folder.resolve("models.txt"),
            List.of("coarse: y ~ z | round(x)", "fine: y ~ z | round(4 * x)"));
    fit(
        cluster,
        cluster
            .reference
            .settings("by=g family=gaussian anova=true")
            .without(Option.FORMULA)
            .with(Option.MODELS, file.toUri()),
        "/absorbed-groups");

    for (Map.Entry<String, String> model :
        Map.of("coarse", "round(x)", "fine", "round(4 * x)").entrySet()) {
      Model found = cluster.model("/absorbed-groups/" + model.getKey() + "/g=b");
      Model dummies =
          Fits.fit(
              cluster.reference.table,
              "y ~ z + factor(" + model.getValue() + ")",
              "subset=g%in%'b' anova=true sample-size=100000");
      Coefficient expected = dummies.coefficient("z");
      assertThat(found.selection().tests.get(0).statistic)
          .isCloseTo(dummies.selection().tests.get(0).statistic, withinPercentage(1e-4));
      assertThat(found.effects()).isPresent();
      assertThat(found.coefficient("z").estimate())
          .isCloseTo(expected.estimate(), within(1e-6 * expected.standardError()));
      assertThat(found.coefficient("z").standardError())
          .isCloseTo(expected.standardError(), within(1e-6 * expected.standardError()));
    }
  }

  @Test
  void penalisesBesideAbsorbedEffects(Cluster cluster) throws Exception {
    String formula = "y ~ x + z | g";
    String options = "family=gaussian lambda=0.01 ridge=500";
    fit(
        cluster,
        cluster.reference.settings(options).with(Option.FORMULA, formula),
        "/absorbed-lasso");
    assertThat(cluster.model("/absorbed-lasso").beta())
        .containsExactly(Fits.fit(cluster.reference.table, formula, options).beta(), within(1e-8));
  }

  @Test
  void givesTheLocalResult(Cluster cluster) throws Exception {
    Settings local =
        cluster
            .reference
            .settings("blocks=3 cluster=round(100*z) family=gaussian")
            .with(Option.FORMULA, "y ~ z | g + round(100 * x)");
    fit(cluster, local, "/absorbed");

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

  /** The first has its random effects as columns, and the second has too many for that. */
  @ParameterizedTest
  @ValueSource(ints = {10, 2000})
  void fitsSmoothsAndRandomEffects(int scale, Cluster cluster) throws Exception {
    String formula = "y ~ g + s(x) + (1 | round(" + scale + " * z))";
    fit(
        cluster,
        cluster.reference.settings("family=gaussian").with(Option.FORMULA, formula),
        "/smooths-" + scale);
    Model found = cluster.model("/smooths-" + scale);
    Model expected = Fits.fit(cluster.reference.table, formula, "");
    assertThat(found.groups().random).isEqualTo(expected.groups().random);
    assertThat(found.smooths().edf).isCloseTo(expected.smooths().edf, within(0.01));
    Coefficient level = expected.coefficient("gb");
    assertThat(found.coefficient("gb").estimate())
        .isCloseTo(level.estimate(), within(1e-3 * level.standardError()));
  }
}
