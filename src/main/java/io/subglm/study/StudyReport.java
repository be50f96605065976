package io.subglm.study;

import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Plot;
import io.subglm.settings.Option;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A study's results as files and as a table to print. docs/study.md describes the columns. */
public final class StudyReport {
  /** Written last, so it marks a finished study. */
  public static final String SUMMARY = "study.csv";

  private static final String BY_COEFFICIENT = "by-coefficient.csv";

  private final Study study;
  private final List<GridPoint> cells;

  public StudyReport(Study study, List<GridPoint> cells) {
    this.study = study;
    this.cells = cells;
  }

  /** The name of every file that a study can write. */
  public static Set<String> names() {
    return Stream.concat(
            Grid.NUMERIC.stream().map(StudyReport::plotName), Stream.of(BY_COEFFICIENT, SUMMARY))
        .collect(Collectors.toSet());
  }

  private static String plotName(Option across) {
    return "mse-by-" + across.word() + ".svg";
  }

  /** Each file's name and text, in the order of writing. */
  public Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>();
    List<Option> axes = MsePlot.varied(cells, Grid.NUMERIC);
    for (Option across : axes.isEmpty() ? List.of(Option.SAMPLE_SIZE) : axes) {
      files.put(
          plotName(across),
          Plot.sheet(study.subject(), MsePlot.panels(study.subject(), cells, across)));
    }
    files.put(BY_COEFFICIENT, byCoefficient());
    files.put(SUMMARY, summary());
    return files;
  }

  private String summary() {
    StringBuilder csv =
        header(
            "repetitions,incomplete,not_converged",
            "mse",
            "coverage",
            "length",
            "rows_drawn",
            "rounds");
    for (GridPoint cell : cells) {
      csv.append(
          line(
              cell,
              cell.repetitions() + "," + cell.incomplete() + "," + cell.notConverged(),
              cell.mse(),
              cell.coverage(),
              cell.length(),
              cell.rowsDrawn(),
              cell.rounds()));
    }
    return csv.toString();
  }

  private String byCoefficient() {
    StringBuilder csv = header("coefficient", "mse", "coverage", "length", "bias");
    for (GridPoint cell : cells) {
      for (int j = 0; j < study.coefficients().size(); j++) {
        csv.append(
            line(
                cell,
                Escape.spreadsheet(study.coefficients().get(j)),
                cell.mse(j),
                cell.coverage(j),
                cell.length(j),
                cell.bias(j)));
      }
    }
    return csv.toString();
  }

  private static StringBuilder header(String fields, String... averages) {
    StringBuilder csv = new StringBuilder();
    Grid.options().forEach(option -> csv.append(option.word().replace('-', '_')).append(','));
    csv.append(fields);
    Stream.of(averages)
        .forEach(name -> csv.append(',').append(name).append(',').append(name).append("_mc_error"));
    return csv.append('\n');
  }

  private static String line(GridPoint cell, String fields, MonteCarloMean... averages) {
    List<String> line =
        Grid.options().stream().map(cell::valueOf).collect(Collectors.toCollection(ArrayList::new));
    line.add(fields);
    Stream.of(averages)
        .flatMap(average -> Stream.of(average.value, average.error))
        .forEach(value -> line.add(value.isNaN() ? "NA" : value.toString()));
    return String.join(",", line) + "\n";
  }

  /** The options that vary, and the main measures. */
  public String table() {
    List<Option> varied = MsePlot.varied(cells, Grid.options());
    List<Option> shown = varied.isEmpty() ? List.of(Option.METHOD, Option.CRITERION) : varied;
    TextTable table =
        new TextTable(
            Stream.concat(shown.stream().map(Option::word), Stream.of("MSE", "coverage", "length"))
                .collect(Collectors.toList()));
    for (GridPoint cell : cells) {
      table.add(
          Stream.concat(
                  shown.stream().map(cell::valueOf),
                  Stream.of(cell.mse(), cell.coverage(), cell.length())
                      .map(
                          average ->
                              Figures.significant(average.value, 3)
                                  + " ("
                                  + Figures.significant(average.error, 2)
                                  + ")"))
              .collect(Collectors.toList()));
    }
    return table.plain()
        + "\nErrors and 95% intervals are for "
        + study.aim()
        + ". Monte Carlo errors are in parentheses.\n";
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    long incomplete = cells.stream().mapToLong(GridPoint::incomplete).sum();
    long notConverged = cells.stream().mapToLong(GridPoint::notConverged).sum();
    String ofAll = " of " + cells.stream().mapToLong(GridPoint::repetitions).sum() + " fits ";
    if (incomplete > 0) {
      warnings.add(
          incomplete
              + ofAll
              + "left a coefficient without an estimate and are in no average, which flatters their cells; "
              + SUMMARY
              + " counts them.");
    }
    if (notConverged > 0) {
      warnings.add(notConverged + ofAll + "did not converge; " + SUMMARY + " counts them.");
    }
    return warnings;
  }
}
