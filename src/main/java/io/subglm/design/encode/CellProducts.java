package io.subglm.design.encode;

import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The sparse products of a long scan, taken by cell. The levels of several factors are joined into
 * one cell, so that a row adds to one line of a table, and not to one for each factor and each pair
 * of them. The lines are dealt to the columns when the scan {@link #finish}es. Where the cells
 * would be too many, the factors are joined into a few bundles.
 */
public final class CellProducts {
  /**
   * The most in a bundle. With a dozen numbers a line, their table stays in a second-level cache.
   */
  private static final int MOST_CELLS = 4096;

  /** The most values in the tables of one matrix: 2 MB. */
  private static final int MOST_VALUES = 1 << 18;

  /**
   * The table has at least this many rows for each of those values, which must repay their dealing.
   */
  private static final int ROWS_PER_VALUE = 16;

  private final DesignBatch rows;
  private final List<Bundle> bundles;

  /** What is owed to each matrix and each vector. */
  private final IdentityHashMap<Symmetric, Tables> matrices = new IdentityHashMap<>();

  private final IdentityHashMap<double[], double[][]> vectors = new IdentityHashMap<>();

  /**
   * The tables of the matrices whose quadratic forms are taken, which do not change during a scan.
   */
  private final IdentityHashMap<Symmetric, Tables> forms = new IdentityHashMap<>();

  private final int[] pairs = new int[RowBatch.CAPACITY];

  /**
   * Sparse slots that follow each other. A cell has a digit for each: 0, or one more than its
   * column's place.
   */
  private static final class Bundle {
    final int firstSlot;
    final List<int[]> columns = new ArrayList<>();
    final int[] cellOfRow = new int[RowBatch.CAPACITY];
    int size = 1;

    Bundle(int firstSlot) {
      this.firstSlot = firstSlot;
    }

    /** By cell: the columns that are 1 there, which rise. */
    int[][] ones() {
      int[][] ones = {{}};
      for (int[] slot : columns) {
        int[][] coarser = ones;
        ones = Arrays.copyOf(coarser, coarser.length * (slot.length + 1));
        for (int cell = coarser.length; cell < ones.length; cell++) {
          int[] others = coarser[cell % coarser.length];
          ones[cell] = Arrays.copyOf(others, others.length + 1);
          ones[cell][others.length] = slot[cell / coarser.length - 1];
        }
      }
      return ones;
    }
  }

  /** A symmetric matrix's part in the sparse columns. */
  private final class Tables {
    /** By bundle: a line for each cell, with an element for each dense column. */
    final double[][] lines = new double[bundles.size()][];

    /**
     * By two bundles, the later first: an element for each pair of cells, or within a bundle for
     * each cell.
     */
    final double[][][] between = new double[bundles.size()][][];

    Tables() {
      for (int g = 0; g < lines.length; g++) {
        int later = g;
        lines[g] = new double[bundles.get(g).size * SparseProducts.strideOf(rows)];
        between[g] = new double[g + 1][];
        Arrays.setAll(
            between[g],
            h -> new double[bundles.get(later).size * (h == later ? 1 : bundles.get(h).size)]);
      }
    }
  }

  /** An element of a table, and an element of the matrix that belongs to it. */
  private interface Tie {
    void tie(double[] table, int place, int row, int column);
  }

  private CellProducts(DesignBatch rows, List<Bundle> bundles) {
    this.rows = rows;
    this.bundles = bundles;
  }

  /**
   * Has the {@link Products} of a batch go by cell, where that gains. Its sums are then complete
   * only after {@link #finish}.
   *
   * @param sharers the scans that share the task's memory
   */
  public static void use(Design design, DesignBatch rows, int sharers) {
    List<Slot> sparse =
        design.slots().stream().filter(slot -> !slot.isDense()).collect(Collectors.toList());
    if (sparse.size() < 2 || !sparse.stream().allMatch(Slot::isIndicator)) {
      return;
    }
    List<Bundle> bundles = new ArrayList<>();
    for (int s = 0; s < sparse.size(); s++) {
      int[] columns = sparse.get(s).cells().keySet().stream().mapToInt(column -> column).toArray();
      if (s == 0 || bundles.get(bundles.size() - 1).size * (columns.length + 1) > MOST_CELLS) {
        bundles.add(new Bundle(s));
      }
      bundles.get(bundles.size() - 1).columns.add(columns);
      bundles.get(bundles.size() - 1).size *= columns.length + 1;
    }
    long cells = 0;
    long values = 0;
    for (Bundle bundle : bundles) {
      values += bundle.size * (SparseProducts.strideOf(rows) + 1 + cells);
      cells += bundle.size;
    }
    if (bundles.size() < sparse.size()
        && values <= Math.min(MOST_VALUES / sharers, design.expectedRows() / ROWS_PER_VALUE)) {
      rows.cells = new CellProducts(rows, bundles);
    }
  }

  /** Finds the cells of the rows that the batch has just been filled with. */
  void locate() {
    for (Bundle bundle : bundles) {
      int[] cells = bundle.cellOfRow;
      Arrays.fill(cells, 0);
      int stride = 1;
      for (int s = 0; s < bundle.columns.size(); s++) {
        addDigit(
            cells,
            rows.sparseColumns[bundle.firstSlot + s],
            rows.sparseValues[bundle.firstSlot + s],
            bundle.columns.get(s)[0] - 1,
            stride);
        stride *= bundle.columns.get(s).length + 1;
      }
    }
  }

  private void addDigit(int[] cells, int[] columns, double[] values, int before, int stride) {
    for (int i = 0; i < rows.size; i++) {
      // The bit that tells 1 from 0 without a branch.
      int present = (int) (Double.doubleToRawLongBits(values[i]) >>> 61) & 1;
      cells[i] += present * (columns[i] - before) * stride;
    }
  }

  /** By row: its place in the table between two bundles. */
  private int[] placesBetween(int later, int earlier) {
    int[] first = bundles.get(later).cellOfRow;
    if (earlier == later) {
      return first;
    }
    int[] second = bundles.get(earlier).cellOfRow;
    int size = bundles.get(earlier).size;
    for (int i = 0; i < rows.size; i++) {
      pairs[i] = first[i] * size + second[i];
    }
    return pairs;
  }

  private void scatter(double[] table, int[] places, double[] weights) {
    for (int i = 0; i < rows.size; i++) {
      table[places[i]] += weights[i];
    }
  }

  private void gather(double[] table, int[] places, double[] sum) {
    for (int i = 0; i < rows.size; i++) {
      sum[i] += table[places[i]];
    }
  }

  void addWeightedSum(double[] weights, double[] sum) {
    double[][] byCell =
        vectors.computeIfAbsent(
            sum,
            unused ->
                bundles.stream().map(bundle -> new double[bundle.size]).toArray(double[][]::new));
    for (int g = 0; g < byCell.length; g++) {
      scatter(byCell[g], bundles.get(g).cellOfRow, weights);
    }
  }

  void addCrossProduct(double[] weights, Symmetric sum) {
    Tables tables = matrices.computeIfAbsent(sum, unused -> new Tables());
    for (int g = 0; g < bundles.size(); g++) {
      SparseProducts.scatterLines(tables.lines[g], bundles.get(g).cellOfRow, weights, rows);
      for (int h = 0; h <= g; h++) {
        scatter(tables.between[g][h], placesBetween(g, h), weights);
      }
    }
  }

  void addQuadraticForms(Symmetric matrix, double[] result) {
    Tables tables =
        forms.computeIfAbsent(
            matrix,
            unused ->
                tie(
                    new Tables(),
                    (table, place, row, column) ->
                        table[place] += (row == column ? 1 : 2) * matrix.get(row, column)));
    for (int g = 0; g < bundles.size(); g++) {
      SparseProducts.gatherLines(tables.lines[g], bundles.get(g).cellOfRow, result, rows);
      for (int h = 0; h <= g; h++) {
        gather(tables.between[g][h], placesBetween(g, h), result);
      }
    }
  }

  /**
   * Shows each element of the tables with each element of the matrix's triangle that it stands for.
   */
  private Tables tie(Tables tables, Tie tie) {
    int stride = SparseProducts.strideOf(rows);
    List<int[][]> ones = bundles.stream().map(Bundle::ones).collect(Collectors.toList());
    for (int g = 0; g < bundles.size(); g++) {
      for (int cell = 0; cell < bundles.get(g).size; cell++) {
        for (int column : ones.get(g)[cell]) {
          for (int k = 0; k < rows.dense.length; k++) {
            tie.tie(tables.lines[g], cell * stride + k, column, rows.denseColumns[k]);
          }
          for (int other : ones.get(g)[cell]) {
            if (other <= column) {
              tie.tie(tables.between[g][g], cell, column, other);
            }
          }
          for (int h = 0; h < g; h++) {
            tieToBundle(tables.between[g][h], cell, column, ones.get(h), tie);
          }
        }
      }
    }
    return tables;
  }

  private static void tieToBundle(double[] table, int cell, int column, int[][] ones, Tie tie) {
    for (int otherCell = 0; otherCell < ones.length; otherCell++) {
      for (int other : ones[otherCell]) {
        tie.tie(table, cell * ones.length + otherCell, column, other);
      }
    }
  }

  /** Completes all the sums that the batch's rows were added to. Call it after the last of them. */
  public static void finish(DesignBatch rows) {
    if (rows.cells != null) {
      rows.cells.deal();
    }
  }

  private void deal() {
    matrices.forEach(
        (sum, tables) ->
            tie(
                tables,
                (table, place, row, column) ->
                    sum.lowerRow(Math.max(row, column))[Math.min(row, column)] += table[place]));
    for (int g = 0; g < bundles.size(); g++) {
      int[][] ones = bundles.get(g).ones();
      for (Map.Entry<double[], double[][]> owed : vectors.entrySet()) {
        for (int cell = 0; cell < ones.length; cell++) {
          for (int column : ones[cell]) {
            owed.getKey()[column] += owed.getValue()[g][cell];
          }
        }
      }
    }
    matrices.clear();
    vectors.clear();
  }
}
