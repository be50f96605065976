package io.subglm.estimate;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.estimate.Sums.Part;
import io.subglm.sampling.BatchDerivatives;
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
  public final Preconditioner basis;

  /** N, which is an estimate where the pilot only skimmed. */
  public final long rows;

  final double typicalMean;

  Problem(FitOptions options, Design design, Preconditioner basis, long rows, double typicalMean) {
    this.options = options;
    this.design = design;
    this.basis = basis;
    this.rows = rows;
    this.typicalMean = typicalMean;
  }

  public BatchDerivatives newTerms() {
    return new BatchDerivatives(options.glm, typicalMean);
  }

  /** The matrices that the result needs beside the curvature. */
  Set<Part> parts() {
    Set<Part> parts = EnumSet.of(Part.INFORMATION);
    if (options.robust) {
      parts.add(Part.MEAT);
    }
    if (options.ridge > 0) {
      parts.add(Part.MOMENTS);
    }
    return parts;
  }

  boolean hasIntercept() {
    return design.frame().hasIntercept();
  }

  Identification identify(Sums sums) {
    return new Identification(sums, basis, options.ridge > 0);
  }
}
