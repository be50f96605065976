package io.subglm.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Their sums are named one by one, because only local variables stay
 * in registers.
 */
final class VectorKernels implements DenseKernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /**
   * Operands are cast to their exact class. Java 17 otherwise learns that from a profile, and where
   * it compiles a kernel before it has one, every vector is boxed and a scan takes ten times as
   * long. A helper method would not do, since the compiler may decline to inline it. After a
   * change, see that -XX:+PrintIntrinsics reports no "unbox failed" and no "missing constant".
   */
  private static final Class<? extends DoubleVector> EXACT =
      SPECIES.vectorType().asSubclass(DoubleVector.class);

  /** {@link VectorApi} calls it. A processor without fused multiply-add would emulate each one. */
  VectorKernels() {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (LANES < 2 || !Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue())) {
      throw new UnsupportedOperationException("no vectors with fused multiply-add");
    }
  }

  /** In tiles of three by four inner products, which with their operands fill sixteen registers. */
  @Override
  public void addCrossProduct(
      double[][] dense, int[] columns, int size, double[] weights, Symmetric sum) {
    int last = dense.length - 1;
    double[][] left = Scratch.arrays(size);
    double[][] right = new double[4][];
    double[] tile = new double[12];
    double[] lanes = new double[tile.length * LANES];
    for (int j = 0; j <= last; j += 3) {
      int bottom = Math.min(j + 2, last);
      for (int row = j; row <= bottom; row++) {
        Vectors.multiply(left[row - j], weights, dense[row], size);
      }
      for (int k = 0; k <= bottom; k += 4) {
        select(dense, k, right);
        fillTile(left, right, size, lanes, tile);
        DenseKernels.addTile(tile, j, bottom, k, columns, sum);
      }
    }
  }

  @Override
  public double[][] innerProducts(double[][] left, double[][] right, int size) {
    double[][] table = new double[left.length][right.length];
    double[][] three = new double[3][];
    double[][] four = new double[4][];
    double[] tile = new double[12];
    double[] lanes = new double[tile.length * LANES];
    for (int j = 0; j < left.length; j += 3) {
      select(left, j, three);
      for (int k = 0; k < right.length; k += 4) {
        select(right, k, four);
        fillTile(three, four, size, lanes, tile);
        DenseKernels.putTile(tile, j, k, table);
      }
    }
    return table;
  }

  /** Two thirds of each tile repeat the first, which costs less than compiling a further kernel. */
  @Override
  public double[] innerProducts(double[] left, double[][] right, int size) {
    return innerProducts(new double[][] {left}, right, size)[0];
  }

  /** The arrays from this one on. Those beyond the last repeat it. */
  private static void select(double[][] all, int first, double[][] some) {
    for (int k = 0; k < some.length; k++) {
      some[k] = all[Math.min(first + k, all.length - 1)];
    }
  }

  private static void fillTile(
      double[][] left, double[][] right, int size, double[] lanes, double[] tile) {
    int whole = SPECIES.loopBound(size);
    fillLanes(left, right, whole, lanes);
    // The API's own reduction may add the lanes in any order, which would differ from run to run.
    addLanes(lanes, tile);
    for (int i = whole; i < size; i++) {
      for (int cell = 0; cell < tile.length; cell++) {
        tile[cell] += left[cell / 4][i] * right[cell % 4][i];
      }
    }
  }

  @Override
  public void addCombinations(double[][] factors, double[][] terms, int size, double[][] results) {
    int whole = SPECIES.loopBound(size);
    double[][] four = new double[4][];
    for (int j = 0; j < results.length; j++) {
      double[] padded = Arrays.copyOf(factors[j], terms.length + 3);
      for (int t = 0; t < terms.length; t += 4) {
        select(terms, t, four);
        addFour(results[j], whole, padded, t, four);
      }
      for (int i = whole; i < size; i++) {
        for (int t = 0; t < terms.length; t++) {
          results[j][i] = Math.fma(padded[t], terms[t][i], results[j][i]);
        }
      }
    }
  }

  private static void addFour(
      double[] sum, int size, double[] factors, int first, double[][] terms) {
    double[] x0 = terms[0];
    double[] x1 = terms[1];
    double[] x2 = terms[2];
    double[] x3 = terms[3];
    DoubleVector factor0 = EXACT.cast(DoubleVector.broadcast(SPECIES, factors[first]));
    DoubleVector factor1 = EXACT.cast(DoubleVector.broadcast(SPECIES, factors[first + 1]));
    DoubleVector factor2 = EXACT.cast(DoubleVector.broadcast(SPECIES, factors[first + 2]));
    DoubleVector factor3 = EXACT.cast(DoubleVector.broadcast(SPECIES, factors[first + 3]));
    for (int i = 0; i < size; i += LANES) {
      DoubleVector total = EXACT.cast(DoubleVector.fromArray(SPECIES, sum, i));
      total = EXACT.cast(DoubleVector.fromArray(SPECIES, x0, i)).fma(factor0, total);
      total = EXACT.cast(DoubleVector.fromArray(SPECIES, x1, i)).fma(factor1, total);
      total = EXACT.cast(DoubleVector.fromArray(SPECIES, x2, i)).fma(factor2, total);
      EXACT.cast(DoubleVector.fromArray(SPECIES, x3, i)).fma(factor3, total).intoArray(sum, i);
    }
  }

  private static void fillLanes(double[][] left, double[][] right, int size, double[] lanes) {
    double[] top = left[0];
    double[] middle = left[1];
    double[] bottom = left[2];
    double[] x0 = right[0];
    double[] x1 = right[1];
    double[] x2 = right[2];
    double[] x3 = right[3];
    DoubleVector top0 = DoubleVector.zero(SPECIES);
    DoubleVector top1 = top0;
    DoubleVector top2 = top0;
    DoubleVector top3 = top0;
    DoubleVector middle0 = top0;
    DoubleVector middle1 = top0;
    DoubleVector middle2 = top0;
    DoubleVector middle3 = top0;
    DoubleVector bottom0 = top0;
    DoubleVector bottom1 = top0;
    DoubleVector bottom2 = top0;
    DoubleVector bottom3 = top0;
    for (int i = 0; i < size; i += LANES) {
      DoubleVector upper = EXACT.cast(DoubleVector.fromArray(SPECIES, top, i));
      DoubleVector centre = EXACT.cast(DoubleVector.fromArray(SPECIES, middle, i));
      DoubleVector lower = EXACT.cast(DoubleVector.fromArray(SPECIES, bottom, i));
      DoubleVector x = EXACT.cast(DoubleVector.fromArray(SPECIES, x0, i));
      top0 = upper.fma(x, EXACT.cast(top0));
      middle0 = centre.fma(x, EXACT.cast(middle0));
      bottom0 = lower.fma(x, EXACT.cast(bottom0));
      x = EXACT.cast(DoubleVector.fromArray(SPECIES, x1, i));
      top1 = upper.fma(x, EXACT.cast(top1));
      middle1 = centre.fma(x, EXACT.cast(middle1));
      bottom1 = lower.fma(x, EXACT.cast(bottom1));
      x = EXACT.cast(DoubleVector.fromArray(SPECIES, x2, i));
      top2 = upper.fma(x, EXACT.cast(top2));
      middle2 = centre.fma(x, EXACT.cast(middle2));
      bottom2 = lower.fma(x, EXACT.cast(bottom2));
      x = EXACT.cast(DoubleVector.fromArray(SPECIES, x3, i));
      top3 = upper.fma(x, EXACT.cast(top3));
      middle3 = centre.fma(x, EXACT.cast(middle3));
      bottom3 = lower.fma(x, EXACT.cast(bottom3));
    }
    EXACT.cast(top0).intoArray(lanes, 0);
    EXACT.cast(top1).intoArray(lanes, LANES);
    EXACT.cast(top2).intoArray(lanes, 2 * LANES);
    EXACT.cast(top3).intoArray(lanes, 3 * LANES);
    EXACT.cast(middle0).intoArray(lanes, 4 * LANES);
    EXACT.cast(middle1).intoArray(lanes, 5 * LANES);
    EXACT.cast(middle2).intoArray(lanes, 6 * LANES);
    EXACT.cast(middle3).intoArray(lanes, 7 * LANES);
    EXACT.cast(bottom0).intoArray(lanes, 8 * LANES);
    EXACT.cast(bottom1).intoArray(lanes, 9 * LANES);
    EXACT.cast(bottom2).intoArray(lanes, 10 * LANES);
    EXACT.cast(bottom3).intoArray(lanes, 11 * LANES);
  }

  private static void addLanes(double[] lanes, double[] tile) {
    // Four cells at a time, since each addition waits for the one before it.
    for (int cell = 0; cell < tile.length; cell += 4) {
      double sum0 = 0;
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      for (int lane = 0; lane < LANES; lane++) {
        int at = cell * LANES + lane;
        sum0 += lanes[at];
        sum1 += lanes[at + LANES];
        sum2 += lanes[at + 2 * LANES];
        sum3 += lanes[at + 3 * LANES];
      }
      tile[cell] = sum0;
      tile[cell + 1] = sum1;
      tile[cell + 2] = sum2;
      tile[cell + 3] = sum3;
    }
  }

  /** x' A x = Σ x_j (L x)_j, where L is A's lower triangle with all but the diagonal doubled. */
  @Override
  public void quadraticForms(
      double[][] dense, int[] columns, int size, Symmetric matrix, double[] result) {
    double[] panels = panelsOf(matrix, columns);
    int whole = size - size % (2 * LANES);
    for (int i = 0; i < whole; i += 2 * LANES) {
      formsAt(dense, panels, i, result);
    }
    if (whole < size) {
      double[][] rest = new double[dense.length][2 * LANES];
      for (int k = 0; k < dense.length; k++) {
        System.arraycopy(dense[k], whole, rest[k], 0, size - whole);
      }
      double[] forms = new double[2 * LANES];
      formsAt(rest, panels, 0, forms);
      System.arraycopy(forms, 0, result, whole, size - whole);
    }
  }

  /** L in the order of its use: four rows at a time, and within those column by column. */
  private static double[] panelsOf(Symmetric matrix, int[] columns) {
    int count = (columns.length + 3) / 4;
    double[] panels = new double[8 * count * (count + 1)];
    for (int j = 0; j < columns.length; j++) {
      int first = 8 * (j / 4) * (j / 4 + 1) + j % 4;
      double[] row = matrix.lowerRow(columns[j]);
      for (int k = 0; k < j; k++) {
        panels[first + 4 * k] = 2 * row[columns[k]];
      }
      panels[first + 4 * j] = row[columns[j]];
    }
    return panels;
  }

  /** The forms of two vectors of rows, from row i on. */
  private static void formsAt(double[][] dense, double[] panels, int i, double[] result) {
    Arrays.fill(result, i, i + 2 * LANES, 0);
    for (int j = 0; j < dense.length; j += 4) {
      addPanel(dense, j, panels, i, result);
    }
  }

  private static void addPanel(double[][] dense, int j, double[] panels, int i, double[] result) {
    DoubleVector near0 = DoubleVector.zero(SPECIES);
    DoubleVector near1 = near0;
    DoubleVector near2 = near0;
    DoubleVector near3 = near0;
    DoubleVector far0 = near0;
    DoubleVector far1 = near0;
    DoubleVector far2 = near0;
    DoubleVector far3 = near0;
    int last = Math.min(j + 3, dense.length - 1);
    int first = 8 * (j / 4) * (j / 4 + 1);
    for (int k = 0; k <= last; k++) {
      DoubleVector near = EXACT.cast(DoubleVector.fromArray(SPECIES, dense[k], i));
      DoubleVector far = EXACT.cast(DoubleVector.fromArray(SPECIES, dense[k], i + LANES));
      DoubleVector factor = EXACT.cast(DoubleVector.broadcast(SPECIES, panels[first + 4 * k]));
      near0 = near.fma(factor, EXACT.cast(near0));
      far0 = far.fma(factor, EXACT.cast(far0));
      factor = EXACT.cast(DoubleVector.broadcast(SPECIES, panels[first + 4 * k + 1]));
      near1 = near.fma(factor, EXACT.cast(near1));
      far1 = far.fma(factor, EXACT.cast(far1));
      factor = EXACT.cast(DoubleVector.broadcast(SPECIES, panels[first + 4 * k + 2]));
      near2 = near.fma(factor, EXACT.cast(near2));
      far2 = far.fma(factor, EXACT.cast(far2));
      factor = EXACT.cast(DoubleVector.broadcast(SPECIES, panels[first + 4 * k + 3]));
      near3 = near.fma(factor, EXACT.cast(near3));
      far3 = far.fma(factor, EXACT.cast(far3));
    }
    double[] x0 = dense[j];
    double[] x1 = dense[Math.min(j + 1, last)];
    double[] x2 = dense[Math.min(j + 2, last)];
    double[] x3 = dense[last];
    DoubleVector sum = EXACT.cast(DoubleVector.fromArray(SPECIES, result, i));
    sum = EXACT.cast(near0).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x0, i)), sum);
    sum = EXACT.cast(near1).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x1, i)), sum);
    sum = EXACT.cast(near2).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x2, i)), sum);
    EXACT
        .cast(near3)
        .fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x3, i)), sum)
        .intoArray(result, i);
    int next = i + LANES;
    sum = EXACT.cast(DoubleVector.fromArray(SPECIES, result, next));
    sum = EXACT.cast(far0).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x0, next)), sum);
    sum = EXACT.cast(far1).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x1, next)), sum);
    sum = EXACT.cast(far2).fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x2, next)), sum);
    EXACT
        .cast(far3)
        .fma(EXACT.cast(DoubleVector.fromArray(SPECIES, x3, next)), sum)
        .intoArray(result, next);
  }
}
