package io.subglm.design.encode;

import io.subglm.family.Glm;
import io.subglm.family.Likelihood;
import io.subglm.family.Likelihood.Columns;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;

/**
 * The {@link Products} for the K linear predictors of a {@link Likelihood}. Each has some of a
 * batch's columns, or only an intercept, and their coefficients follow each other in β. Values go
 * by predictor and then by row; an empty array stands for zeros.
 */
public final class Predictors {
  /** A new array for each batch would never be in the processor's cache. */
  private static final ThreadLocal<double[]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[RowBatch.CAPACITY]);

  private final Columns[] kinds;

  /** The design's last columns are the zero part's. Where it has none, it has an intercept. */
  private final int zeroColumns;

  /** By predictor, and after the last: how many earlier ones have the formula's columns. */
  private final int[] formulasBefore;

  /** The same for the coefficients of the other earlier ones. */
  private final int[] othersBefore;

  public Predictors(Glm glm) {
    Likelihood likelihood = glm.likelihood();
    zeroColumns = glm.zeroColumns();
    kinds = new Columns[likelihood.predictors()];
    formulasBefore = new int[kinds.length + 1];
    othersBefore = new int[kinds.length + 1];
    for (int k = 0; k < kinds.length; k++) {
      Columns kind = likelihood.columnsOf(k);
      kinds[k] = kind == Columns.ZERO_FORMULA && zeroColumns == 0 ? Columns.CONSTANT : kind;
      formulasBefore[k + 1] = formulasBefore[k] + (kind == Columns.FORMULA ? 1 : 0);
      othersBefore[k + 1] = othersBefore[k] + (kind == Columns.FORMULA ? 0 : width(k, 0));
    }
  }

  /** K. */
  public int count() {
    return kinds.length;
  }

  public boolean isConstant(int k) {
    return kinds[k] == Columns.CONSTANT;
  }

  /** Whether only the first has columns. */
  public boolean hasOneFormula() {
    return IntStream.range(1, count()).allMatch(this::isConstant);
  }

  /** Whether there are several, and each has all the columns. */
  boolean shareColumns() {
    return count() > 1 && formulasBefore[count()] == count();
  }

  /** Where a predictor's coefficients begin in β, for a design of so many columns. */
  public int start(int k, int columns) {
    return formulasBefore[k] * (columns - zeroColumns) + othersBefore[k];
  }

  /** How many they are. */
  public int width(int k, int columns) {
    return isConstant(k) ? 1 : kinds[k] == Columns.FORMULA ? columns - zeroColumns : zeroColumns;
  }

  /** The column of the first of them, unless the predictor is constant. */
  public int firstColumn(int k, int columns) {
    return kinds[k] == Columns.FORMULA ? 0 : columns - zeroColumns;
  }

  /** The length of β. */
  public int order(int columns) {
    return start(count(), columns);
  }

  /** The design's columns for a β of this length. */
  public int columns(int order) {
    return (order - othersBefore[count()]) / formulasBefore[count()] + zeroColumns;
  }

  /** How β lies in that of a design with further columns, for which {@code wider} stands. */
  public Embedding within(Predictors wider, Embedding design, int columns) {
    int[] places = new int[order(columns)];
    for (int k = 0; k < count(); k++) {
      for (int j = 0; j < width(k, columns); j++) {
        int column = isConstant(k) ? 0 : design.placeOf(firstColumn(k, columns) + j);
        places[start(k, columns) + j] =
            wider.start(k, design.order())
                + (isConstant(k) ? 0 : column - wider.firstColumn(k, design.order()));
      }
    }
    return new Embedding(places, wider.order(design.order()));
  }

  /** Whether β begins with this predictor's coefficients, one for each of the batch's columns. */
  private boolean isWhole(int k) {
    return k == 0 && zeroColumns == 0;
  }

  /** A view with only the columns of a predictor that is not constant. */
  public DesignBatch columnsOf(int k, DesignBatch rows) {
    int first = firstColumn(k, rows.order);
    return rows.only(first, first + width(k, rows.order));
  }

  /** result += x_k' β_k. */
  public void addTimes(int k, DesignBatch rows, double[] beta, double[] result) {
    int start = start(k, rows.order);
    if (isConstant(k)) {
      for (int i = 0; i < rows.size; i++) {
        result[i] += beta[start];
      }
    } else if (isWhole(k)) {
      Products.addTimes(rows, beta, result);
    } else {
      double[] byColumn = new double[rows.order];
      System.arraycopy(beta, start, byColumn, firstColumn(k, rows.order), width(k, rows.order));
      Products.addTimes(columnsOf(k, rows), byColumn, result);
    }
  }

  /** Writes as many of the predictors as there are arrays. The first has the offset. */
  public void evaluate(DesignBatch rows, double[] beta, double[][] etas) {
    System.arraycopy(rows.offset, 0, etas[0], 0, rows.size);
    for (int k = 0; k < etas.length; k++) {
      if (k > 0) {
        Arrays.fill(etas[k], 0);
      }
      addTimes(k, rows, beta, etas[k]);
    }
  }

  /** How far a step moves each of the predictors. */
  public double[][] moves(DesignBatch rows, double[] step) {
    double[][] moves = new double[count()][rows.size];
    for (int k = 0; k < moves.length; k++) {
      addTimes(k, rows, step, moves[k]);
    }
    return moves;
  }

  /** The part of the sum that belongs to predictor k gains Σ weight u_k x_k. */
  public void addWeightedSum(DesignBatch rows, double[] weights, double[][] values, double[] sum) {
    for (int k = 0; k < values.length; k++) {
      addWeightedSum(k, rows, product(weights, values[k], rows.size), sum);
    }
  }

  private void addWeightedSum(int k, DesignBatch rows, double[] weights, double[] sum) {
    int start = start(k, rows.order);
    if (isConstant(k)) {
      sum[start] += Vectors.sum(weights, rows.size);
    } else if (isWhole(k)) {
      Products.addWeightedSum(rows, weights, sum);
    } else {
      double[] byColumn = new double[rows.order];
      Products.addWeightedSum(columnsOf(k, rows), weights, byColumn);
      for (int j = 0; j < width(k, rows.order); j++) {
        sum[start + j] += byColumn[firstColumn(k, rows.order) + j];
      }
    }
  }

  /** The block of the predictors k ≥ m gains Σ weight C_km x_k x_m'. */
  public void addCrossProduct(
      DesignBatch rows, double[] weights, double[][][] values, Symmetric sum) {
    if (shareColumns()) {
      double[][] present =
          Arrays.stream(values)
              .flatMap(Arrays::stream)
              .filter(pair -> pair.length > 0)
              .toArray(double[][]::new);
      Iterator<Symmetric> blocks =
          Arrays.asList(SharedColumns.crossProducts(rows, weights, present)).iterator();
      for (int k = 0; k < values.length; k++) {
        for (int m = 0; m <= k; m++) {
          if (values[k][m].length > 0) {
            place(k, m, blocks.next(), sum);
          }
        }
      }
      return;
    }
    for (int k = 0; k < values.length; k++) {
      for (int m = 0; m <= k; m++) {
        if (values[k][m].length > 0) {
          addBlock(k, m, rows, product(weights, values[k][m], rows.size), sum);
        }
      }
    }
  }

  /** The same for C = u u'. */
  public void addOuterProduct(
      DesignBatch rows, double[] weights, double[][] values, Symmetric sum) {
    double[][][] squares = new double[values.length][][];
    for (int k = 0; k < values.length; k++) {
      squares[k] = new double[k + 1][rows.size];
      for (int m = 0; m <= k; m++) {
        Vectors.multiply(squares[k][m], values[k], values[m], rows.size);
      }
    }
    addCrossProduct(rows, weights, squares, sum);
  }

  /** Adds Σ weight x x' and Σ weight x for each predictor that has columns. */
  public void addMoments(DesignBatch rows, double[] weights, Symmetric second, double[] first) {
    for (int k = 0; k < count(); k++) {
      if (!isConstant(k)) {
        addBlock(k, k, rows, weights, second);
        addWeightedSum(k, rows, weights, first);
      }
    }
  }

  /** The block of the predictors k ≥ m gains Σ weight x_k x_m'. Constant ones come last. */
  public void addBlock(int k, int m, DesignBatch rows, double[] weights, Symmetric sum) {
    int columns = rows.order;
    if (isConstant(k)) {
      addWeightedSum(m, rows, weights, sum.lowerRow(start(k, columns)));
    } else if (isWhole(k)) {
      Products.addCrossProduct(rows, weights, sum);
    } else {
      Symmetric whole = new Symmetric(columns);
      Products.addCrossProduct(k == m ? columnsOf(k, rows) : rows, weights, whole);
      place(k, m, whole, sum);
    }
  }

  /** Adds the part of a matrix of the design's columns that belongs to the predictors k ≥ m. */
  private void place(int k, int m, Symmetric whole, Symmetric sum) {
    int columns = whole.order();
    int left = start(m, columns);
    int firstLater = firstColumn(k, columns);
    int firstEarlier = firstColumn(m, columns);
    for (int a = 0; a < width(k, columns); a++) {
      double[] target = sum.lowerRow(start(k, columns) + a);
      int count = k == m ? a + 1 : width(m, columns);
      for (int b = 0; b < count; b++) {
        target[left + b] += whole.get(firstLater + a, firstEarlier + b);
      }
    }
  }

  private static double[] product(double[] left, double[] right, int size) {
    double[] product = SCRATCH.get();
    Vectors.multiply(product, left, right, size);
    return product;
  }
}
