package io.subglm.study;

import io.subglm.fit.round.FitResult;
import io.subglm.linalg.Vectors;
import java.util.Arrays;

/** How one fit did. The arrays go by coefficient. */
final class Trial {
  /** The estimate less the target; NaN where the fit has none. */
  final double[] distances;

  /** Of the 95% intervals. */
  final double[] lengths;

  /** 1 where the interval holds the target, else 0. */
  final double[] covered;

  /** The sum of the variances that the intervals are built from. */
  double variance;

  final boolean converged;
  final long rowsDrawn;
  final int rounds;

  Trial(FitResult result, int coefficients) {
    distances = new double[coefficients];
    lengths = new double[coefficients];
    covered = new double[coefficients];
    converged = result.diagnosis.converged();
    rowsDrawn = result.last.sampledRows();
    rounds = result.last.number;
  }

  double squaredError() {
    return Vectors.dot(distances, distances);
  }

  /** Whether every coefficient has an estimate and an interval. */
  boolean isComplete() {
    return Double.isFinite(squaredError() + Arrays.stream(lengths).sum());
  }
}
