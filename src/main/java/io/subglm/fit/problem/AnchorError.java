package io.subglm.fit.problem;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.RowForms;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import org.jspecify.annotations.Nullable;

/**
 * How rough an anchor is, and the r that a round around it needs.
 *
 * <p>A row's remainder is about c s δ² / 2, with s its sensitivity and δ ~ N(0, v) the error of its
 * η at the anchor. Drawn by leverage, that gives a squared error, in standard errors, of about κ Σ
 * c s² v² / (r φ). After a pilot v is near d / (r0 c), so the error is (d / r0) √(κ N / (r c)).
 */
public final class AnchorError {
  /** That of an anchor whose equation had no solution. */
  public static final AnchorError UNKNOWN =
      new AnchorError(new double[] {Double.POSITIVE_INFINITY, 0, 0}, 1);

  /**
   * κ: E δ⁴ / 4 is 3/4 of v², and by default leverage draws 0.64 of r. That is 1.17, rounded up.
   */
  private static final double KAPPA = 1.25;

  /**
   * Neighbouring rows are alike, so a fit to chunks may vary this many times as much as to others.
   */
  private static final double DESIGN_EFFECT = 2;

  /**
   * Σ c s² v², Σ c s² v ℓ and Σ c s² ℓ², where v is the anchor's subsampling variance and ℓ = x'
   * H⁻¹ x. If it was fitted to one chunk in m, its whole variance is v + (m − 1) φ ℓ.
   */
  private final double[] moments;

  private final double dispersion;

  AnchorError(double[] moments, double dispersion) {
    this.moments = moments;
    this.dispersion = dispersion;
  }

  /**
   * From the pilot's rows.
   *
   * @param variance the anchor's subsampling covariance
   * @param inverse H⁻¹, or null where the anchor was not fitted to chunks
   */
  public static AnchorError of(
      Problem problem,
      Sample pilot,
      double[] anchor,
      Symmetric variance,
      @Nullable Symmetric inverse,
      double dispersion) {
    double[] moments = new double[3];
    BatchDerivatives derivatives = problem.newDerivatives();
    RowForms ofVariance = new RowForms(variance);
    RowForms ofInverse = inverse == null ? null : new RowForms(inverse);
    for (SampleBatch batch : pilot.batches()) {
      derivatives.evaluate(batch.rows, anchor);
      double[][] variances = ofVariance.of(batch.rows, derivatives);
      double[][] forms =
          ofInverse == null
              ? new double[variances.length][batch.size()]
              : ofInverse.of(batch.rows, derivatives);
      for (int g = 0; g < forms.length; g++) {
        for (int i = 0; i < batch.size(); i++) {
          double sensitivity = derivatives.sensitivities[g][i];
          double weight =
              batch.inverseProbabilities[i] * derivatives.sizes[g][i] * sensitivity * sensitivity;
          moments[0] += weight * variances[g][i] * variances[g][i];
          moments[1] += weight * variances[g][i] * forms[g][i];
          moments[2] += weight * forms[g][i] * forms[g][i];
        }
      }
    }
    return new AnchorError(moments, dispersion);
  }

  /** The r for an error of one standard error, where the anchor was fitted to these chunks. */
  double rows(Chunks fitted) {
    double spread = spreadOf(fitted);
    return rowsFor(
        moments[0] + (fitted.isAll() ? 0 : spread * (2 * moments[1] + spread * moments[2])));
  }

  /** The same if it were the exact fit to them. */
  double rowsAfterExactFit(Chunks chunks) {
    return rowsFor(spreadOf(chunks) * spreadOf(chunks) * moments[2]);
  }

  private double spreadOf(Chunks chunks) {
    return DESIGN_EFFECT * (chunks.multiplicity() - 1) * dispersion;
  }

  private double rowsFor(double sum) {
    return sum == 0 ? 0 : KAPPA * sum / dispersion;
  }
}
