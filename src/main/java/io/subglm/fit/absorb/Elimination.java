package io.subglm.fit.absorb;

import io.subglm.fit.accumulate.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;

/**
 * Newton's equations with the effects eliminated. With A the effects' block of H and B the block
 * between effects and columns, the coefficients have the matrix S = H − B' A⁻¹ B. One factor's A is
 * diagonal; that of several is solved by conjugate gradients, with the diagonal as preconditioner.
 */
final class Elimination {
  /** The share of its squared scale that a residual may keep: 10⁵ times the rounding, squared. */
  private static final double RESIDUAL = 1e-22;

  /**
   * Levels that form a chain need about one iteration for each link; usual tables need under 100.
   */
  private static final int MOST_ITERATIONS = 20_000;

  /** A⁻¹ B, by column and level. */
  final double[][] projection;

  final Symmetric reduced;

  private final LevelSums sums;
  private final double[] diagonal;
  private final double[] offDiagonal;

  /** A⁻¹ u. */
  private final double[] ownStep;

  /** U − B' A⁻¹ u. */
  private final double[] score;

  private boolean solved = true;

  /** {@code diagonal} is A's, or a larger one that damps the step. */
  Elimination(LevelSums sums, int kind, double[] diagonal) {
    this.sums = sums;
    this.diagonal = diagonal;
    offDiagonal = sums.ofPairs[kind];
    Sums totals = sums.totals.sums;
    reduced = sums.matrix(kind).copy();
    ownStep = solve(sums.scores(), totals.pearson);
    score = totals.score.clone();
    projection = new double[score.length][];
    for (int j = 0; j < score.length; j++) {
      double[] column = sums.ofLevels[sums.layout.columnsAt(kind) + j];
      projection[j] = solve(column, Math.abs(reduced.get(j, j)));
      score[j] -= Vectors.dot(column, ownStep);
      for (int k = 0; k <= j; k++) {
        reduced.lowerRow(j)[k] -= Vectors.dot(column, projection[k]);
      }
    }
  }

  /** False where A is not positive, or the iterations ran out. */
  boolean isSolved() {
    return solved;
  }

  /** The step of coefficients and effects, given the factor of {@link #reduced}. */
  Point step(Cholesky factor) {
    Point step = alongside(factor.solve(score));
    Vectors.addTo(step.effects, 1, ownStep, ownStep.length);
    return step;
  }

  /** A change of the coefficients, with the change of the effects that best makes up for it. */
  Point alongside(double[] change) {
    double[] effects = new double[diagonal.length];
    for (int j = 0; j < change.length; j++) {
      Vectors.addTo(effects, -change[j], projection[j], effects.length);
    }
    return new Point(change, effects);
  }

  /**
   * δ' H δ for that step: what it takes off the deviance, and its squared length in errors at φ =
   * 1.
   */
  double decrement(Cholesky factor) {
    return Vectors.dot(sums.scores(), ownStep) + Vectors.dot(score, factor.solve(score));
  }

  /** Some x with A x = b. A is singular for several factors, but b lies in its range. */
  private double[] solve(double[] right, double scale) {
    double[] direction = new double[right.length];
    double size = precondition(right, direction);
    if (sums.layout.factors() == 1) {
      return direction;
    }
    double[] solution = new double[right.length];
    double[] residual = right.clone();
    double[] work = new double[right.length];
    double enough = RESIDUAL * Math.max(scale, size);
    for (int iteration = 0; size > enough && solved; iteration++) {
      multiply(direction, work);
      double curvature = Vectors.dot(direction, work);
      if (!(curvature > 0) || iteration == MOST_ITERATIONS) {
        solved = false;
        break;
      }
      Vectors.addTo(solution, size / curvature, direction, right.length);
      Vectors.addTo(residual, -size / curvature, work, right.length);
      double next = precondition(residual, work);
      for (int level = 0; level < right.length; level++) {
        direction[level] = work[level] + next / size * direction[level];
      }
      size = next;
    }
    return solution;
  }

  /** Writes D⁻¹ r and returns r' D⁻¹ r. A level without rows stays at zero. */
  private double precondition(double[] residual, double[] result) {
    for (int level = 0; level < result.length; level++) {
      result[level] = diagonal[level] > 0 ? residual[level] / diagonal[level] : 0;
    }
    return Vectors.dot(residual, result);
  }

  private void multiply(double[] vector, double[] result) {
    Vectors.multiply(result, diagonal, vector, vector.length);
    int[] first = sums.first;
    int[] second = sums.second;
    for (int pair = 0; pair < sums.pairs; pair++) {
      result[first[pair]] += offDiagonal[pair] * vector[second[pair]];
      result[second[pair]] += offDiagonal[pair] * vector[first[pair]];
    }
  }
}
