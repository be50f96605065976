package io.subglm.design.encode;

import io.subglm.linalg.Embedding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of the design matrix, held by column. A {@link Slot} of one column is dense. A wider one is
 * sparse: one column number and one value a row, so that dummies and B-splines cost only their
 * non-zeros.
 */
public final class DesignBatch implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of coefficients. */
  public final int order;

  /** The coefficient of each dense array, ascending. */
  public final int[] denseColumns;

  public final double[][] dense;

  /**
   * By sparse slot and row. In each row, later slots have larger column numbers, and no dense
   * column lies between two that one slot can have.
   */
  public final int[][] sparseColumns;

  public final double[][] sparseValues;
  public final double[] response;
  public final double[] weight;
  public final double[] offset;
  public int size;

  /** Whether the dense products use the Vector API, where there is one. */
  public boolean onVectors;

  /** Where a scan has asked for them. */
  transient @Nullable CellProducts cells;

  private transient int @Nullable [] scratchColumns;

  public DesignBatch(int order, int[] denseColumns, int sparseSlots, int capacity) {
    this(
        order,
        denseColumns,
        sparseSlots,
        new double[capacity],
        new double[capacity],
        new double[capacity]);
  }

  private DesignBatch(
      int order,
      int[] denseColumns,
      int sparseSlots,
      double[] response,
      double[] weight,
      double[] offset) {
    this.order = order;
    this.denseColumns = denseColumns;
    this.dense = new double[denseColumns.length][response.length];
    this.sparseColumns = new int[sparseSlots][response.length];
    this.sparseValues = new double[sparseSlots][response.length];
    this.response = response;
    this.weight = weight;
    this.offset = offset;
  }

  /** An empty batch with the same columns. */
  public DesignBatch withCapacity(int capacity) {
    DesignBatch empty = new DesignBatch(order, denseColumns, sparseValues.length, capacity);
    empty.onVectors = onVectors;
    return empty;
  }

  /** A view of the same responses, weights and offsets with only an intercept, or with nothing. */
  public DesignBatch nullModel(boolean intercept) {
    DesignBatch view =
        new DesignBatch(intercept ? 1 : 0, new int[intercept ? 1 : 0], 0, response, weight, offset);
    for (double[] ones : view.dense) {
      Arrays.fill(ones, 1);
    }
    view.size = size;
    return view;
  }

  /** A view of the same responses, weights and offsets, with a dense array for every column. */
  public DesignBatch denseView() {
    return new DesignBatch(order, IntStream.range(0, order).toArray(), 0, response, weight, offset);
  }

  /** Writes the current rows' columns to their {@link #denseView}. */
  public void spreadInto(DesignBatch view) {
    view.size = size;
    Arrays.stream(view.dense).forEach(values -> Arrays.fill(values, 0));
    for (int k = 0; k < dense.length; k++) {
      System.arraycopy(dense[k], 0, view.dense[denseColumns[k]], 0, size);
    }
    for (int s = 0; s < sparseValues.length; s++) {
      for (int i = 0; i < size; i++) {
        view.dense[sparseColumns[s][i]][i] += sparseValues[s][i];
      }
    }
  }

  /** A view of the same rows in a design that has further columns. */
  public DesignBatch in(Embedding columns) {
    DesignBatch view =
        new DesignBatch(
            columns.order(),
            Arrays.stream(denseColumns).map(columns::placeOf).toArray(),
            sparseValues.length,
            response,
            weight,
            offset);
    view.onVectors = onVectors;
    System.arraycopy(dense, 0, view.dense, 0, dense.length);
    System.arraycopy(sparseValues, 0, view.sparseValues, 0, sparseValues.length);
    for (int s = 0; s < sparseColumns.length; s++) {
      for (int i = 0; i < size; i++) {
        view.sparseColumns[s][i] = columns.placeOf(sparseColumns[s][i]);
      }
    }
    view.size = size;
    return view;
  }

  /** A view with only the columns from {@code from} up to {@code to}, which cut through no slot. */
  DesignBatch only(int from, int to) {
    if (size == 0 || to - from == order) {
      return this;
    }
    return new DesignBatch(
        this,
        IntStream.range(denseBefore(from), denseBefore(to)).toArray(),
        sparseBefore(from),
        sparseBefore(to));
  }

  /** A view of the dense columns that are not taken. Its size must be set with the batch's. */
  DesignBatch denseWithout(BitSet taken) {
    int[] kept =
        IntStream.range(0, dense.length).filter(k -> !taken.get(denseColumns[k])).toArray();
    return new DesignBatch(this, kept, 0, 0);
  }

  /** The array of a column that is dense. */
  double[] denseOf(int column) {
    return dense[Arrays.binarySearch(denseColumns, column)];
  }

  private int denseBefore(int column) {
    int place = Arrays.binarySearch(denseColumns, column);
    return place >= 0 ? place : -place - 1;
  }

  private int sparseBefore(int column) {
    int count = 0;
    while (count < sparseColumns.length && sparseColumns[count][0] < column) {
      count++;
    }
    return count;
  }

  private DesignBatch(DesignBatch rows, int[] keptDense, int firstSparse, int sparseEnd) {
    order = rows.order;
    denseColumns = new int[keptDense.length];
    dense = new double[keptDense.length][];
    for (int k = 0; k < keptDense.length; k++) {
      denseColumns[k] = rows.denseColumns[keptDense[k]];
      dense[k] = rows.dense[keptDense[k]];
    }
    sparseColumns = Arrays.copyOfRange(rows.sparseColumns, firstSparse, sparseEnd);
    sparseValues = Arrays.copyOfRange(rows.sparseValues, firstSparse, sparseEnd);
    response = rows.response;
    weight = rows.weight;
    offset = rows.offset;
    size = rows.size;
    onVectors = rows.onVectors;
  }

  /** The number of values that a row holds. */
  public int width() {
    return dense.length + sparseValues.length;
  }

  /** Appends a copy of one row of a batch with the same columns. */
  public void append(DesignBatch source, int row) {
    for (int k = 0; k < dense.length; k++) {
      dense[k][size] = source.dense[k][row];
    }
    for (int s = 0; s < sparseValues.length; s++) {
      sparseColumns[s][size] = source.sparseColumns[s][row];
      sparseValues[s][size] = source.sparseValues[s][row];
    }
    response[size] = source.response[row];
    weight[size] = source.weight[row];
    offset[size] = source.offset[row];
    size++;
  }

  /** Where a dense slot may write column numbers that nobody reads. */
  int[] scratchColumns() {
    if (scratchColumns == null) {
      scratchColumns = new int[response.length];
    }
    return scratchColumns;
  }
}
