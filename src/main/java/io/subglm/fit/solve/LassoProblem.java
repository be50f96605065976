package io.subglm.fit.solve;

import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minimises −u'δ + δ' A δ / 2 + λ₁ Σ |b + δ|. Coordinate descent finds which elements are zero, and
 * a Newton step among the others ends the search, which correlated columns would else drag out.
 */
final class LassoProblem {
  /** Added to a diagonal, as a share of it, so that a step runs along aliased columns to a zero. */
  private static final double JITTER = 10 * Cholesky.RANK_TOLERANCE;

  /** A zero stays unless its gradient passes λ₁ by this share, so a tie is not left to rounding. */
  private static final double SLACK = 1e-7;

  /** Sweeps between Newton steps. They cost less than a step from 30 columns on. */
  private static final int SWEEPS = 5;

  /** The cycles that are allowed beyond one for each column. Each lowers the objective. */
  private static final int SPARE_CYCLES = 100;

  /** Each further step leaves a smaller share of what the jitter has held back. */
  private static final int REFINEMENTS = 5;

  private final double[][] matrix;
  private final double threshold;
  private final double[] point;

  /** u − A δ. */
  private final double[] gradient;

  private boolean unbounded;

  /** Whether the jitter has left a gradient after the last Newton step that is not negligible. */
  private boolean heldBack;

  private LassoProblem(double[][] matrix, double[] gradient, double threshold, double[] start) {
    this.matrix = matrix;
    this.gradient = gradient.clone();
    this.threshold = threshold;
    point = start.clone();
  }

  /** b + δ at the minimum, with exact zeros; nothing where A is not positive. */
  static Optional<double[]> solve(
      double[][] matrix, double[] gradient, double threshold, double[] start) {
    LassoProblem problem = new LassoProblem(matrix, gradient, threshold, start);
    boolean stationary = false;
    for (int cycle = 0; cycle < start.length + SPARE_CYCLES && !problem.unbounded; cycle++) {
      boolean changed = problem.sweep();
      if (stationary && !changed && !problem.unbounded) {
        return Optional.of(problem.point);
      }
      for (int sweep = 1; sweep < SWEEPS && changed; sweep++) {
        changed = problem.sweep();
      }
      // A step that ends at a zero is followed by one without that element, or sweeps could undo
      // it.
      do {
        stationary = problem.newtonStep();
      } while (!stationary && !problem.unbounded);
      for (int step = 0; step < REFINEMENTS && stationary && problem.heldBack; step++) {
        stationary = problem.newtonStep();
      }
    }
    return Optional.empty();
  }

  /** Whether any sign has changed. */
  private boolean sweep() {
    boolean changed = false;
    for (int j = 0; j < point.length; j++) {
      double slope = gradient[j] + matrix[j][j] * point[j];
      double excess = Math.abs(slope) - threshold;
      boolean zero = excess <= (point[j] == 0 ? SLACK * threshold : 0);
      unbounded |= !zero && !(matrix[j][j] > 0);
      double value = zero ? 0 : Math.copySign(excess, slope) / matrix[j][j];
      changed |= threshold > 0 && Math.signum(value) != Math.signum(point[j]);
      set(j, value);
    }
    return changed;
  }

  /** Whether the whole step was taken; it ends early where an element reaches zero. */
  private boolean newtonStep() {
    int[] active = IntStream.range(0, point.length).filter(j -> point[j] != 0).toArray();
    Symmetric block = new Symmetric(active.length);
    double[] slope = new double[active.length];
    for (int k = 0; k < active.length; k++) {
      double[] row = block.lowerRow(k);
      for (int m = 0; m <= k; m++) {
        row[m] = matrix[active[k]][active[m]];
      }
      row[k] *= 1 + JITTER;
      slope[k] = gradient[active[k]] - Math.copySign(threshold, point[active[k]]);
    }
    Cholesky factor = Cholesky.of(block);
    unbounded |= factor.isIndefinite();
    double[] step = factor.solve(slope);
    double negligible = SLACK * (threshold > 0 ? threshold : Math.sqrt(Vectors.dot(slope, slope)));
    heldBack =
        IntStream.range(0, active.length)
            .anyMatch(k -> JITTER * block.get(k, k) * Math.abs(step[k]) > negligible);
    double share = 1;
    int stopped = -1;
    for (int k = 0; k < active.length && threshold > 0; k++) {
      double reach = -point[active[k]] / step[k];
      if (reach > 0 && reach < share) {
        share = reach;
        stopped = k;
      }
    }
    for (int k = 0; k < active.length; k++) {
      set(active[k], k == stopped ? 0 : point[active[k]] + share * step[k]);
    }
    return stopped < 0;
  }

  private void set(int j, double value) {
    if (value != point[j]) {
      Vectors.addTo(gradient, point[j] - value, matrix[j], gradient.length);
      point[j] = value;
    }
  }
}
