package io.subglm.table;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a last row that is the total of the rows above it, in a file or in the whole table. The
 * verdict does not depend on how the rows were shared among tasks, or on the order of merging.
 */
final class LastRow implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Only this many numeric columns from each end are summed, so a wide table costs no more. */
  private static final int COLUMNS_AT_EACH_END = 2;

  /** With fewer rows above it, one column of small counts can add up by chance. */
  private static final int ROWS_FOR_ONE_COLUMN = 10;

  /** A spreadsheet adds exact values and writes rounded ones. */
  private static final double ROUNDING = 1e-3;

  /** The files of which other tasks may hold rows: a task's first and its latest. */
  private final Map<String, Sums> files = new TreeMap<>();

  /** The least name among the other files that end in a total. */
  private @Nullable Sums found;

  private @Nullable Sums table;
  private @Nullable Sums current;
  private boolean incomplete;

  void accept(RowBatch batch) {
    incomplete |= batch.skipped() > 0;
    if (incomplete || batch.size() == 0) {
      return;
    }
    String file = batch.origin().relativeName();
    Sums sums = current;
    if (sums == null || !sums.file.equals(file)) {
      if (sums != null && files.size() > 1) {
        files.remove(sums.file);
        found = earlierTotal(found, sums);
        table = Sums.join(table, sums);
      }
      sums = files.computeIfAbsent(file, name -> new Sums(name, batch.columns()));
      current = sums;
    }
    sums.accept(batch);
  }

  void combine(LastRow other) {
    incomplete |= other.incomplete;
    other.files.forEach((file, sums) -> files.put(file, Sums.join(files.get(file), sums)));
    if (other.found != null) {
      found = earlierTotal(found, other.found);
    }
    if (other.table != null) {
      table = Sums.join(table, other.table);
    }
    current = null;
  }

  Optional<String> caution() {
    Sums first = found;
    Sums all = table;
    for (Sums file : files.values()) {
      first = earlierTotal(first, file);
      all = Sums.join(all, file);
    }
    if (first == null && all != null) {
      first = earlierTotal(null, all);
    }
    if (first == null || incomplete) {
      return Optional.empty();
    }
    return Optional.of(
        "The last row of "
            + first.file
            + " looks like the total of the rows above it, in column '"
            + first.totalledColumn()
            + "'. If it is one, remove it, or it counts as an observation.");
  }

  private static @Nullable Sums earlierTotal(@Nullable Sums known, Sums other) {
    boolean earlier = known == null || other.file.compareTo(known.file) < 0;
    return earlier && other.totalledColumn() != null ? other : known;
  }

  /** The last of some rows, and the sums of all. Missing values and malformed rows count as 0. */
  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The file of the last row. */
    final String file;

    private final List<Column> columns;
    private final int[] watched;
    private final double[] sums;
    private final double[] squares;
    private final double[] last;
    private long position = -1;
    private long rows;

    Sums(String file, List<Column> columns) {
      this.file = file;
      this.columns = columns;
      int[] numeric = new int[columns.size()];
      int count = 0;
      for (int j = 0; j < numeric.length; j++) {
        if (columns.get(j).type() == ColumnType.NUMBER) {
          numeric[count++] = j;
        }
      }
      watched = new int[Math.min(count, 2 * COLUMNS_AT_EACH_END)];
      for (int k = 0; k < watched.length; k++) {
        watched[k] = numeric[k < COLUMNS_AT_EACH_END ? k : count - watched.length + k];
      }
      sums = new double[watched.length];
      squares = new double[watched.length];
      last = new double[watched.length];
    }

    static Sums join(@Nullable Sums left, Sums right) {
      int order = left == null ? -1 : left.file.compareTo(right.file);
      Sums later =
          left == null || order < 0 || (order == 0 && left.position < right.position)
              ? right
              : left;
      Sums joined = new Sums(later.file, later.columns);
      joined.position = later.position;
      System.arraycopy(later.last, 0, joined.last, 0, later.last.length);
      for (Sums part : left == null ? List.of(right) : List.of(left, right)) {
        joined.rows += part.rows;
        for (int k = 0; k < part.sums.length; k++) {
          joined.sums[k] += part.sums[k];
          joined.squares[k] += part.squares[k];
        }
      }
      return joined;
    }

    void accept(RowBatch batch) {
      int size = batch.size();
      for (int k = 0; k < watched.length; k++) {
        double[] values = batch.numbers[watched[k]];
        for (int row = batch.hasFaults() ? 0 : addInFours(k, values, size); row < size; row++) {
          double value = valueAt(batch, values, row);
          sums[k] += value;
          squares[k] += value * value;
        }
        last[k] = valueAt(batch, values, size - 1);
      }
      position = batch.positions[size - 1];
      rows += size;
    }

    /**
     * Four at a time, since each addition to a sum waits for the one before. Returns the rows
     * taken: none if a value is missing.
     */
    private int addInFours(int column, double[] values, int size) {
      double sum = 0;
      double square = 0;
      int row = 0;
      for (; row < size - 3; row += 4) {
        double first = values[row];
        double second = values[row + 1];
        double third = values[row + 2];
        double fourth = values[row + 3];
        sum += (first + second) + (third + fourth);
        square += (first * first + second * second) + (third * third + fourth * fourth);
      }
      if (Double.isNaN(square)) {
        return 0;
      }
      sums[column] += sum;
      squares[column] += square;
      return row;
    }

    private static double valueAt(RowBatch batch, double[] values, int row) {
      boolean absent = Double.isNaN(values[row]) || (batch.hasFaults() && batch.fault(row) != null);
      return absent ? 0 : values[row];
    }

    /**
     * A column in which the last row is a total, or null. Equal sums must be no accident: the value
     * dwarfs the others, or it is a large fraction that agrees to nine digits, or all columns
     * agree.
     */
    @Nullable String totalledColumn() {
      int shown = -1;
      int agreeing = 0;
      for (int k = 0; k < watched.length; k++) {
        double square = last[k] * last[k];
        double otherSquares = squares[k] - square;
        double gap = Math.abs((sums[k] - 2 * last[k]) / last[k]);
        boolean exact = gap < 1e-9 && Math.abs(otherSquares / square - 1) > 1e-6;
        boolean dwarfs = square > 2 * otherSquares && gap < ROUNDING;
        boolean unusual =
            last[k] != Math.rint(last[k]) && square * (double) rows > 9 * otherSquares;
        agreeing += exact || dwarfs ? 1 : 0;
        if (dwarfs || (exact && (unusual || (agreeing == watched.length && agreeing > 1)))) {
          shown = k;
        }
      }
      boolean enough = rows > ROWS_FOR_ONE_COLUMN || (agreeing > 1 && rows > 3);
      return shown >= 0 && enough ? columns.get(watched[shown]).name() : null;
    }
  }
}
