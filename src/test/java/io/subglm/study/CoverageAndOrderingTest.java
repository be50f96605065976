package io.subglm.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** A small version of docs/validation.md. The bands are that page's, around a nominal 95%. */
class CoverageAndOrderingTest {
  private static final Settings SMALL =
      Settings.empty()
          .with(Option.CASE, 4)
          .with(Option.ROWS, 10_000)
          .with(Option.PILOT_SIZE, 300)
          .with(Option.SAMPLE_SIZE, 1000);

  @Test
  void intervalsCoverAndTheCriteriaAndMethodsFallInOrder() throws IOException {
    Settings model = Study.withModel(SMALL);
    List<Settings> grid =
        new ArrayList<>(
            Grid.of(
                model.with(Option.METHOD, "weighted").with(Option.CRITERION, "mv,mvc,uniform")));
    grid.addAll(Grid.of(model.with(Option.METHOD, "paper,anchored").with(Option.MAX_ROUNDS, 1)));

    List<GridPoint> cells =
        Study.of(new Configuration(), SMALL, warning -> {}).run(grid, 200, line -> {});

    assertThat(cells).allSatisfy(cell -> assertThat(cell.coverage().value).isBetween(0.92, 0.97));
    assertClearlyBelow(cells.get(0), cells.get(2));
    assertClearlyBelow(cells.get(1), cells.get(2));
    assertClearlyBelow(cells.get(0), cells.get(3));
    assertThat(cells.get(4).mse().value).isLessThan(cells.get(3).mse().value / 1000);
  }

  private static void assertClearlyBelow(GridPoint better, GridPoint worse) {
    MonteCarloMean gain = worse.mseLess(better);
    assertThat(gain.value).isGreaterThan(2 * gain.error);
  }

  @Test
  void standardErrorsCoverTheTrueCoefficientsOverFreshData() throws IOException {
    Settings fresh =
        SMALL
            .with(Option.ROWS, 2000)
            .with(Option.SAMPLE_SIZE, 300)
            .with(Option.MAX_ROUNDS, 1)
            .with(Option.FRESH, true);

    GridPoint cell =
        Study.of(new Configuration(), fresh, warning -> {})
            .run(Grid.of(Study.withModel(fresh)), 150, line -> {})
            .get(0);

    assertThat(cell.coverage().value).isBetween(0.93, 0.97);
  }
}
