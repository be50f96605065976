package io.subglm.study.validation;

import static io.subglm.study.validation.Section.format;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.GridPoint;
import io.subglm.study.MonteCarloMean;
import io.subglm.study.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The paper's two tables of simulations, with its values beside ours. */
final class PaperTables {
  private static final int BETA_2 = 1;
  private static final int[][] BLOCKS_AND_ROWS = {{1, 1000}, {1, 1500}, {5, 1000}, {5, 1500}};
  private static final double[] SHARES = {0.01, 0.1, 0.3, 0.5, 0.7};

  /** By share. A fit's cost grows with its sample. */
  private static final int[] REPETITIONS = {400, 200, 100, 100, 100};

  private PaperTables() {}

  static Section intervals(Bench bench) throws IOException {
    TextTable table =
        new TextTable(
            List.of(
                "Case",
                "K",
                "r",
                "Criterion",
                "Coverage",
                "Published",
                "Length",
                "Published",
                "MSE",
                "Gain on uniform"));
    List<Double> coverages = new ArrayList<>();
    List<Double> lengths = new ArrayList<>();
    List<Double> ratios = new ArrayList<>();
    List<Settings> grids = new ArrayList<>();
    for (int[] sizes : BLOCKS_AND_ROWS) {
      grids.add(Bench.inBlocks(Bench.sampling("paper", 200), sizes[0], sizes[1]));
    }
    for (int number = 1; number <= 4; number++) {
      List<GridPoint> cells = bench.run(Bench.simulated(number), grids, 1000);
      for (int c = 0; c < cells.size(); c++) {
        GridPoint cell = cells.get(c);
        int line = c / 3;
        int criterion = c % 3;
        GridPoint uniform = cells.get(3 * line + 2);
        double[] published = Published.INTERVALS[4 * (number - 1) + line];
        MonteCarloMean gain = uniform.mseLess(cell);
        coverages.add(cell.coverage(BETA_2).value);
        lengths.add(cell.length(BETA_2).value / published[2 * criterion + 1]);
        if (criterion < 2) {
          ratios.add(cell.mse().value / uniform.mse().value);
        }
        table.add(
            List.of(
                "" + number,
                "" + BLOCKS_AND_ROWS[line][0],
                "" + BLOCKS_AND_ROWS[line][1],
                cell.valueOf(Option.CRITERION),
                Section.withError(cell.coverage(BETA_2)),
                format("%.3f", published[2 * criterion]),
                format("%.4f ± %.4f", cell.length(BETA_2).value, cell.length(BETA_2).error),
                format("%.4f", published[2 * criterion + 1]),
                Section.withRelativeError(cell.mse()),
                criterion < 2
                    ? format(
                        "%.1f%% ± %.1f",
                        100 * gain.value / uniform.mse().value,
                        100 * gain.error / uniform.mse().value)
                    : ""));
      }
    }
    Section section = new Section();
    section.paragraph(format("%,d repetitions.", bench.repetitions(1000)));
    section.table(table);
    section.check("length over the published one is from 0.95 to 1.05", lengths, 0.95, 1.05);
    section.check("coverage is from 0.92 to 0.97", coverages, 0.92, 0.97);
    section.check(
        "MSE with mv and mvc over that with uniform is below 1", ratios, 0, Math.nextDown(1.0));
    return section;
  }

  static Section caps(Bench bench) throws IOException {
    TextTable table =
        new TextTable(
            List.of(
                "r/N",
                "Repetitions",
                "Criterion",
                "Cap",
                "MSE",
                "Published",
                "Ratio",
                "Expected ratio",
                "Expected ratio, case 2",
                "Drawn / r"));
    List<Double> ratios = new ArrayList<>();

    for (int share = 0; share < SHARES.length; share++) {
      long size = Math.round(SHARES[share] * 500_000);
      Settings sampling =
          Bench.sampling("weighted", 2000).with(Option.SAMPLE_SIZE, size).with(Option.BLOCKS, 1);
      List<Settings> grids =
          List.of(
              sampling.with(Option.CRITERION, "mv,mvc").with(Option.CAP, "none,quantile,exact"),
              sampling.with(Option.CRITERION, "uniform"));
      List<GridPoint> cells = bench.run(Bench.simulated(4), grids, REPETITIONS[share]);
      // The published values for uniform are those of case 2, though their caption names case 4.
      List<GridPoint> inCase2 = bench.run(Bench.simulated(2), grids, REPETITIONS[share] / 10);
      for (int line = 0; line < cells.size(); line++) {
        GridPoint cell = cells.get(line);
        double published = Published.MSE[line][share];
        double ratioInCase2 = inCase2.get(line).expectedMse().value / published;
        ratios.add(cell.mse().value / published);

        table.add(
            List.of(
                "" + SHARES[share],
                "" + cell.repetitions(),
                cell.valueOf(Option.CRITERION),
                cell.valueOf(Option.CAP),
                Section.withRelativeError(cell.mse()),
                format("%.2e", published),
                format("%.2f", cell.mse().value / published),
                format("%.2f", cell.expectedMse().value / published),
                format("%.2f", ratioInCase2),
                format("%.3f", cell.rowsDrawn().value / (double) size)));
      }
    }
    Section section = new Section();
    section.table(table);
    section.check("MSE over the published one is from 0.8 to 1.2", ratios, 0.8, 1.2);

    return section;
  }
}
