package io.subglm.table;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Up to {@link #CAPACITY} consecutive rows of one file, held by column. */
public final class RowBatch {
  /** Small enough for the columns of a wide table to stay in the processor's cache. */
  public static final int CAPACITY = 512;

  /** For {@link #show}: a column that the source lacks, and that the view's owner fills. */
  public static final int NO_PLACE = -1;

  /** The list of a batch's rows that leaves none out. Not to be changed. */
  public static final int[] EVERY_ROW = IntStream.range(0, CAPACITY).toArray();

  /** By column and row. Empty for columns that are neither NUMBER nor LOGICAL. */
  public final double[][] numbers;

  /** By column and row. Empty for columns that are not TEXT. */
  public final int[][] codes;

  /** What the codes of each TEXT column stand for. */
  public final Labels[] labels;

  /** By column and row. Empty for columns that are not RAW; a null in the file is "". */
  public final String[][] raw;

  /** Tells a RAW column's nulls from its empty strings and its NaNs. */
  public final boolean[][] rawNulls;

  /** Each row's place in its file. It is unique there and does not depend on the splits. */
  public final long[] positions = new long[CAPACITY];

  /** By TEXT column: whether the word NA has been taken as missing without --na saying so. */
  public final boolean[] assumedMissing;

  /** What the reader has to say about these rows or their file, in sentences for the user. */
  public final Set<String> cautions = new TreeSet<>();

  /** Those among these rows. */
  public final LongIntegers longIntegers = new LongIntegers();

  /** By column: its dictionary, and the array of {@link #numbers} that this describes. */
  private final @Nullable CodedNumbers[] coded;

  private final double[][] described;
  private final int[][] entries;

  /** By column: its grid, from the first call for it, and whether these rows are yet to try it. */
  private final @Nullable DecimalGrid[] grids;

  private final boolean[] mayBeOnGrid;

  private final List<Column> columns;
  private final Map<Integer, String> faults = new HashMap<>();
  private @Nullable RowOrigin origin;

  private int size;
  private long skipped;

  public RowBatch(List<Column> columns) {
    this(columns, j -> true);
  }

  /** A batch with room only for the columns that are {@code used}. No other may be touched. */
  public RowBatch(List<Column> columns, IntPredicate used) {
    this.columns = List.copyOf(columns);
    numbers = new double[columns.size()][];
    coded = new CodedNumbers[columns.size()];
    described = new double[columns.size()][];
    entries = new int[columns.size()][0];
    grids = new DecimalGrid[columns.size()];
    mayBeOnGrid = new boolean[columns.size()];
    codes = new int[columns.size()][];
    labels = new Labels[columns.size()];
    raw = new String[columns.size()][];
    rawNulls = new boolean[columns.size()][];
    assumedMissing = new boolean[columns.size()];
    for (int j : IntStream.range(0, columns.size()).filter(used).toArray()) {
      ColumnType type = columns.get(j).type();
      numbers[j] =
          new double[type == ColumnType.NUMBER || type == ColumnType.LOGICAL ? CAPACITY : 0];
      codes[j] = new int[type == ColumnType.TEXT ? CAPACITY : 0];
      raw[j] = new String[type == ColumnType.RAW ? CAPACITY : 0];
      rawNulls[j] = new boolean[raw[j].length];
      labels[j] = new Labels();
    }
  }

  /** Empties the batch for rows of the given file. */
  public void begin(RowOrigin file) {
    origin = file;
    size = 0;
    skipped = 0;
    Arrays.fill(coded, null);
    Arrays.fill(mayBeOnGrid, false);
    faults.clear();
    cautions.clear();
    longIntegers.clear();
  }

  /**
   * Says that a column's numbers are entries of a dictionary, and returns them for their entries to
   * be written.
   */
  public CodedNumbers code(int column, double[] dictionary) {
    if (entries[column].length == 0) {
      entries[column] = new int[CAPACITY];
    }
    CodedNumbers own = new CodedNumbers(dictionary, entries[column]);
    setCoded(column, own);
    return own;
  }

  private void setCoded(int column, @Nullable CodedNumbers given) {
    coded[column] = given;
    described[column] = numbers[column];
  }

  /** Says that the rows are complete, so that a column without a dictionary may find its own. */
  public void allowGrids() {
    for (int j = 0; j < numbers.length; j++) {
      mayBeOnGrid[j] = coded[j] == null && numbers[j] != null && numbers[j].length > 0;
      described[j] = numbers[j];
    }
  }

  /** Null where these rows have no dictionary, or the column's array was replaced. */
  public @Nullable CodedNumbers coded(int column) {
    if (described[column] != numbers[column]) {
      return null;
    } else if (mayBeOnGrid[column]) {
      mayBeOnGrid[column] = false;
      DecimalGrid grid = Objects.requireNonNullElseGet(grids[column], DecimalGrid::new);
      grids[column] = grid;
      coded[column] = grid.code(numbers[column], size);
    }
    return coded[column];
  }

  /** Ends the filling: the rows delivered, and those that the filter let the reader pass over. */
  public void end(int delivered, long passedOver) {
    size = delivered;
    skipped = passedOver;
  }

  /**
   * Marks a row as malformed; the first reason stands. The row keeps its place, with undefined
   * values, and the consumer decides whether that is an error.
   *
   * @param reason as in "column 'age' holds 'ten', which is not a number"
   */
  public void reject(int row, String reason) {
    faults.putIfAbsent(row, reason);
  }

  /** Adds to the reason for which a row was rejected. */
  public void advise(int row, String advice) {
    faults.computeIfPresent(row, (rejected, reason) -> reason + advice);
  }

  public boolean hasFaults() {
    return !faults.isEmpty();
  }

  /** Why the row is malformed, or null. */
  public @Nullable String fault(int row) {
    return faults.get(row);
  }

  public List<Column> columns() {
    return columns;
  }

  public int size() {
    return size;
  }

  public long skipped() {
    return skipped;
  }

  public RowOrigin origin() {
    return requireNonNull(origin, "the batch has not been filled");
  }

  /** Becomes a view of the source's rows, in which column j is the source's {@code places[j]}. */
  public void show(RowBatch source, int[] places) {
    begin(source.origin());
    for (int j = 0; j < places.length; j++) {
      if (places[j] == NO_PLACE) {
        continue;
      }
      numbers[j] = source.numbers[places[j]];
      setCoded(j, source.coded(places[j]));
      codes[j] = source.codes[places[j]];
      labels[j] = source.labels[places[j]];
      raw[j] = source.raw[places[j]];
      rawNulls[j] = source.rawNulls[places[j]];
      assumedMissing[j] = source.assumedMissing[places[j]];
    }
    System.arraycopy(source.positions, 0, positions, 0, source.size);
    faults.putAll(source.faults);
    cautions.addAll(source.cautions);
    longIntegers.combine(source.longIntegers);
    end(source.size, source.skipped);
  }

  /** A batch without rows, to which this one's can be appended. */
  public RowBatch emptyCopy() {
    RowBatch copy = new RowBatch(columns);
    copy.begin(origin());
    System.arraycopy(labels, 0, copy.labels, 0, labels.length);
    return copy;
  }

  /** Whether there is room for a row of the other batch, and its codes mean the same here. */
  public boolean canAppend(RowBatch other) {
    boolean fits = size < CAPACITY && origin().equals(other.origin());
    for (int j = 0; j < labels.length; j++) {
      fits &= codes[j].length == 0 || labels[j].equals(other.labels[j]);
    }
    return fits;
  }

  /** Copies in a row's position and values. */
  public void append(RowBatch source, int row) {
    for (int j = 0; j < numbers.length; j++) {
      if (numbers[j].length > 0) {
        numbers[j][size] = source.numbers[j][row];
      } else if (codes[j].length > 0) {
        codes[j][size] = source.codes[j][row];
      } else {
        raw[j][size] = source.raw[j][row];
        rawNulls[j][size] = source.rawNulls[j][row];
      }
    }
    positions[size++] = source.positions[row];
  }

  /**
   * The same for a stretch of a list of rows, column by column. Returns how many there was room
   * for.
   */
  public int append(RowBatch source, int[] rows, int from, int to) {
    int count = Math.min(to - from, CAPACITY - size);
    for (int j = 0; j < numbers.length; j++) {
      double[] values = numbers[j];
      int[] texts = codes[j];
      if (values.length > 0) {
        double[] given = source.numbers[j];
        for (int k = 0; k < count; k++) {
          values[size + k] = given[rows[from + k]];
        }
      } else if (texts.length > 0) {
        int[] given = source.codes[j];
        for (int k = 0; k < count; k++) {
          texts[size + k] = given[rows[from + k]];
        }
      } else {
        for (int k = 0; k < count; k++) {
          raw[j][size + k] = source.raw[j][rows[from + k]];
          rawNulls[j][size + k] = source.rawNulls[j][rows[from + k]];
        }
      }
    }
    for (int k = 0; k < count; k++) {
      positions[size++] = source.positions[rows[from + k]];
    }
    return count;
  }

  /** Whether the first so many of a rising list of rows are those of {@link #EVERY_ROW}. */
  public static boolean leavesNoneOut(int[] rows, int count) {
    return count == 0 || rows[count - 1] == count - 1;
  }
}
