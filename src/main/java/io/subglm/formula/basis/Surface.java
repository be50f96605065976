package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Functions of two numbers x and z that are columns of the design matrix. Each is the natural cubic
 * spline, in both numbers, through its values on a grid. Immutable.
 */
public final class Surface implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Hermite[] axes;

  /**
   * By twice the knot of x, twice that of z, and column. One more in an index gives the slope along
   * that axis.
   */
  private final double[][][] atKnots;

  /** The axis along which the functions are differentiated, or −1. */
  private final int differentiated;

  private Surface(Hermite[] axes, double[][][] atKnots, int differentiated) {
    this.axes = axes;
    this.atKnots = atKnots;
    this.differentiated = differentiated;
  }

  /** {@code values} go by column, and then through the grid with z varying fastest. */
  public static Surface through(double[] xs, double[] zs, double[][] values) {
    Hermite[] axes = {new Hermite(xs), new Hermite(zs)};
    double[][][] atKnots = new double[2 * xs.length][2 * zs.length][values.length];
    for (int j = 0; j < values.length; j++) {
      double[][] alongX = new double[2 * zs.length][xs.length];
      for (int a = 0; a < xs.length; a++) {
        double[] line = Arrays.copyOfRange(values[j], a * zs.length, (a + 1) * zs.length);
        double[] slopes = axes[1].naturalSlopes(line);
        for (int b = 0; b < zs.length; b++) {
          alongX[2 * b][a] = line[b];
          alongX[2 * b + 1][a] = slopes[b];
        }
      }
      for (int b = 0; b < alongX.length; b++) {
        double[] slopes = axes[0].naturalSlopes(alongX[b]);
        for (int a = 0; a < xs.length; a++) {
          atKnots[2 * a][b][j] = alongX[b][a];
          atKnots[2 * a + 1][b][j] = slopes[a];
        }
      }
    }
    return new Surface(axes, atKnots, -1);
  }

  public int columns() {
    return atKnots[0][0].length;
  }

  /** The derivatives by x, which is axis 0, or by z. The axis −1 gives the functions themselves. */
  public Surface derivative(int axis) {
    return new Surface(axes, atKnots, axis);
  }

  /** Writes the values by column and row, for the first {@code size} points. */
  public void expand(double[] x, double[] z, int size, double[][] values) {
    double[][] weights = new double[2][Hermite.ORDER];
    int[][] places = new int[2][Hermite.ORDER];
    double[] row = new double[columns()];
    for (int i = 0; i < size; i++) {
      locate(0, x[i], weights[0], places[0]);
      locate(1, z[i], weights[1], places[1]);
      Arrays.fill(row, 0);
      for (int a = 0; a < Hermite.ORDER; a++) {
        for (int b = 0; b < Hermite.ORDER; b++) {
          Vectors.addTo(
              row, weights[0][a] * weights[1][b], atKnots[places[0][a]][places[1][b]], row.length);
        }
      }
      for (int j = 0; j < row.length; j++) {
        values[j][i] = row[j];
      }
    }
  }

  private void locate(int axis, double x, double[] weights, int[] places) {
    int piece = Intervals.atMost(axes[axis].knots, x);
    double u = x - axes[axis].knots[axes[axis].left(piece)];
    double[][] polynomials = axes[axis].weights(piece);
    for (int a = 0; a < Hermite.ORDER; a++) {
      double[] c = polynomials[a];
      weights[a] =
          axis == differentiated
              ? c[1] + u * (2 * c[2] + u * 3 * c[3])
              : c[0] + u * (c[1] + u * (c[2] + u * c[3]));
      places[a] = placeOf(axis, piece, a);
    }
  }

  private int placeOf(int axis, int piece, int end) {
    return 2 * (end < 2 ? axes[axis].left(piece) : axes[axis].right(piece)) + end % 2;
  }

  /** The knots of x. */
  public double[] breaks() {
    return axes[0].knots.clone();
  }

  /**
   * The sum of the functions, each times its weight, on one piece of x. There it is a polynomial in
   * the distance from the break before, or from the first; this gives its coefficients as curves in
   * z.
   */
  public List<Curve> combination(double[] weights, int piece) {
    int count = axes[1].knots.length;
    double[][] polynomials = axes[0].weights(piece);
    List<Curve> curves = new ArrayList<>();
    for (int power = 0; power < Hermite.ORDER; power++) {
      double[][] line = new double[2][count];
      for (int a = 0; a < Hermite.ORDER; a++) {
        for (int b = 0; b < 2 * count; b++) {
          line[b % 2][b / 2] +=
              polynomials[a][power] * Vectors.dot(weights, atKnots[placeOf(0, piece, a)][b]);
        }
      }
      curves.add(
          axes[1]
              .basis(new double[][] {line[0]}, new double[][] {line[1]})
              .combination(new double[] {1}));
    }
    return curves;
  }
}
