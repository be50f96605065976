package io.subglm.fit.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.error.InputException;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Term tests and cross-validation where rows come in clusters. */
class ClusteredSelectionTest {
  @TempDir Path folder;

  /** Sixty clusters of twenty equal rows, in which 25 columns of noise can fit each response. */
  private Path copies() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int cluster = 0; cluster < 60; cluster++) {
      lines.add(cluster + "," + Fits.line(random.doubles(26).boxed().toArray()));
    }
    String names = IntStream.range(0, 25).mapToObj(j -> ",x" + j).collect(Collectors.joining());
    return Fits.table(folder, "id,y" + names, 1200, i -> lines.get(i % 60));
  }

  @Test
  void foldsOfWholeClustersAreNotFooledByCopies() {
    Path table = copies();
    Model byRow = Fits.fit(table, "y ~ . - id", "lambda=cv");
    Model byCluster = Fits.fit(table, "y ~ . - id", "lambda=cv cluster=id");
    // A held-out row has its copies among the others, so it seems to be fitted as well as they are,
    // but for the factor 1 + 2 d / n of 5%. A held-out cluster shows that noise predicts nothing.
    Model plain = Fits.fit(table, "y ~ . - id", "");
    assertThat(lastOverFirst(byRow) / (plain.deviance() / plain.nullDeviance()))
        .isBetween(1.0, 1.1);
    assertThat(lastOverFirst(byCluster)).isGreaterThan(1.2);
    assertThat(byCluster.converged()).isTrue();
  }

  private static double lastOverFirst(Model model) {
    var path = model.selection().path;
    return path.get(path.size() - 1).deviance / path.get(0).deviance;
  }

  @Test
  void aTermOfOneColumnHasTheSquareOfItsClusteredStatistic() {
    Model model = Fits.fit(copies(), "y ~ x0 + x1", "anova=true cluster=id");
    Coefficient slope = model.coefficient("x0");
    assertThat(model.selection().tests.get(0).statistic)
        .isCloseTo(Math.pow(slope.estimate() / slope.standardError(), 2), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "'lambda=0.1 cluster=id', unless it is cv",
    "'lambda=cv cluster=id,x0', two-way",
    "'lambda=cv cluster=id fold-column=id', --fold-column does not go with --cluster"
  })
  void otherCombinationsAreRefused(String options, String reason) {
    assertThatThrownBy(() -> Fits.fit(copies(), "y ~ x1", options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
