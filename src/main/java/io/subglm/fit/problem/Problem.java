package io.subglm.fit.problem;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.accumulate.Sums.Part;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;

/**
 * What the pilot settles for the rest of a fit: the columns, and the size and scale of the data.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1L;

  public final FitOptions options;
  public final Design design;
  public final Preconditioner preconditioner;

  /** N, which is an estimate where the pilot only skimmed. */
  public final long rows;

  /** A valid mean near the average response, which sets the scale of a typical row. */
  public final double typicalMean;

  public Problem(
      FitOptions options,
      Design design,
      Preconditioner preconditioner,
      long rows,
      double typicalMean) {
    this.options = options;
    this.design = design;
    this.preconditioner = preconditioner;
    this.rows = rows;
    this.typicalMean = typicalMean;
  }

  /** The same columns and rows under other options. */
  public Problem with(FitOptions other) {
    return new Problem(other, design, preconditioner, rows, typicalMean);
  }

  public BatchDerivatives newDerivatives() {
    return new BatchDerivatives(options.glm, typicalMean);
  }

  /** The length of β: the coefficients, and then α = 1/θ where that is estimated. */
  public int order() {
    return design.size() + (options.glm.estimatesTheta() ? 1 : 0);
  }

  /** The same for the null model. */
  public int nullOrder() {
    return order() - design.size() + (hasIntercept() ? 1 : 0);
  }

  /** The matrices that the result needs beside the curvature. */
  public Set<Part> parts() {
    Set<Part> parts = EnumSet.of(Part.INFORMATION);
    if (options.robust) {
      parts.add(Part.MEAT);
    }
    if (options.ridge > 0) {
      parts.add(Part.MOMENTS);
    }
    return parts;
  }

  public boolean hasIntercept() {
    return design.frame().hasIntercept();
  }
}
