package io.subglm.describe;

import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.LevelPlot;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import io.subglm.table.ColumnType;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** A {@link Description} as a page, with a picture for each column. */
public final class DescriptionPage {
  private final Description description;
  private final Page page;

  public DescriptionPage(Description description) {
    this.description = description;
    DescriptionTables tables = new DescriptionTables(description);
    page = new Page("Description of " + description.input);
    tables.facts().forEach(page::note);
    page.warnings("Warnings", description.warnings).heading("Columns");
    tables.overview().forEach(table -> page.table(table).note(""));
    page.heading(description.hasResponse() ? "The response by level" : "Distributions");
    if (description.hasResponse()) {
      page.note("Points are the response's means, and grey bars the weight behind them.");
    }
    description.columns.forEach(this::addPicture);
    page.heading("Levels");
    description.columns.forEach(
        column -> page.details(column.name, () -> page.table(tables.levels(column))));
  }

  private void addPicture(ColumnDescription column) {
    if (!description.hasResponse()
        && column.type == ColumnType.NUMBER
        && column.levels.size() < column.distinct) {
      addDistribution(column);
      return;
    }
    ToDoubleFunction<Level> height =
        description.hasResponse()
            ? Level::response
            : level -> (double) level.rows() / (double) description.total.rows();
    List<Level> levels = DescriptionTables.shownLevels(column);
    levels.removeIf(level -> level.uncounted > 0 || !Double.isFinite(height.applyAsDouble(level)));
    if (levels.isEmpty()) {
      return;
    }
    LevelPlot plot =
        new LevelPlot(
                column.name,
                description.hasResponse() ? "mean response" : "share of rows",
                levels.stream().map(level -> level.label).collect(Collectors.toList()),
                false)
            .series("", levels.stream().mapToDouble(height).toArray(), Svg.colour(0), false);
    if (description.hasResponse()) {
      plot.bars(levels.stream().mapToDouble(Level::weight).toArray())
          .reference(description.total.response());
    } else {
      plot.reference(0);
    }
    long drawn = levels.stream().filter(level -> !level.equals(column.missing)).count();
    String caption =
        column.type == ColumnType.TEXT && drawn < column.distinct
            ? Figures.count(drawn) + " of the commonest levels."
            : "";
    plot.panels().forEach(panel -> page.figure(panel, caption));
  }

  /** The share of the values up to the end of each band, which is exact. */
  private void addDistribution(ColumnDescription column) {
    double[] ends = new double[column.levels.size() + 1];
    double[] shares = new double[ends.length];
    double present = (double) (description.total.rows() - column.missing.rows());
    ends[0] = column.least;
    for (int b = 1; b < ends.length; b++) {
      ends[b] = column.levels.get(b - 1).sums.most;
      shares[b] = shares[b - 1] + column.levels.get(b - 1).sums.rows / present;
    }
    Plot plot =
        new Plot(
                column.name,
                Axis.linear("value", ends),
                Axis.linear("share up to the value", shares))
            .line(ends, shares, Svg.colour(0), false);
    page.figure(plot.toString(), "");
  }

  @Override
  public String toString() {
    return page.toString();
  }
}
