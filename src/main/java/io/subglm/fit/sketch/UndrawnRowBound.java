package io.subglm.fit.sketch;

import io.subglm.sampling.importance.Importances;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Bounds what any one row that was not drawn can do to the result, which no estimate from the
 * sample can see. A step of length t moves a row at distance D by at most m = t D, on the scale of
 * the logarithm of its curvature. For each octave of D² this holds the largest D² and leverage.
 */
public final class UndrawnRowBound implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The octaves run from 2⁻⁷⁰, far below 1/N, to 2³⁰. Those beyond share the outermost. */
  private static final int OCTAVES = 100;

  private static final int OCTAVE_OF_ONE = 70;

  final double[] squaredDistances = new double[OCTAVES];
  final double[] leverages = new double[OCTAVES];

  public void accept(double squaredDistance, double leverage) {
    int octave =
        Math.max(0, Math.min(OCTAVES - 1, OCTAVE_OF_ONE + Math.getExponent(squaredDistance)));
    if (squaredDistance > squaredDistances[octave]) {
      squaredDistances[octave] = squaredDistance;
    }
    if (leverage > leverages[octave]) {
      leverages[octave] = leverage;
    }
  }

  /** Takes each contrast of a measured row for a row of its own. */
  public void accept(Importances rows, int row) {
    for (int g = 0; g < rows.leverages.length; g++) {
      accept(rows.squaredDistances[g][row], rows.leverages[g][row]);
    }
  }

  public void combine(UndrawnRowBound other) {
    Arrays.setAll(squaredDistances, k -> Math.max(squaredDistances[k], other.squaredDistances[k]));
    Arrays.setAll(leverages, k -> Math.max(leverages[k], other.leverages[k]));
  }

  /** The largest m, by Cauchy-Schwarz. */
  double largestMove(double step) {
    return step * Math.sqrt(Arrays.stream(squaredDistances).max().orElse(0));
  }

  /** The most that a row changes the information, relatively: its leverage × (e^m − 1). */
  double largestInformationChange(double step) {
    return largest((distance, leverage) -> leverage * Math.expm1(step * distance));
  }

  /**
   * The most that a row's remainder shifts the estimate, in standard errors at dispersion 1: its
   * leverage × (e^m − 1 − m) / D.
   */
  double largestShift(double step) {
    return largest(
        (distance, leverage) ->
            leverage * (Math.expm1(step * distance) - step * distance) / distance);
  }

  /** The most that the sums miss of a row's deviance: 2 leverage (e^m − 1 − m − m²/2) / D². */
  double largestDevianceError(double step) {
    return largest(
        (distance, leverage) ->
            2 * leverage * beyondSecondOrder(step * distance) / (distance * distance));
  }

  private static double beyondSecondOrder(double move) {
    // The difference cancels for a small move, where this bound on the series is as good.
    return move < 1
        ? move * move * move / 6 * Math.exp(move / 3)
        : Math.expm1(move) - move - move * move / 2;
  }

  private double largest(DoubleBinaryOperator bound) {
    return IntStream.range(0, OCTAVES)
        .filter(k -> squaredDistances[k] > 0 && leverages[k] > 0)
        .mapToDouble(k -> bound.applyAsDouble(Math.sqrt(squaredDistances[k]), leverages[k]))
        .max()
        .orElse(0);
  }
}
