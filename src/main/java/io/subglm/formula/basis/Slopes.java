package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Linear conditions under which a sum of a basis' functions never falls. */
public final class Slopes {
  private Slopes() {}

  /**
   * For a cubic spline that is straight beyond its breaks: rows a such that the slope is nowhere
   * negative if a'weights ≥ 0 for all. They are the Bernstein coefficients of the slope on each
   * piece, of which it is a weighted mean at every point.
   */
  public static List<double[]> bounding(Basis basis) {
    Derivative derivative = new Derivative(basis);
    double[] breaks = basis.combination(new double[basis.columns()]).breaks;
    List<double[]> rows =
        new ArrayList<>(List.of(at(derivative, breaks.length == 0 ? 0 : breaks[0])));
    for (int p = 1; p < breaks.length; p++) {
      double[] left = rows.get(rows.size() - 1);
      double[] middle = at(derivative, (breaks[p - 1] + breaks[p]) / 2);
      double[] right = at(derivative, breaks[p]);
      rows.add(Vectors.combination(new double[] {-0.5, 2, -0.5}, List.of(left, middle, right)));
      rows.add(right);
    }
    return rows;
  }

  private static double[] at(Basis basis, double x) {
    double[][] values = new double[basis.columns()][1];
    basis.expand(new double[] {x}, 1, values, new int[values.length][1]);
    return Arrays.stream(values).mapToDouble(value -> value[0]).toArray();
  }
}
