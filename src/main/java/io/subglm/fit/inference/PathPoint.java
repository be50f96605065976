package io.subglm.fit.inference;

import java.io.Serializable;
import java.util.List;

/** The fit at one penalty of a path, and how well it predicts rows that it has not seen. */
public final class PathPoint implements Serializable {
  private static final long serialVersionUID = 1L;

  public final double lambda;

  /** The penalised coefficients that are not zero. */
  public final int nonzero;

  /** The held-out deviance for a unit of weight. */
  public final double deviance;

  public final double standardError;

  /** Each coefficient times its column's standard deviation; a saved model has none. */
  public final double[] standardised;

  public PathPoint(
      double lambda, int nonzero, double deviance, double standardError, double[] standardised) {
    this.lambda = lambda;
    this.nonzero = nonzero;
    this.deviance = deviance;
    this.standardError = standardError;
    this.standardised = standardised;
  }

  /** The place of the least deviance; of equals, the first, which has the largest penalty. */
  public static int best(List<PathPoint> path) {
    int best = 0;
    for (int k = 1; k < path.size(); k++) {
      best = path.get(k).deviance < path.get(best).deviance ? k : best;
    }
    return best;
  }

  /** The largest penalty whose deviance is within one standard error of the least. */
  public static PathPoint withinOneError(List<PathPoint> path) {
    PathPoint best = path.get(best(path));
    return path.stream()
        .filter(point -> point.deviance <= best.deviance + best.standardError)
        .findFirst()
        .orElse(best);
  }
}
