package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.linalg.Symmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The products of a long scan, taken by cell. The levels of several factors are joined into one
 * cell, so that a row adds to one line of a table, and not to one for each factor and each pair of
 * them. Where the cells would be too many, the factors are joined into a few bundles. A wide basis
 * in a number of few values is a bundle too, which takes its columns out of the dense products. The
 * tables are dealt to the columns when the scan {@link #finish}es.
 */
public final class CellProducts {
  /** The most values in the tables of one matrix: 2 MB for the factors, and 6 MB with the bases. */
  private static final int MOST_VALUES_OF_FACTORS = 1 << 18;

  private static final int MOST_VALUES = 3 << 18;

  /**
   * The table has at least this many rows for each of those values, which must repay their dealing.
   */
  private static final int ROWS_PER_VALUE = 8;

  /** Beside more dense columns, a basis' lines would cost more than the dense kernels do. */
  private static final int MOST_BESIDE_BASES = 24;

  /** The dense columns that are in no bundle. */
  final DesignBatch rest;

  private final Candidates candidates;
  private final List<Bundle> bundles;

  /** What is owed to each matrix and each vector. */
  private final IdentityHashMap<Symmetric, CellTables> matrices = new IdentityHashMap<>();

  private final IdentityHashMap<double[], double[][]> vectors = new IdentityHashMap<>();

  /**
   * The tables of the matrices whose quadratic forms are taken, which do not change during a scan.
   */
  private final IdentityHashMap<Symmetric, CellTables> forms = new IdentityHashMap<>();

  /** The bundles that a scan may use, and its room for their tables. */
  private static final class Candidates {
    final List<Bundle> factors;
    final List<Bundle> bases;
    final long rowsOfTable;
    final int sharers;

    Candidates(List<Bundle> factors, List<Bundle> bases, long rowsOfTable, int sharers) {
      this.factors = factors;
      this.bases = bases;
      this.rowsOfTable = rowsOfTable;
      this.sharers = sharers;
    }

    /** Gives a batch the cells of the factors, and of as many bases as gain and fit; or none. */
    void arrange(DesignBatch rows) {
      List<Bundle> chosen = new ArrayList<>(factors);
      for (Bundle basis : bases) {
        chosen.add(basis);
        if (!fit(chosen, rows, MOST_VALUES)) {
          chosen.remove(basis);
        }
      }
      if (restOf(chosen, rows).dense.length > MOST_BESIDE_BASES) {
        chosen = factors;
      }
      boolean gains = chosen.size() > factors.size() || factors.size() < rows.sparseValues.length;
      rows.cells =
          gains && fit(factors, rows, MOST_VALUES_OF_FACTORS)
              ? new CellProducts(this, chosen, restOf(chosen, rows))
              : null;
    }

    private boolean fit(List<Bundle> bundles, DesignBatch rows, int mostValues) {
      return CellTables.sizeOf(bundles, restOf(bundles, rows))
          <= Math.min(mostValues / sharers, rowsOfTable / ROWS_PER_VALUE);
    }

    private static DesignBatch restOf(List<Bundle> bundles, DesignBatch rows) {
      BitSet taken = new BitSet();
      bundles.forEach(bundle -> Arrays.stream(bundle.columns).forEach(taken::set));
      return rows.denseWithout(taken);
    }
  }

  private CellProducts(Candidates candidates, List<Bundle> bundles, DesignBatch rest) {
    this.candidates = candidates;
    this.bundles = bundles;
    this.rest = rest;
  }

  /**
   * Has the {@link Products} of a batch go by cell, where that gains. Its sums are then complete
   * only after {@link #finish}.
   *
   * @param preconditioner the one with which the batch is filled
   * @param sharers the scans that share the task's memory
   */
  public static void use(
      Design design, Preconditioner preconditioner, DesignBatch rows, int sharers) {
    List<Slot> sparse =
        design.slots().stream().filter(slot -> !slot.isDense()).collect(Collectors.toList());
    if (sparse.stream().allMatch(Slot::isIndicator)) {
      new Candidates(
              FactorBundle.of(sparse),
              BasisBundle.of(design, preconditioner),
              design.expectedRows(),
              sharers)
          .arrange(rows);
    }
  }

  /**
   * Finds the cells of the rows that a batch has just been filled with. A basis that turns out to
   * have too many goes back to the dense products.
   */
  static void locate(FrameBatch source, DesignBatch rows) {
    CellProducts cells = rows.cells;
    if (cells == null) {
      return;
    }
    cells.rest.size = rows.size;
    for (Bundle bundle : cells.bundles) {
      if (!bundle.locate(source, rows)) {
        cells.deal();
        cells.candidates.bases.remove(bundle);
        cells.candidates.arrange(rows);
        locate(source, rows);
        return;
      }
    }
  }

  void addWeightedSum(double[] weights, double[] sum) {
    double[][] byCell =
        vectors.computeIfAbsent(
            sum,
            unused ->
                bundles.stream()
                    .map(bundle -> new double[bundle.capacity])
                    .toArray(double[][]::new));
    for (int g = 0; g < byCell.length; g++) {
      CellTables.scatter(byCell[g], bundles.get(g).cellOfRow, weights, rest.size);
    }
  }

  void addCrossProduct(double[] weights, Symmetric sum) {
    matrices.computeIfAbsent(sum, unused -> new CellTables(bundles, rest)).addCrossProduct(weights);
  }

  void addQuadraticForms(Symmetric matrix, double[] result) {
    forms
        .computeIfAbsent(matrix, unused -> new CellTables(bundles, rest))
        .addQuadraticForms(matrix, result);
  }

  /** Completes all the sums that the batch's rows were added to. Call it after the last of them. */
  public static void finish(DesignBatch rows) {
    if (rows.cells != null) {
      rows.cells.deal();
    }
  }

  private void deal() {
    matrices.forEach((sum, tables) -> tables.dealTo(sum));
    vectors.forEach(
        (sum, byCell) -> {
          for (int g = 0; g < byCell.length; g++) {
            List<Bundle.Cell> cells = bundles.get(g).cells;
            for (int c = 0; c < cells.size(); c++) {
              cells.get(c).addTo(sum, byCell[g][c]);
            }
          }
        });
    matrices.clear();
    vectors.clear();
  }
}
