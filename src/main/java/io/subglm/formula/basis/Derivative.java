package io.subglm.formula.basis;

import java.util.Arrays;

/** The derivatives of a basis' functions, in the same columns. */
public final class Derivative implements Basis {
  private static final long serialVersionUID = 1L;

  private final Basis basis;
  private final Curve[] curves;

  public Derivative(Basis basis) {
    this.basis = basis;
    curves = new Curve[basis.columns()];
    for (int j = 0; j < curves.length; j++) {
      double[] unit = new double[curves.length];
      unit[j] = 1;
      curves[j] = basis.combination(unit).derivative();
    }
  }

  @Override
  public int columns() {
    return curves.length;
  }

  @Override
  public int slots() {
    return curves.length;
  }

  @Override
  public Curve combination(double[] weights) {
    return basis.combination(weights).derivative();
  }

  /** On a break, where a spline may have a corner, it is the mean of the slopes on both sides. */
  @Override
  public void expand(double[] x, int size, double[][] values, int[][] columnsOfSlots) {
    for (int i = 0; i < size; i++) {
      int after = curves[0].pieceOf(x[i]);
      int before = curves[0].pieceOf(Math.nextDown(x[i]));
      for (int j = 0; j < curves.length; j++) {
        double slope = curves[j].at(after, x[i]);
        values[j][i] = before == after ? slope : (slope + curves[j].at(before, x[i])) / 2;
      }
    }
    for (int j = 0; j < curves.length; j++) {
      Arrays.fill(columnsOfSlots[j], 0, size, j);
    }
  }
}
