package io.subglm.study;

import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import io.subglm.settings.Option;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Plots of MSE, on a log scale, against one of a grid's numbers. */
public final class MsePlot {
  /** What fits above a panel. */
  private static final int TITLE_LENGTH = 64;

  private MsePlot() {}

  /** The options among {@code candidates} in which the cells differ. */
  static List<Option> varied(List<GridPoint> cells, List<Option> candidates) {
    return candidates.stream()
        .filter(option -> cells.stream().map(cell -> cell.valueOf(option)).distinct().count() > 1)
        .collect(Collectors.toList());
  }

  /** One panel for each combination of the other numbers that vary. */
  public static List<Plot> panels(String subject, List<GridPoint> cells, Option across) {
    List<Option> others = new ArrayList<>(varied(cells, Grid.NUMERIC));
    others.remove(across);
    List<Plot> panels = new ArrayList<>();
    groups(cells, others, true)
        .forEach(
            (label, group) -> {
              String end = label.isEmpty() ? "" : "; " + label;
              panels.add(
                  panel(shortened(subject, TITLE_LENGTH - end.length()) + end, group, across));
            });
    return panels;
  }

  private static String shortened(String text, int length) {
    int kept = Math.max(8, length);
    return text.codePointCount(0, text.length()) <= kept
        ? text
        : text.substring(0, text.offsetByCodePoints(0, kept - 1)) + "…";
  }

  /** One line for each combination of the names that vary, with bars of two Monte Carlo errors. */
  public static Plot panel(String title, List<GridPoint> cells, Option across) {
    ToDoubleFunction<GridPoint> place =
        cell ->
            cell.valueOf(across).equals(GridPoint.CHOSEN)
                ? cell.rowsDrawn().value
                : Double.parseDouble(cell.valueOf(across));
    List<Option> named = varied(cells, Grid.NAMED);
    Map<String, List<GridPoint>> lines =
        groups(cells, named.isEmpty() ? List.of(Option.METHOD, Option.CRITERION) : named, false);
    double[] lows = values(cells, cell -> mse(cell, -2));
    double[] highs = values(cells, cell -> mse(cell, 2));
    double[] means = values(cells, cell -> mse(cell, 0));
    Plot plot =
        new Plot(
            title,
            Axis.linear(across.word(), values(cells, place)),
            Axis.logarithmic(
                "MSE (log scale)",
                lows,
                means,
                highs,
                legendRoom(lines.size(), lows, means, highs)));
    int series = 0;
    for (Map.Entry<String, List<GridPoint>> line : lines.entrySet()) {
      String colour = Svg.colour(series++);
      List<GridPoint> sorted = new ArrayList<>(line.getValue());
      sorted.sort(Comparator.comparingDouble(place));
      double[] xs = values(sorted, place);
      double[] ys = values(sorted, cell -> mse(cell, 0));
      plot.line(xs, ys, colour, false).points(xs, ys, colour, 3).legend(line.getKey(), colour);
      for (GridPoint cell : sorted) {
        double x = place.applyAsDouble(cell);
        plot.line(new double[] {x, x}, new double[] {mse(cell, -2), mse(cell, 2)}, colour, false);
      }
    }
    return plot;
  }

  /** A value high enough above the points to keep the legend's lines clear of them. */
  private static double[] legendRoom(int lines, double[]... values) {
    DoubleSummaryStatistics range =
        Arrays.stream(values)
            .flatMapToDouble(Arrays::stream)
            .filter(value -> value > 0)
            .summaryStatistics();
    double share = Math.min(0.5, 0.06 * lines);
    return new double[] {
      range.getMax() * Math.pow(range.getMax() / range.getMin(), share / (1 - share))
    };
  }

  /** The error of log MSE is the relative error of the MSE. */
  private static double mse(GridPoint cell, int errors) {
    MonteCarloMean mse = cell.mse();
    return errors == 0 ? mse.value : mse.value * Math.exp(errors * mse.error / mse.value);
  }

  private static double[] values(List<GridPoint> cells, ToDoubleFunction<GridPoint> measure) {
    return cells.stream().mapToDouble(measure).toArray();
  }

  private static Map<String, List<GridPoint>> groups(
      List<GridPoint> cells, List<Option> options, boolean spelledOut) {
    return cells.stream()
        .collect(
            Collectors.groupingBy(
                cell ->
                    options.stream()
                        .map(
                            option ->
                                (spelledOut || option == Option.CAP ? option.word() + " " : "")
                                    + cell.valueOf(option))
                        .collect(Collectors.joining(", ")),
                LinkedHashMap::new,
                Collectors.toList()));
  }
}
