package io.subglm.fit.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.mapreduce.FitInput;
import io.subglm.error.InputException;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.sampling.Draws;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.study.SimulationCase;
import io.subglm.study.Simulator;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --method paper} against the paper's formulas in {@link PaperByHand}, draw for draw. */
class PaperAlgorithmsTest {
  private static final List<PaperByHand.Row> ROWS = new ArrayList<>();

  @TempDir static Path folder;
  private static MemoryTable table;

  /** The third column is far from zero, so the product works in other columns than the paper's. */
  private static Settings settings(String options) {
    return Fits.settings(
        folder.resolve("t.csv"),
        "y ~ x1 + I(x2 - 20)",
        "family=poisson method=paper pilot-size=301 sample-size=900 " + options);
  }

  @BeforeAll
  static void simulate() throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve("t.csv"))) {
      new Simulator(SimulationCase.CASE_4, 1).writePart(out, 0, 3000);
    }
    Configuration conf = new Configuration();
    table = MemoryTable.read(conf, settings(""), warning -> {});
    List<Column> columns =
        Stream.of("y", "x1", "x2")
            .map(name -> new Column(name, ColumnType.NUMBER))
            .collect(Collectors.toList());
    RowBatch batch = new RowBatch(columns);
    try (RowSource rows = FitInput.openTable(conf, settings("")).rows(conf, columns)) {
      while (rows.next(batch)) {
        Draws first = new Draws(FitOptions.DEFAULT_SEED, 0, batch.origin().relativeName());
        Draws second = new Draws(FitOptions.DEFAULT_SEED, 1, batch.origin().relativeName());
        for (int i = 0; i < batch.size(); i++) {
          double[] x = {1, batch.numbers[1][i], batch.numbers[2][i] - 20};
          ROWS.add(
              new PaperByHand.Row(
                  batch.numbers[0][i],
                  x,
                  first.at(batch.positions[i]),
                  second.at(batch.positions[i])));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blocks=1 criterion=mv",
        "blocks=4 criterion=mvc",
        "blocks=2 criterion=uniform",
        "blocks=1 criterion=mv cap=quantile shrinkage=0.01",
        "blocks=2 criterion=mv cap=exact",
        "blocks=1 criterion=mvc cap=exact sample-size=2100",
        "blocks=1 criterion=mvc sample-size=2100",
        "blocks=1 criterion=mv cap=exact shrinkage=1",
        "blocks=1 criterion=mv algorithm=pooled",
        "blocks=1 criterion=mvc algorithm=pooled cap=exact",
        "blocks=3 criterion=mv algorithm=block-pilots",
        "blocks=2 criterion=mvc algorithm=block-pilots cap=quantile"
      })
  void givesThePapersEstimateAndVariance(String options) {
    PaperByHand expected = new PaperByHand(ROWS, new FitOptions(settings(options)));

    Estimate estimate = table.fit(settings(options)).estimate;

    assertThat(estimate.coefficients()).containsExactly(expected.beta.toArray(), within(1e-8));
    for (int j = 0; j < 3; j++) {
      assertThat(estimate.subsamplingCovariance().toArray()[j])
          .containsExactly(
              expected.covariance.getRow(j), within(1e-8 * expected.covariance.getEntry(0, 0)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "method=anchored algorithm=pooled, needs --method paper or weighted",
    "algorithm=pooled blocks=2, --blocks must be 1",
    "algorithm=block-pilots cap=exact, --cap none or quantile",
    "algorithm=block-pilots blocks=200, raise --pilot-size"
  })
  void refusesWhatCannotBeDone(String options, String message) {
    assertThatThrownBy(() -> table.fit(settings(options)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
