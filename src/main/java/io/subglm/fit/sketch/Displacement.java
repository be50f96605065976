package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.RowForms;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.SamplingRule;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * How far a result lies from the anchor of its sums, and what one undrawn row can do to it there.
 * By Cauchy-Schwarz a step δ moves a row by |x'δ| ≤ ‖δ‖ √(x' H⁻¹ x), with ‖δ‖² = δ' H δ. Among many
 * coefficients no row lies along δ, and the bound is loose by a factor of up to √d.
 */
public final class Displacement {
  /**
   * Allows for undrawn rows that lie further along the step than any that was drawn. The largest of
   * n normal alignments grows as √(log n), so this takes 20,000 drawn rows to 5 million. It is a
   * model and no proof; MisleadingTablesTest and ChunkedFitTest try it on hard tables.
   */
  private static final double MARGIN = 1.25;

  private final UndrawnRows undrawn;
  private final BatchDerivatives derivatives;
  private final double[] step;
  private final double length;
  private final List<SampleBatch> byLeverage;
  private final List<SampleBatch> pilot;

  /** {@code byLeverage} has the round's rows if leverage drew them, and is empty otherwise. */
  Displacement(
      UndrawnRows undrawn,
      BatchDerivatives derivatives,
      double[] step,
      List<SampleBatch> byLeverage,
      List<SampleBatch> pilot) {
    this.derivatives = derivatives;
    this.undrawn = undrawn;
    this.step = step.clone();
    for (int j = 0; j < step.length; j++) {
      // No undrawn row has a value in the column of a late level.
      this.step[j] = undrawn.metric.inverse.get(j, j) == 0 ? 0 : step[j];
    }
    length = undrawn.metric.length(this.step);
    this.byLeverage = byLeverage;
    this.pilot = pilot;
  }

  /** See {@link UndrawnRowBound#largestMove}. */
  public double largestMove() {
    return undrawn.bound.largestMove(length());
  }

  /** See {@link UndrawnRowBound#largestInformationChange}. */
  public double largestInformationChange() {
    return undrawn.bound.largestInformationChange(length());
  }

  /** Whether no row can shift the estimate by more, in standard errors at dispersion 1. */
  public boolean shiftsAtMost(double allowed) {
    return isWithin(undrawn.bound::largestShift, allowed);
  }

  /** Whether the sums miss no more of any row's deviance. */
  public boolean changesDevianceAtMost(double allowed) {
    return isWithin(undrawn.bound::largestDevianceError, allowed);
  }

  private boolean isWithin(DoubleUnaryOperator bound, double allowed) {
    return bound.applyAsDouble(length()) <= allowed
        || bound.applyAsDouble(lengthSeenByRows()) <= allowed;
  }

  /** ‖δ‖, which bounds every row's move for certain. */
  double length() {
    return length;
  }

  /**
   * The largest |x'δ| / √(x' H⁻¹ x) among the rows drawn by leverage and the pilot's strata and
   * extremes, with a margin. It is ‖δ‖ where they are too few to speak for the others.
   */
  double lengthSeenByRows() {
    if (byLeverage.stream().mapToInt(SampleBatch::size).sum()
        < SamplingRule.ROWS_PER_COEFFICIENT * step.length) {
      return length();
    }
    return Math.min(length(), MARGIN * Math.max(largestRatio(byLeverage), largestRatio(pilot)));
  }

  private double largestRatio(List<SampleBatch> batches) {
    double largest = 0;
    RowForms ofMetric = new RowForms(undrawn.metric.inverse);
    for (SampleBatch batch : batches) {
      if (derivatives.glm().isJoint()) {
        derivatives.evaluate(batch.rows, undrawn.anchor);
      }
      double[][] moves = derivatives.alongContrasts(derivatives.predictors.moves(batch.rows, step));
      double[][] forms = ofMetric.of(batch.rows, derivatives);
      for (int g = 0; g < moves.length; g++) {
        for (int i = 0; i < batch.size(); i++) {
          if (moves[g][i] != 0) {
            largest = Math.max(largest, Math.abs(moves[g][i]) / Math.sqrt(Math.abs(forms[g][i])));
          }
        }
      }
    }
    return largest;
  }
}
