package io.subglm.fit.solve;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The weighted standard deviations s of the design's columns, in which a penalty measures their
 * coefficients. A constant column has none and is free, as is an ancillary parameter.
 */
public final class ColumnScales implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A variance below this share of the mean square is rounding: 450 units in the last place. */
  static final double CONSTANT = 1e-13;

  /** The light ridge, in typical rows. For a balanced logit it is the --ridge 1 of the warnings. */
  private static final double LIGHT_RIDGE = 4;

  /** Σ w. */
  final double weight;

  /** With the divisor Σ w. */
  final double[] deviations;

  ColumnScales(double weight, double[] variances) {
    this.weight = weight;
    deviations = Arrays.stream(variances).map(Math::sqrt).toArray();
  }

  /** From the MOMENTS of some sums in the working columns. Without those, no column has a scale. */
  public static ColumnScales of(Sums sums, Preconditioner preconditioner) {
    double[] variances = new double[sums.score.length];
    if (sums.weight > 0 && sums.has(Part.MOMENTS)) {
      Symmetric moments = sums.get(Part.MOMENTS);
      Symmetric centred = moments.copy();
      for (int j = 0; j < variances.length; j++) {
        Vectors.addTo(
            centred.lowerRow(j), -sums.firstMoments[j] / sums.weight, sums.firstMoments, j + 1);
      }
      Symmetric covariance = centred.transformed(preconditioner::toDesignRow);
      Arrays.setAll(
          variances,
          j ->
              covariance.get(j, j) > CONSTANT * moments.get(j, j)
                  ? covariance.get(j, j) / sums.weight
                  : 0);
    }
    return new ColumnScales(sums.weight, variances);
  }

  public boolean isConstant(int column) {
    return deviations[column] == 0;
  }

  /** The problem's penalty for these rows, which are this share of the table. */
  public Penalty penalty(Problem problem, double share) {
    return penalty(problem, share, 1);
  }

  /**
   * The same for sums that only estimate the table's, from one row in {@code multiplicity}.
   * Smoothing is then as strong as so few rows need: it would else take their noise for the shape
   * of a curve.
   */
  public Penalty penalty(Problem problem, double share, double multiplicity) {
    double ridge = share * problem.options.ridge;
    if (problem.hasLambda()) {
      return new ElasticNet(problem, problem.lambda, ridge, this);
    } else if (problem.awaitsLambda()) {
      // It keeps the fit finite where the plain one is separated, and is as light in any units.
      ridge +=
          LIGHT_RIDGE
              * problem.newDerivatives().typicalInformation()
              * weight
              / (double) problem.rows;
    }
    List<double[]> rows = problem.options.monotone.rowsOf(problem.design, problem.order());
    rows.replaceAll(problem.preconditioner::fromDesignRow);
    Penalty rest = rows.isEmpty() ? Penalty.NONE : new Inequalities(rows);
    if (problem.design.frame().isSmoothed()) {
      return new Smoothing(
          problem.withRows(Math.round((double) problem.rows / multiplicity)),
          share * multiplicity,
          rest);
    }
    return ridge == 0 ? rest : ridge(ridge, problem.preconditioner, rest);
  }

  /** λ Σ (s β)². */
  private Penalty ridge(double lambda, Preconditioner preconditioner, Penalty rest) {
    double[] diagonal = Arrays.stream(deviations).map(s -> lambda * s * s).toArray();
    return new Quadratic(
        Symmetric.diagonal(diagonal).transformed(preconditioner::fromDesignRow),
        new double[diagonal.length],
        rest);
  }
}
