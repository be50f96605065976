package io.subglm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.fit.round.FitResult;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A study's repetition is the fit that the MapReduce jobs give with its seed. */
class RepetitionTest {
  private final Configuration conf = new Configuration();

  @TempDir Path folder;

  private Model onHadoop(Settings settings) throws IOException {
    return Chain.fit(
        conf,
        settings.with(Option.OUTPUT, folder.resolve("model")).with(Option.OVERWRITE, true),
        line -> {});
  }

  @Test
  void equalsTheJobsOnASimulatedCase() throws IOException {
    Path data = folder.resolve("data");
    new Simulator(SimulationCase.CASE_4, 7)
        .write(conf, new org.apache.hadoop.fs.Path(data.toString()), 8000, 1, false);
    String shared = "family=poisson seed=7 split-size=200000 pilot-size=400 sample-size=700 ";
    Settings source =
        Settings.empty().with(Option.CASE, 4).with(Option.ROWS, 8000).with(Option.SEED, 7);
    List<Settings> grid = new ArrayList<>();
    for (String options :
        List.of(
            "method=anchored",
            "method=paper blocks=3 cap=exact",
            "method=paper algorithm=block-pilots blocks=2",
            "method=weighted algorithm=pooled criterion=mvc")) {
      grid.add(Fits.settings(data, "y ~ 0 + .", shared + options));
    }
    Model whole = Fits.fit(data, "y ~ 0 + .", "family=poisson");
    Study study = Study.of(conf, source, warning -> {});

    List<GridPoint> cells = study.run(grid, 1, line -> {});

    for (int c = 0; c < grid.size(); c++) {
      List<Coefficient> expected = onHadoop(grid.get(c)).coefficients();
      for (int j = 0; j < 7; j++) {
        assertThat(cells.get(c).bias(j).value)
            .isCloseTo(
                expected.get(j).estimate() - whole.coefficients().get(j).estimate(), within(1e-10));
        assertThat(cells.get(c).length(j).value)
            .isCloseTo(2 * 1.959963984540054 * expected.get(j).subsamplingError(), within(1e-10));
      }
    }
    // The second repetition has the next seed, and two values a and b have the error |a − b| / 2.
    MonteCarloMean both = study.run(grid.subList(1, 2), 2, line -> {}).get(0).bias(0);
    double first = cells.get(1).bias(0).value;
    double second =
        onHadoop(grid.get(1).with(Option.SEED, 8)).coefficients().get(0).estimate()
            - whole.coefficients().get(0).estimate();
    assertThat(both.value).isCloseTo((first + second) / 2, within(1e-10));
    assertThat(both.error).isCloseTo(Math.abs(first - second) / 2, within(1e-10));
  }

  /** With text, missing values, weights and an estimated dispersion, which needs the row count. */
  @Test
  void sharingAScanChangesNoDigit() throws IOException {
    Settings lists =
        Fits.settings(
            Fits.repeatedTable(folder, 40),
            "amount ~ gap + g",
            "family=gamma link=log weights=w pilot-size=200 method=paper,weighted criterion=mvc,mv,leverage,uniform cap=none,quantile,exact sample-size=300,800 shrinkage=0.1,0.9");
    List<Settings> grid = Grid.of(lists);
    MemoryTable table = MemoryTable.read(conf, grid.get(0), warning -> {});
    FitResult[] shared = new FitResult[grid.size()];

    table.fitEach(grid, (result, cell) -> shared[cell] = result);

    assertThat(grid).hasSize(96);
    for (int cell = 0; cell < grid.size(); cell++) {
      FitResult alone = table.fit(grid.get(cell));
      assertThat(shared[cell].estimate.coefficients()).isEqualTo(alone.estimate.coefficients());
      assertThat(shared[cell].estimate.dispersion()).isEqualTo(alone.estimate.dispersion());
      assertThat(shared[cell].last.sampledRows()).isEqualTo(alone.last.sampledRows());
    }
  }
}
