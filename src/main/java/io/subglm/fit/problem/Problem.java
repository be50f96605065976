package io.subglm.fit.problem;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Predictors;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.sampling.Sample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/**
 * What the pilot settles for the rest of a fit: the columns, and the size and scale of the data.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * In standard errors. An anchor this near leaves a cross-validation almost nothing to estimate.
   */
  private static final double ROUGH_TOLERANCE = 2;

  /** Any later round is better spent on the path itself. */
  private static final int ROUGH_ROUNDS = 3;

  public final FitOptions options;
  public final Design design;
  public final Preconditioner preconditioner;
  public final Coefficients coefficients;
  private final int order;

  /** N, which is an estimate where the pilot only skimmed. */
  public final long rows;

  /** A valid mean near the average response, which sets the scale of a typical row. */
  public final double typicalMean;

  /** The elastic net's: the user's, or the one that cross-validation has chosen. Else NaN. */
  public final double lambda;

  public Problem(
      FitOptions options,
      Design design,
      Preconditioner preconditioner,
      long rows,
      double typicalMean) {
    this(options, design, preconditioner, rows, typicalMean, options.selection.lambda);
  }

  private Problem(
      FitOptions options,
      Design design,
      Preconditioner preconditioner,
      long rows,
      double typicalMean,
      double lambda) {
    this.options = options.with(options.glm.withZeroColumns(design.zeroColumns()));
    this.design = design;
    this.preconditioner = preconditioner.under(this.options.glm, design.size());
    coefficients = new Coefficients(design, this.options.glm);
    order = new Predictors(this.options.glm).order(design.size());
    this.rows = rows;
    this.typicalMean = typicalMean;
    this.lambda = lambda;
  }

  public Problem withLambda(double chosen) {
    return new Problem(options, design, preconditioner, rows, typicalMean, chosen);
  }

  /** The same with the N that a scan has counted. */
  public Problem withRows(long counted) {
    return new Problem(options, design, preconditioner, counted, typicalMean, lambda);
  }

  public boolean hasLambda() {
    return !Double.isNaN(lambda);
  }

  /** Whether λ is yet to be chosen, so that a rough fit will do. */
  public boolean awaitsLambda() {
    return options.selection.crossValidates && !hasLambda();
  }

  /** Whether further fits are to use the last round's sketch. */
  public boolean keepsSketch() {
    return awaitsLambda() || (options.selection.anova && !testsByWald());
  }

  /**
   * Whether terms are tested by their coefficients' covariance, since no likelihood ratio would be
   * χ².
   */
  public boolean testsByWald() {
    return options.reportsSandwich() || design.frame().isSmoothed();
  }

  /** In standard errors. */
  public double tolerance() {
    return Math.max(options.tolerance, awaitsLambda() ? ROUGH_TOLERANCE : 0);
  }

  public int maxRounds() {
    return awaitsLambda()
        ? Math.max(1, Math.min(ROUGH_ROUNDS, options.maxRounds - 1))
        : options.maxRounds;
  }

  public BatchDerivatives newDerivatives() {
    return new BatchDerivatives(options.glm, typicalMean);
  }

  /** The deviance of a sample alone. */
  public Sketch sketchOf(Sample sample) {
    return Sketch.of(options.glm, typicalMean, sample, order());
  }

  /** The same under the null model. */
  public Sketch nullSketchOf(Sample sample) {
    Sample rows = sample.nullModel(hasIntercept());
    boolean alike = options.glm.family().hasClasses() && design.frame().offsetCount() == 0;
    return Sketch.of(
        options.glm.ofNullModel(),
        typicalMean,
        alike ? rows.byClass(design.classes().size()) : rows,
        nullOrder());
  }

  /** The length of β: the coefficients, and then the likelihood's ancillary parameters. */
  public int order() {
    return order;
  }

  /**
   * The elements of β that a smaller model fits anew. As in R's drop1 and glm.nb, the ancillary
   * parameters of a mean stay as they are.
   */
  public int refitted() {
    return options.glm.isJoint() ? order : coefficients.size();
  }

  /** The same for the null model. */
  public int nullOrder() {
    return new Predictors(options.glm.ofNullModel()).order(hasIntercept() ? 1 : 0);
  }

  public double[] ancillaryOf(double[] beta) {
    return Arrays.copyOfRange(beta, coefficients.size(), order);
  }

  /** The matrices that the result needs beside the curvature. */
  public Set<Part> parts() {
    Set<Part> parts = EnumSet.of(Part.INFORMATION);
    if (options.robust) {
      parts.add(Part.MEAT);
    }
    if (options.isPenalised()) {
      parts.add(Part.MOMENTS);
    }
    return parts;
  }

  /** The matrix whose inverse gives the errors. */
  public Part partOfErrors() {
    return options.glm.isJoint() ? Part.CURVATURE : Part.INFORMATION;
  }

  public boolean hasIntercept() {
    return design.frame().hasIntercept();
  }
}
