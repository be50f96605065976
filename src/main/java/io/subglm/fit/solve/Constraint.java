package io.subglm.fit.solve;

import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The hypothesis L β = 0. Further elements of β, the ancillary parameters of a mean, stay as they
 * are.
 */
public final class Constraint implements Penalty {
  private static final long serialVersionUID = 1L;

  private final List<double[]> contrasts;
  private final int coefficients;

  /** {@code contrasts} are the rows of L, and β begins with this many coefficients. */
  public Constraint(List<double[]> contrasts, int coefficients) {
    this.contrasts = contrasts;
    this.coefficients = coefficients;
  }

  @Override
  public boolean holds(int element) {
    return element >= coefficients;
  }

  @Override
  public Optional<double[]> step(Symmetric matrix, Cholesky factor, double[] score, double[] beta) {
    return restricting(factor).map(inverse -> inverse.step(score, beta));
  }

  /** (L β)' (L V L')⁻¹ (L β); NaN where V has too low a rank, as with few clusters. */
  public double waldStatistic(double[] beta, Symmetric covariance) {
    Cholesky factor = Cholesky.of(productsWith(eachRow(covariance::times)));
    double[] values = times(beta);
    return factor.rank() < values.length ? Double.NaN : Vectors.dot(values, factor.solve(values));
  }

  /** Nothing where H curves the wrong way. It costs a solve for each contrast. */
  public Optional<Restricted> restricting(Cholesky factor) {
    return Optional.of(new Restricted(factor))
        .filter(
            inverse -> !factor.isIndefinite() && inverse.multipliers.rank() == contrasts.size());
  }

  /** H⁻¹ among the β that meet the constraint, by Lagrange's multipliers. */
  public final class Restricted {
    private final Cholesky factor;
    private final List<double[]> directions;
    private final Cholesky multipliers;

    private Restricted(Cholesky factor) {
      this.factor = factor;
      directions = eachRow(factor::solve);
      multipliers = Cholesky.of(productsWith(directions));
    }

    /** See {@link Penalty#step}. β need not meet the constraint yet. */
    public double[] step(double[] score, double[] beta) {
      double[] step = factor.solve(score);
      double[] forces = multipliers.solve(times(Vectors.plus(beta, 1, step)));
      for (int k = 0; k < forces.length; k++) {
        Vectors.addTo(step, -forces[k], directions.get(k), step.length);
      }
      return step;
    }
  }

  private List<double[]> eachRow(UnaryOperator<double[]> map) {
    return contrasts.stream().map(map).collect(Collectors.toList());
  }

  private double[] times(double[] vector) {
    return contrasts.stream().mapToDouble(row -> Vectors.dot(row, vector)).toArray();
  }

  private Symmetric productsWith(List<double[]> columns) {
    Symmetric matrix = new Symmetric(columns.size());
    for (int j = 0; j < columns.size(); j++) {
      double[] column = columns.get(j);
      Arrays.setAll(matrix.lowerRow(j), k -> Vectors.dot(contrasts.get(k), column));
    }
    return matrix;
  }
}
