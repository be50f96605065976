package io.subglm.study.validation;

import static io.subglm.study.validation.Section.format;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.GridPoint;
import io.subglm.study.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What {@code anchored} adds in one round, at the same r0 and r as the paper's method. */
final class Anchoring {
  private static final int REPETITIONS = 400;

  private static final Settings SIZES =
      Settings.empty()
          .with(Option.PILOT_SIZE, 2000)
          .with(Option.SAMPLE_SIZE, 5000)
          .with(Option.MAX_ROUNDS, 1);

  private Anchoring() {}

  static Section againstPaper(Bench bench) throws IOException {
    List<GridPoint> cells =
        bench.run(
            Bench.simulated(4),
            List.of(SIZES.with(Option.METHOD, "paper,weighted,anchored")),
            REPETITIONS);
    double paper = cells.get(0).mse().value;
    GridPoint anchored = cells.get(2);
    TextTable table =
        new TextTable(
            List.of("Method", "Criterion", "MSE", "Times below paper", "Coverage", "Length"));
    for (GridPoint cell : cells) {
      table.add(
          List.of(
              cell.valueOf(Option.METHOD),
              cell.valueOf(Option.CRITERION),
              Section.withRelativeError(cell.mse()),
              format("%,.1f", paper / cell.mse().value),
              Section.withError(cell.coverage()),
              format("%.2e", cell.length().value)));
    }
    Section section = new Section();
    section.paragraph(format("%,d repetitions.", anchored.repetitions()));
    section.table(table);
    section.check(
        "anchored's MSE is at least 100,000 times below paper's",
        List.of(paper / anchored.mse().value),
        1e5,
        Double.MAX_VALUE);
    section.check(
        "its subsampling intervals cover 0.92 to 0.97",
        List.of(anchored.coverage().value),
        0.92,
        0.97);
    return section;
  }

  static Section onFreshData(Bench bench) throws IOException {
    Settings data = Bench.simulated(4).with(Option.ROWS, 100_000).with(Option.FRESH, true);
    GridPoint cell = bench.run(data, List.of(SIZES), REPETITIONS).get(0);
    List<String> header = new ArrayList<>(List.of("All"));
    List<String> coverages = new ArrayList<>(List.of(Section.withError(cell.coverage())));
    for (int j = 0; j < 7; j++) {
      header.add("x" + (j + 1));
      coverages.add(Section.withError(cell.coverage(j)));
    }
    TextTable table = new TextTable(header);
    table.add(coverages);
    Section section = new Section();
    section.paragraph(format("%,d data sets.", cell.repetitions()));
    section.table(table);
    section.check(
        "intervals from std_error cover 0.93 to 0.97, over all coefficients",
        List.of(cell.coverage().value),
        0.93,
        0.97);
    return section;
  }
}
