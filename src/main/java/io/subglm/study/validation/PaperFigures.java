package io.subglm.study.validation;

import static io.subglm.study.validation.Section.format;

import io.subglm.report.layout.Plot;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.GridPoint;
import io.subglm.study.MsePlot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The paper's figures of log MSE, in each of which mv and mvc should lie below uniform. */
final class PaperFigures {
  private static final int REPETITIONS = 200;
  private static final Settings SAMPLING = Bench.sampling("weighted", 200);

  private final Bench bench;
  private final List<Plot> panels = new ArrayList<>();
  private final List<GridPoint> judged = new ArrayList<>();

  PaperFigures(Bench bench) {
    this.bench = bench;
  }

  Section sampleSize() throws IOException {
    for (int number = 1; number <= 4; number++) {
      addSizePanels("Case " + number, Bench.simulated(number), SAMPLING, 300, 700, 1200, 2000);
    }
    return finish(new Section(), "sample-size", "MSE by sample size");
  }

  /** A panel for K = 1 and one for K = 5. */
  void addSizePanels(String title, Settings data, Settings sampling, int... rowsOfBlock)
      throws IOException {
    List<Settings> grids = new ArrayList<>();
    for (int blocks : List.of(1, 5)) {
      IntStream.of(rowsOfBlock).forEach(rows -> grids.add(Bench.inBlocks(sampling, blocks, rows)));
    }
    List<GridPoint> cells = bench.run(data, grids, REPETITIONS);
    for (int blocks : List.of(1, 5)) {
      panels.add(
          MsePlot.panel(
              title + ", K = " + blocks,
              Bench.where(cells, Option.BLOCKS, blocks),
              Option.SAMPLE_SIZE));
    }
    judged.addAll(cells);
  }

  Section shrinkage() throws IOException {
    Settings grid =
        SAMPLING
            .with(Option.SAMPLE_SIZE, "1200,1500")
            .with(Option.SHRINKAGE, "0.01,0.1,0.25,0.5,0.75,1");
    List<GridPoint> cells = bench.run(Bench.simulated(4), List.of(grid), REPETITIONS);
    for (int size : List.of(1200, 1500)) {
      panels.add(
          MsePlot.panel(
              "Case 4, r = " + size,
              Bench.where(cells, Option.SAMPLE_SIZE, size),
              Option.SHRINKAGE));
    }
    judged.addAll(cells);
    // With all of the sample drawn uniformly, the criteria are one and the same.
    judged.removeAll(Bench.where(cells, Option.SHRINKAGE, 1.0));
    return finish(new Section(), "shrinkage", "MSE by shrinkage");
  }

  Section blocks() throws IOException {
    List<Settings> grids =
        IntStream.of(1, 2, 5, 10)
            .mapToObj(blocks -> Bench.inBlocks(SAMPLING, blocks, 1000))
            .collect(Collectors.toCollection(ArrayList::new));
    int fixedRows = grids.size() * Bench.CRITERIA.size();
    grids.add(SAMPLING.with(Option.SAMPLE_SIZE, 10_000).with(Option.BLOCKS, "1,10,25,50,100"));
    judged.addAll(bench.run(Bench.simulated(4), grids, REPETITIONS));
    panels.add(
        MsePlot.panel("Case 4, r = 1000 a block", judged.subList(0, fixedRows), Option.BLOCKS));
    panels.add(
        MsePlot.panel(
            "Case 4, 10000 rows over all blocks",
            judged.subList(fixedRows, judged.size()),
            Option.BLOCKS));
    return finish(new Section(), "blocks", "MSE by number of blocks");
  }

  /** Adds the figure and its verdicts to the section. */
  Section finish(Section section, String name, String title) {
    section.paragraph(format("%,d repetitions.", bench.repetitions(REPETITIONS)));
    section.figure(name, title, panels);
    List<GridPoint> uniform = Bench.where(judged, Option.CRITERION, "uniform");
    for (String criterion : List.of("mv", "mvc")) {
      List<GridPoint> cells = Bench.where(judged, Option.CRITERION, criterion);
      List<Double> ratios =
          IntStream.range(0, cells.size())
              .mapToObj(c -> cells.get(c).mse().value / uniform.get(c).mse().value)
              .collect(Collectors.toList());
      section.check(
          "MSE with " + criterion + " over that with uniform is below 1",
          ratios,
          0,
          Math.nextDown(1.0));
    }
    return section;
  }
}
