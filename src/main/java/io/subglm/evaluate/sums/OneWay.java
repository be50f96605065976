package io.subglm.evaluate.sums;

import io.subglm.formula.column.LevelOrder;
import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Rows grouped by the levels or the bands of one column. */
public final class OneWay implements Mergeable<OneWay> {
  private static final long serialVersionUID = 1L;

  /**
   * Of a text column. Those that sort later are pooled, so the choice does not depend on splits.
   */
  public static final int MOST_LEVELS = 10_000;

  private static final int BINS = 4096;
  private static final int BANDS = 20;

  /** A number with no more values than this is not put in bands. */
  private static final int FEW_VALUES = 30;

  private final Column column;
  private final boolean factor;
  private final Bins numbers = new Bins(BINS);
  private final TreeMap<String, Cell> levels = new TreeMap<>();
  private final Cell others = new Cell();
  private final Cell missing = new Cell();

  /** The reader's current labels, and the cell of each that has come up. */
  private transient @Nullable Labels labels;

  private transient @Nullable Cell[] cellsOfCodes = new Cell[0];

  /** {@code factor} says that every value of a number is a level. */
  public OneWay(Column column, boolean factor) {
    this.column = column;
    this.factor = factor;
  }

  /** {@code place} is that of the column in the batch. */
  public void add(RowBatch batch, int place, ScoredRows rows) {
    if (column.type() == ColumnType.TEXT) {
      addTexts(batch.labels[place], batch.codes[place], rows);
      return;
    }
    double[] values = batch.numbers[place];
    for (int i = 0; i < rows.size; i++) {
      rows.numbers[i] = values[rows.source[i]];
      if (Double.isNaN(rows.numbers[i])) {
        missing.add(rows, i);
      }
    }
    numbers.add(rows.numbers, rows);
  }

  private void addTexts(Labels current, int[] codes, ScoredRows rows) {
    if (!current.equals(labels)) {
      labels = current;
      cellsOfCodes = new Cell[current.size()];
    } else if (cellsOfCodes.length < current.size()) {
      cellsOfCodes = Arrays.copyOf(cellsOfCodes, 2 * current.size());
    }
    for (int i = 0; i < rows.size; i++) {
      int code = codes[rows.source[i]];
      Cell cell = code == Labels.MISSING ? missing : cellsOfCodes[code];
      if (cell == null) {
        cell = cellOf(current.get(code));
        cellsOfCodes[code] = cell;
      }
      cell.add(rows, i);
    }
    if (levels.size() > 2 * MOST_LEVELS) {
      pool();
      labels = null;
    }
  }

  private Cell cellOf(String level) {
    return levels.computeIfAbsent(level, fresh -> new Cell());
  }

  private void pool() {
    while (levels.size() > MOST_LEVELS) {
      others.add(levels.pollLastEntry().getValue());
    }
  }

  @Override
  public void combine(OneWay other) {
    numbers.combine(other.numbers);
    other.levels.forEach((level, cell) -> cellOf(level).add(cell));
    others.add(other.others);
    missing.add(other.missing);
    pool();
  }

  public boolean poolsLevels() {
    return others.rows > 0 || levels.size() > MOST_LEVELS;
  }

  /** Whether neighbours in the {@link #table} are neighbours in the data. */
  public boolean isOrdered() {
    return column.type() == ColumnType.NUMBER;
  }

  /** Each level or band with its sums, in order. Call it after the last row. */
  public Map<String, Cell> table() {
    pool();
    Map<String, Cell> table = new LinkedHashMap<>(levels);
    List<Cell> bands = numbers.bands(factor ? BINS : FEW_VALUES, BANDS);
    List<String> names = Bins.labelsOf(bands);
    for (int b = 0; b < bands.size(); b++) {
      String name =
          column.type() == ColumnType.LOGICAL
              ? LevelOrder.FALSE_AND_TRUE.get((int) bands.get(b).least)
              : names.get(b);
      table.computeIfAbsent(name, fresh -> new Cell()).add(bands.get(b));
    }
    append(table, "(other)", others);
    append(table, "(missing)", missing);
    return table;
  }

  private static void append(Map<String, Cell> table, String label, Cell cell) {
    if (table.containsKey(label)) {
      append(table, "(" + label + ")", cell);
    } else if (cell.rows > 0) {
      table.put(label, cell);
    }
  }
}
