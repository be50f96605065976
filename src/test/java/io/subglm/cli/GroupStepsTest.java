package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clustered errors and absorbed effects, one command at a time. */
class GroupStepsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"y ~ x", "y ~ x | g"})
  void separateStepsGiveWhatFitGives(String formula) throws IOException {
    Path table = SameFit.counts(folder, 600);
    String output = folder.resolve("model").toString();
    String said =
        new Outcome(
                "pilot",
                "--input",
                table.toString(),
                "--formula",
                formula,
                "--family",
                "poisson",
                "--cluster",
                "round(20*z)",
                "--output",
                output)
            .succeeded()
            .out;
    while (said.startsWith("next=")) {
      said =
          new Outcome(said.strip().substring("next=".length()), "--output", output).succeeded().out;
    }
    assertThat(said).contains("clustered by");
    Model expected = Fits.fit(table, formula, "family=poisson cluster=round(20*z)");
    Coefficient found = SavedModels.load(new Configuration(), output).coefficient("x");
    assertThat(found.estimate()).isCloseTo(expected.coefficient("x").estimate(), within(1e-9));
    assertThat(found.standardError())
        .isCloseTo(expected.coefficient("x").standardError(), within(1e-9));
  }
}
