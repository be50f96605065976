package io.subglm.formula.smooth;

import io.subglm.linalg.Eigen;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A space of functions in the basis that makes its penalty diagonal. A very large smoothing
 * parameter then costs the unpenalised functions no digits, and each log determinant is a plain
 * sum.
 *
 * <p>A function is any vector that depends on it linearly, such as its values and slopes at knots.
 * Lengths are measured by the weighted squares of the first elements.
 */
final class Eigenbasis {
  /**
   * Orthonormal. The smoothest come first, and the unpenalised ones last, ending with the constant.
   */
  final List<double[]> functions = new ArrayList<>();

  /** The penalty of each. */
  final double[] penalties;

  private final double[] weights;

  /**
   * @param free the functions without a penalty, beginning with the constant
   * @param rough the others
   * @param penalty its matrix for those
   */
  Eigenbasis(List<double[]> free, List<double[]> rough, Symmetric penalty, double[] weights) {
    this.weights = weights;
    List<double[]> units = new ArrayList<>();
    for (double[] function : free) {
      double[] rest = residual(function, units);
      units.add(Vectors.scaled(1 / Math.sqrt(product(rest, rest)), rest));
    }
    List<double[]> whitened =
        whitened(rough, penalty).map(one -> residual(one, units)).collect(Collectors.toList());
    Eigen eigen =
        Eigen.of(Symmetric.of(rough.size(), (j, k) -> product(whitened.get(j), whitened.get(k))));
    penalties = new double[free.size() + rough.size()];
    for (double[] direction : eigen.vectors) {
      double[] function = Vectors.combination(direction, whitened);
      double penaltyOfUnit = 1 / product(function, function);
      penalties[functions.size()] = penaltyOfUnit;
      functions.add(Vectors.scaled(Math.copySign(Math.sqrt(penaltyOfUnit), function[0]), function));
    }
    Collections.reverse(units);
    functions.addAll(units);
  }

  /**
   * Combinations whose penalty is the identity. The scaling spares unevenly spaced knots their
   * digits.
   */
  private static Stream<double[]> whitened(List<double[]> rough, Symmetric penalty) {
    Eigen eigen = Eigen.of(penalty.correlations());
    return IntStream.range(0, rough.size())
        .mapToObj(
            j -> {
              double[] shares = new double[rough.size()];
              Arrays.setAll(
                  shares,
                  k ->
                      eigen.vectors[j][k]
                          / Math.sqrt(penalty.get(k, k) * Math.abs(eigen.values[j])));
              return Vectors.combination(shares, rough);
            });
  }

  /** Gram-Schmidt, twice so that rounding leaves nothing behind. */
  private double[] residual(double[] function, List<double[]> units) {
    double[] rest = function.clone();
    for (int pass = 0; pass < 2; pass++) {
      units.forEach(unit -> Vectors.addTo(rest, -product(unit, rest), unit, rest.length));
    }
    return rest;
  }

  private double product(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * left[i] * right[i];
    }
    return sum;
  }

  /** The weights that make a squared length the mean square of so many elements. */
  static double[] meanOf(int count) {
    return DoubleStream.generate(() -> 1.0 / count).limit(count).toArray();
  }
}
