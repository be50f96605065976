package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.round.FitResult;
import io.subglm.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The coefficients that a study's fits aim at: the full-data fit's, or the true ones. */
final class Target {
  /** The 97.5% point of the normal distribution. */
  private static final double Z = 1.959963984540054;

  /** The full-data fit is itself known only to about this many standard errors. */
  private static final double ACCURACY = 1e-6;

  /** The coefficients that have an estimate. */
  final List<String> names = new ArrayList<>();

  final boolean isTruth;

  private final int[] places;
  private final double[] values;

  private Target(boolean isTruth, int[] places, double[] values) {
    this.isTruth = isTruth;
    this.places = places;
    this.values = values;
  }

  /** Fits the model in {@code settings} to all rows. */
  static Target fullData(MemoryTable table, Settings settings, Consumer<String> warn) {
    FitResult result = table.fitWhole(settings);
    if (!result.diagnosis.converged()) {
      throw new InputException(
          "there is no full-data fit to compare with. " + result.diagnosis.warnings().get(0));
    }
    result.diagnosis.warnings().forEach(warn);
    double[] beta = result.estimate.coefficients();
    Target target =
        new Target(
            false,
            IntStream.range(0, beta.length).filter(j -> !result.estimate.isAliased(j)).toArray(),
            beta);
    IntStream.of(target.places)
        .forEach(j -> target.names.add(result.problem.coefficients.names().get(j)));
    return target;
  }

  static Target truth(SimulationCase simulated) {
    int[] places = IntStream.range(0, simulated.dimension()).toArray();
    Target target =
        new Target(
            true, places, IntStream.of(places).mapToDouble(simulated::coefficient).toArray());
    IntStream.of(places).forEach(j -> target.names.add("x" + (j + 1)));
    return target;
  }

  /**
   * Intervals for the truth come from std_error, and for the full-data fit from subsampling_error.
   */
  Trial judge(FitResult result) {
    Estimate estimate = result.estimate;
    double[] beta = estimate.coefficients();
    Trial outcome = new Trial(result, places.length);
    for (int k = 0; k < places.length; k++) {
      int j = places[k];
      double fullData = estimate.fullDataCovariance().get(j, j);
      double variance =
          Math.max(0, estimate.subsamplingCovariance().get(j, j) + (isTruth ? fullData : 0));
      double reach = Z * Math.sqrt(variance);
      outcome.variance += variance;
      boolean estimated = !estimate.isAliased(j) && !estimate.isSeparated(j);
      outcome.distances[k] = estimated ? beta[j] - values[j] : Double.NaN;
      outcome.lengths[k] = 2 * reach;
      outcome.covered[k] =
          Math.abs(outcome.distances[k])
                  <= Math.max(reach, fullData > 0 ? ACCURACY * Math.sqrt(fullData) : 0)
              ? 1
              : 0;
    }
    return outcome;
  }
}
