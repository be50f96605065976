package io.subglm.describe;

import io.subglm.describe.ColumnDescription.Figure;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Words;
import io.subglm.table.ColumnType;
import io.subglm.table.Texts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A {@link Description} as tables of text, each of whose first rows is its header. */
public final class DescriptionTables {
  /** The rows of one column's table. */
  static final int MOST_LEVELS = 30;

  private static final int NAMED_LEVELS = 3;
  private static final int LONGEST_LABEL = 60;
  private static final List<Double> QUARTILES = List.of(0.25, 0.5, 0.75);

  private final Description description;

  public DescriptionTables(Description description) {
    this.description = description;
  }

  /** What the tables are of, in sentences. */
  public List<String> facts() {
    List<String> facts = new ArrayList<>();
    facts.add(
        "Rows: "
            + Figures.count(description.rowsRead)
            + " read, "
            + Figures.count(description.total.rows())
            + " described.");
    if (description.hasResponse()) {
      facts.add(
          "The mean of "
              + description.response
              + (description.weights.isEmpty() ? "" : ", weighted by " + description.weights + ",")
              + " is "
              + Figures.significant(description.total.response(), 6)
              + ".");
    }
    if (description.columns.stream().anyMatch(column -> !column.approximate.isEmpty())) {
      facts.add("A figure after ~ is approximate.");
    }
    return facts;
  }

  /** The table of the numeric columns and that of the others, where there are any. */
  public List<List<List<String>>> overview() {
    List<List<String>> numbers = new ArrayList<>();
    numbers.add(
        List.of(
            "Column",
            "Type",
            "Missing",
            "Distinct",
            "Min",
            "25%",
            "Median",
            "75%",
            "Max",
            "Mean",
            "SD"));
    List<List<String>> factors = new ArrayList<>();
    factors.add(List.of("Column", "Type", "Missing", "Distinct", "Commonest"));
    for (ColumnDescription column : description.columns) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  column.name,
                  Words.of(column.type),
                  Figures.count(column.missing.rows()),
                  mark(column.approximate.contains(Figure.DISTINCT))
                      + Figures.count(column.distinct)));
      boolean number = column.type == ColumnType.NUMBER;
      row.addAll(number ? figuresOf(column) : List.of(commonest(column)));
      (number ? numbers : factors).add(row);
    }
    return List.of(numbers, factors).stream()
        .filter(table -> table.size() > 1)
        .collect(Collectors.toList());
  }

  private static List<String> figuresOf(ColumnDescription column) {
    List<String> figures = new ArrayList<>(List.of(number(column.least)));
    for (double probability : QUARTILES) {
      figures.add(
          column.quantiles.stream()
              .filter(quantile -> quantile.probability == probability)
              .map(quantile -> mark(!quantile.isExact()) + number(quantile.value))
              .findAny()
              .orElse(number(Double.NaN)));
    }
    figures.addAll(
        List.of(number(column.most), number(column.mean), number(column.standardDeviation)));
    return figures;
  }

  /** Six digits, but all of those before the point, which times and identifiers need. */
  private static String number(double value) {
    if (Double.isNaN(value)) {
      return "NA";
    }
    return Math.abs(value) >= 1e5 ? RNumbers.level(Math.rint(value)) : RNumbers.general(value, 6);
  }

  private static String mark(boolean approximate) {
    return approximate ? "~" : "";
  }

  private static String rowsOf(Level level) {
    return mark(level.uncounted > 0) + Figures.count(level.rows());
  }

  private static String commonest(ColumnDescription column) {
    if (column.levels.isEmpty()) {
      return column.ends.stream()
          .map(end -> Texts.show(end, LONGEST_LABEL))
          .reduce((first, last) -> "none stands out, from " + first + " to " + last)
          .orElse("");
    }
    return column.commonest(NAMED_LEVELS).stream()
        .map(level -> labelOf(column, level) + " " + rowsOf(level))
        .collect(Collectors.joining(", "));
  }

  /** Quotes tell a text from a number, and from the row of the missing values. */
  private static String labelOf(ColumnDescription column, Level level) {
    return column.type == ColumnType.TEXT && !level.equals(column.missing)
        ? Texts.show(level.label, LONGEST_LABEL)
        : level.label;
  }

  /** The commonest levels in their order, and then the missing values. */
  static List<Level> shownLevels(ColumnDescription column) {
    Set<Level> commonest = new HashSet<>(column.commonest(MOST_LEVELS));
    List<Level> shown =
        column.levels.stream()
            .filter(commonest::contains)
            .collect(Collectors.toCollection(ArrayList::new));
    if (column.missing.rows() > 0) {
      shown.add(column.missing);
    }
    return shown;
  }

  /** A table for each column, where there is a response to set beside the levels. */
  public List<List<List<String>>> responses() {
    return description.columns.stream()
        .filter(column -> description.hasResponse())
        .map(this::levels)
        .collect(Collectors.toList());
  }

  List<List<String>> levels(ColumnDescription column) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(levelRow(column.name, "Rows", "Weight", "Mean response"));
    long others = description.total.rows();
    boolean inexact = false;
    for (Level level : shownLevels(column)) {
      others -= level.rows();
      inexact |= level.uncounted > 0;
      cells.add(
          levelRow(
              labelOf(column, level),
              rowsOf(level),
              number(level.weight()),
              Figures.significant(level.response(), 4)));
    }
    if (others > 0) {
      cells.add(levelRow("(other levels)", mark(inexact) + Figures.count(others), "", ""));
    }
    return cells;
  }

  private List<String> levelRow(String label, String rows, String weight, String response) {
    if (!description.hasResponse()) {
      return List.of(label, rows);
    }
    return description.weights.isEmpty()
        ? List.of(label, rows, response)
        : List.of(label, rows, weight, response);
  }
}
