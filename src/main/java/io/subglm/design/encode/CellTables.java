package io.subglm.design.encode;

import io.subglm.design.encode.Bundle.Cell;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A symmetric matrix's part in the columns of some bundles, held by cell. It serves either a sum of
 * cross-products, or the quadratic forms of a matrix that does not change.
 */
final class CellTables {
  private final List<Bundle> bundles;

  /** The columns that are in no bundle. */
  private final DesignBatch rest;

  /** By bundle: a line for each cell, with an element for each of those columns. */
  private final double[][] lines;

  /**
   * By two bundles, the later first: an element for each pair of cells, or within a bundle for each
   * cell.
   */
  private final double[][][] between;

  /** By bundle: how many cells have their terms of the quadratic form. */
  private final int[] filled;

  private final int[] pairs = new int[RowBatch.CAPACITY];

  CellTables(List<Bundle> bundles, DesignBatch rest) {
    this.bundles = bundles;
    this.rest = rest;
    filled = new int[bundles.size()];
    lines = new double[bundles.size()][];
    between = new double[bundles.size()][][];
    for (int g = 0; g < lines.length; g++) {
      int capacity = bundles.get(g).capacity;
      lines[g] = new double[capacity * SparseProducts.strideOf(rest)];
      between[g] = new double[g + 1][];
      for (int h = 0; h <= g; h++) {
        between[g][h] = new double[capacity * (h == g ? 1 : bundles.get(h).capacity)];
      }
    }
  }

  /** How many values the tables of these bundles would have. */
  static long sizeOf(List<Bundle> bundles, DesignBatch rest) {
    long cells = 0;
    long values = 0;
    for (Bundle bundle : bundles) {
      values += bundle.capacity * (SparseProducts.strideOf(rest) + 1 + cells);
      cells += bundle.capacity;
    }
    return values;
  }

  void addCrossProduct(double[] weights) {
    for (int g = 0; g < bundles.size(); g++) {
      SparseProducts.scatterLines(lines[g], bundles.get(g).cellOfRow, weights, rest);
      for (int h = 0; h <= g; h++) {
        scatter(between[g][h], placesBetween(g, h), weights, rest.size);
      }
    }
  }

  void addQuadraticForms(Symmetric matrix, double[] result) {
    for (int g = 0; g < bundles.size(); g++) {
      if (filled[g] < bundles.get(g).cells.size()) {
        fill(g, matrix);
      }
    }
    for (int g = 0; g < bundles.size(); g++) {
      SparseProducts.gatherLines(lines[g], bundles.get(g).cellOfRow, result, rest);
      for (int h = 0; h <= g; h++) {
        gather(between[g][h], placesBetween(g, h), result, rest.size);
      }
    }
  }

  /** By row: its place in the table between two bundles. */
  private int[] placesBetween(int later, int earlier) {
    int[] first = bundles.get(later).cellOfRow;
    if (earlier == later) {
      return first;
    }
    int[] second = bundles.get(earlier).cellOfRow;
    int capacity = bundles.get(later).capacity;
    for (int i = 0; i < rest.size; i++) {
      pairs[i] = second[i] * capacity + first[i];
    }
    return pairs;
  }

  /** The same for one pair of cells. */
  private int placeBetween(int later, int cell, int earlierCell) {
    return earlierCell * bundles.get(later).capacity + cell;
  }

  static void scatter(double[] table, int[] places, double[] weights, int size) {
    for (int i = 0; i < size; i++) {
      table[places[i]] += weights[i];
    }
  }

  private static void gather(double[] table, int[] places, double[] sum, int size) {
    for (int i = 0; i < size; i++) {
      sum[i] += table[places[i]];
    }
  }

  /** Gives each new cell x of a bundle its x' A x, and its 2 x' A z with every other part z. */
  private void fill(int g, Symmetric matrix) {
    List<Cell> cells = bundles.get(g).cells;
    int[] partners = restAnd(h -> h != g && filled[h] > 0);
    double[] product = new double[rest.order];
    for (; filled[g] < cells.size(); filled[g]++) {
      int c = filled[g];
      multiply(matrix, cells.get(c), cells.get(c).columns, 1, product);
      between[g][g][c] = cells.get(c).dot(product);
      multiply(matrix, cells.get(c), partners, 2, product);
      for (int k = 0; k < rest.dense.length; k++) {
        lines[g][c * SparseProducts.strideOf(rest) + k] = product[rest.denseColumns[k]];
      }
      for (int h = 0; h < bundles.size(); h++) {
        if (h != g) {
          fillPairs(g, c, h, product);
        }
      }
    }
  }

  private void fillPairs(int g, int cell, int h, double[] product) {
    double[] table = between[Math.max(g, h)][Math.min(g, h)];
    List<Cell> others = bundles.get(h).cells;
    for (int other = 0; other < filled[h]; other++) {
      table[h < g ? placeBetween(g, cell, other) : placeBetween(h, other, cell)] =
          others.get(other).dot(product);
    }
  }

  /** product = factor × A x, in the wanted columns. */
  private static void multiply(
      Symmetric matrix, Cell cell, int[] wanted, double factor, double[] product) {
    for (int column : wanted) {
      double sum = 0;
      for (int k = 0; k < cell.columns.length; k++) {
        sum += matrix.get(column, cell.columns[k]) * cell.values[k];
      }
      product[column] = factor * sum;
    }
  }

  /** Adds the cross-products that the tables have gathered to their sum. */
  void dealTo(Symmetric sum) {
    double[] totals = new double[rest.order];
    for (int g = 0; g < bundles.size(); g++) {
      int later = g;
      int[] partners = restAnd(h -> h < later);
      for (int c = 0; c < bundles.get(g).cells.size(); c++) {
        sumPartners(g, c, totals);
        deal(bundles.get(g).cells.get(c), between[g][g][c], partners, totals, sum);
      }
    }
  }

  /** totals += Σ weight z over a cell's rows, where z has the rest and the earlier bundles. */
  private void sumPartners(int g, int cell, double[] totals) {
    for (int k = 0; k < rest.dense.length; k++) {
      totals[rest.denseColumns[k]] += lines[g][cell * SparseProducts.strideOf(rest) + k];
    }
    for (int h = 0; h < g; h++) {
      List<Cell> others = bundles.get(h).cells;
      for (int other = 0; other < others.size(); other++) {
        double weight = between[g][h][placeBetween(g, cell, other)];
        if (weight != 0) {
          others.get(other).addTo(totals, weight);
        }
      }
    }
  }

  /** sum += weight x x' + x t' + t x', where t are the totals. Those are cleared. */
  private static void deal(
      Cell cell, double weight, int[] partners, double[] totals, Symmetric sum) {
    for (int k = 0; k < cell.columns.length; k++) {
      int column = cell.columns[k];
      for (int m = 0; m <= k; m++) {
        sum.lowerRow(column)[cell.columns[m]] += weight * cell.values[k] * cell.values[m];
      }
      for (int other : partners) {
        sum.lowerRow(Math.max(column, other))[Math.min(column, other)] +=
            cell.values[k] * totals[other];
      }
    }
    for (int other : partners) {
      totals[other] = 0;
    }
  }

  /** The columns of the rest, and of the chosen bundles. */
  private int[] restAnd(IntPredicate chosen) {
    return IntStream.concat(
            Arrays.stream(rest.denseColumns),
            IntStream.range(0, bundles.size())
                .filter(chosen)
                .flatMap(h -> Arrays.stream(bundles.get(h).columns)))
        .toArray();
  }
}
