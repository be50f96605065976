package io.subglm.estimate;

import io.subglm.estimate.BlockFit.Status;
import io.subglm.estimate.Sums.Part;
import io.subglm.family.Family;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import org.jspecify.annotations.Nullable;

/** The combined coefficients with both kinds of error. Public methods give R's columns. */
public final class Estimate {
  final Problem problem;
  final Aggregate aggregate;
  final Sums totals;
  final Identification identification;
  final long rows;

  /** In the working columns. */
  final double[] beta;

  final Symmetric workingSubsampling;

  private @Nullable Symmetric fullData;
  private @Nullable Symmetric subsampling;
  private @Nullable Identification pilot;

  Estimate(Problem problem, Aggregate aggregate, long rows) {
    this.problem = problem;
    this.aggregate = aggregate;
    this.rows = rows;
    totals = aggregate.totals();
    identification = problem.identify(totals);
    Cholesky jacobian = aggregate.jacobian(identification);
    boolean unsolved = aggregate.has(Status.DAMPED) || aggregate.has(Status.UNSOLVED);
    beta =
        unsolved && problem.options.isAnchored()
            ? aggregate.average()
            : aggregate.combined(jacobian);
    workingSubsampling = aggregate.subsamplingCovariance(jacobian);
  }

  /** Where every block only stepped from the pilot's fit, that fit's separation still stands. */
  void inheritSeparation(Identification ofPilot) {
    pilot = ofPilot;
  }

  /** Zero where aliased, and meaningless where separated. */
  public double[] coefficients() {
    return identification.toReported(beta);
  }

  /** The coefficients for the rows of a {@link Sample}. */
  public double[] workingCoefficients() {
    return beta.clone();
  }

  public boolean isAliased(int coefficient) {
    return identification.isAliased(coefficient);
  }

  public boolean isSeparated(int coefficient) {
    return identification.isSeparated(coefficient)
        || (pilot != null && pilot.isSeparated(coefficient));
  }

  public long residualDegreesOfFreedom() {
    return rows - identification.rank();
  }

  /** As in R's summary.glm; NaN where no degree of freedom is left. */
  public double dispersion() {
    if (!problem.options.glm.family().estimatesDispersion()) {
      return 1;
    }
    return residualDegreesOfFreedom() > 0
        ? Math.max(0, totals.pearson) / residualDegreesOfFreedom()
        : Double.NaN;
  }

  public double deviance() {
    return nonNegative(totals.deviance);
  }

  /** NaN where the null model has no valid mean. */
  public double nullDeviance() {
    return nonNegative(aggregate.nullDeviance());
  }

  private double nonNegative(double deviance) {
    return problem.options.glm.family() == Family.MEAN_ONLY ? deviance : Math.max(0, deviance);
  }

  /** The covariance that a fit to all rows would report: φ I⁻¹, or I⁻¹ (Σ u² x x') I⁻¹. */
  public Symmetric fullDataCovariance() {
    if (fullData == null) {
      Symmetric bread = identification.inverseInformation();
      fullData =
          (problem.options.robust
                  ? bread.sandwich(totals.get(Part.MEAT))
                  : bread.scaled(dispersion()))
              .transformed(identification::toReported);
    }
    return fullData;
  }

  /** The covariance of the distance from the fit to all rows. */
  public Symmetric subsamplingCovariance() {
    if (subsampling == null) {
      subsampling = workingSubsampling.transformed(identification::toReported);
    }
    return subsampling;
  }
}
