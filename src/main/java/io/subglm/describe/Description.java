package io.subglm.describe;

import io.subglm.error.InputException;
import io.subglm.report.layout.Figures;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The result of {@code describe}. docs/describe.md says what it holds. */
public final class Description {
  public static final String JSON = "description.json";

  public final List<String> warnings;
  final String input;
  final long rowsRead;
  final List<ColumnDescription> columns = new ArrayList<>();
  final Map<String, String> omitted;

  /** Of all rows that are described. */
  final Level total;

  /** The expressions, each of which is "" where it is not given. */
  final String response;

  final String weights;
  final long withResponse;

  /** {@code cautions} are what is known against the input. */
  public Description(String input, DescribeStep step, TableSums sums, List<String> cautions) {
    this.input = input;
    omitted = step.omitted;
    rowsRead = sums.tally.read();
    total = new Level("", sums.total, 0);
    response = step.response == null ? "" : step.response.syntax.toString();
    weights = step.weights == null ? "" : step.weights.syntax.toString();
    withResponse = sums.withResponse;
    warnings = new ArrayList<>(cautions);
    warnings.addAll(step.cautions);
    omitted.forEach((name, reason) -> warnings.add("'" + name + "' is left out: " + reason + "."));
    warnOfRows(sums.tally);
    if (total.rows() == 0) {
      throw new InputException(
          rowsRead == 0
              ? "the input has no rows: " + input
              : ("none of the "
                      + Figures.count(rowsRead)
                      + " rows that were read is well formed and in the subset. "
                      + String.join(" ", warnings))
                  .strip());
    }
    for (int j = 0; j < step.described.size(); j++) {
      ColumnDescription column =
          new ColumnDescription(step.described.get(j), sums.columns.get(j), total.rows());
      columns.add(column);
      if (column.hasLongNumbers()) {
        warnings.add(
            "'"
                + column.name
                + "' has numbers too long to keep their last digits, so different ones may count as one. If they are identifiers, give --text-columns.");
      }
    }
  }

  private void warnOfRows(RowTally tally) {
    if (tally.bad() > 0) {
      warnings.add(
          "Malformed rows were skipped: "
              + Figures.count(tally.bad())
              + ", the first at "
              + tally.listedBadRows().get(0)
              + ".");
    }
    warnings.addAll(tally.readingCautions());
    tally.lastRowCaution().ifPresent(warnings::add);
    if (hasResponse() && withResponse < total.rows()) {
      warnings.add(
          "Rows that have no part in the response's means, since it or its weight is missing or not finite: "
              + Figures.count(total.rows() - withResponse)
              + ".");
    }
  }

  boolean hasResponse() {
    return !response.isEmpty();
  }
}
