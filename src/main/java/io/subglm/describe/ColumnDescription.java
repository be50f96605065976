package io.subglm.describe;

import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.LongIntegers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What is known of one column. The numbers of a text column, or of an empty one, are NaN. */
final class ColumnDescription {
  /** The figures that may be approximate. */
  enum Figure {
    DISTINCT,
    QUANTILES,
    LEVELS
  }

  final String name;
  final ColumnType type;
  final Level missing;
  final Set<Figure> approximate = EnumSet.noneOf(Figure.class);
  final List<Quantile> quantiles = new ArrayList<>();

  /** In a factor's order. A number with many values has bands. */
  final List<Level> levels = new ArrayList<>();

  /** Of a text with any value: the first and the last in that order. */
  final List<String> ends = new ArrayList<>();

  long distinct;
  double least = Double.NaN;
  double most = Double.NaN;
  double mean = Double.NaN;
  double standardDeviation = Double.NaN;

  ColumnDescription(Column column, ColumnSums sums, long rows) {
    name = column.name();
    type = column.type();
    missing = new Level("(missing)", sums.missing, 0);
    if (missing.rows() < rows) {
      sums.describe(this, rows - missing.rows());
    }
    markIf(hasLongNumbers(), Figure.DISTINCT);
  }

  void markIf(boolean inexact, Figure figure) {
    if (inexact) {
      approximate.add(figure);
    }
  }

  /** Whether identifiers that differ in the file may have been read as one number. */
  boolean hasLongNumbers() {
    return Math.max(-least, most) >= LongIntegers.LEAST;
  }

  /** The levels with most rows, the commonest first. */
  List<Level> commonest(int count) {
    return levels.stream()
        .sorted(Comparator.comparingLong(Level::rows).reversed())
        .limit(count)
        .collect(Collectors.toList());
  }
}
