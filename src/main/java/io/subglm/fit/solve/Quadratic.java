package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Optional;
import java.util.Set;

/**
 * The penalty (β − b)' P (β − b), on top of another. A ridge has b = 0, and a damping the anchor.
 */
public final class Quadratic implements Penalty {
  private static final long serialVersionUID = 1L;

  private final Symmetric matrix;
  private final double[] centre;
  private final Penalty rest;

  public Quadratic(Symmetric matrix, double[] centre, Penalty rest) {
    this.matrix = matrix;
    this.centre = centre;
    this.rest = rest;
  }

  @Override
  public double valueAt(double[] beta) {
    return matrix.quadratic(Vectors.minus(beta, centre)) + rest.valueAt(beta);
  }

  @Override
  public Sums addedTo(Sums sums, double[] beta) {
    return rest.addedTo(sums, beta).plusQuadratic(matrix, Vectors.minus(beta, centre));
  }

  @Override
  public Penalty tunedAt(Sums sums, double[] beta) {
    return new Quadratic(matrix, centre, rest.tunedAt(sums, beta));
  }

  @Override
  public Optional<SmoothingChoice> smoothing() {
    return rest.smoothing();
  }

  @Override
  public Optional<Inequalities> inequalities() {
    return rest.inequalities();
  }

  @Override
  public Set<Sums.Part> needs() {
    return rest.needs();
  }

  @Override
  public boolean holds(int element) {
    return rest.holds(element);
  }

  @Override
  public Optional<double[]> step(
      Symmetric curvature, Cholesky factor, double[] score, double[] beta) {
    return rest.step(curvature, factor, score, beta);
  }
}
