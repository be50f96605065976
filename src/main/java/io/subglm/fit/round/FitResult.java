package io.subglm.fit.round;

import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.Refits;
import io.subglm.fit.problem.Problem;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.List;

/** The end of a fit, converged or not. Immutable. */
public final class FitResult implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What the estimate rests on. */
  public enum Kind {
    /**
     * The paper's methods: a sample alone, whose aliasing and separation need not be the table's.
     */
    SAMPLE,

    /** Sums over all rows, with a sample for the remainder. */
    SKETCH,

    /** Every row, held in memory. */
    WHOLE_TABLE,

    /** Newton steps on all rows, with absorbed effects. Nothing is drawn. */
    ABSORBED
  }

  public final LastRound last;
  public final Problem problem;
  public final Estimate estimate;
  public final RowTally tally;

  /** Of all rows, as R's logLik; NaN where the family has none. */
  public final double logLikelihood;

  public final Diagnosis diagnosis;
  public final Refits refits;
  public final KeyedFindings keyed;

  public FitResult(LastRound last, Estimate estimate, Diagnosis diagnosis) {
    this(last, estimate, diagnosis, Refits.NONE, KeyedFindings.NONE);
  }

  private FitResult(
      LastRound last, Estimate estimate, Diagnosis diagnosis, Refits refits, KeyedFindings keyed) {
    this.last = last;
    this.estimate = estimate;
    this.diagnosis = diagnosis;
    this.refits = refits;
    this.keyed = keyed;
    problem = estimate.problem;
    tally = last.scan.tally;
    logLikelihood =
        last.scan.likelihood.logLikelihood(
            problem.options.glm.estimatesPower()
                ? estimate.totals.deviance
                : Math.max(0, estimate.totals.deviance));
  }

  public FitResult with(Estimate other) {
    return new FitResult(last, other, diagnosis, refits, keyed);
  }

  public FitResult with(Diagnosis other) {
    return new FitResult(last, estimate, other, refits, keyed);
  }

  public FitResult with(KeyedFindings other) {
    return new FitResult(last, estimate, diagnosis, refits, other);
  }

  /** The result once the further fits are done. It keeps no more rows than the plots need. */
  public FitResult with(Refits done) {
    return new FitResult(last.withoutSketch(), estimate, diagnosis, done, keyed);
  }

  public FitResult warning(List<String> cautions) {
    return with(diagnosis.warning(cautions));
  }

  /** The fit's own rounds, and those of the further fits. */
  public int rounds() {
    return last.number + refits.rounds;
  }

  /** The parameters that an information criterion counts: coefficients, and a dispersion or θ. */
  public double parameters() {
    return estimate.edf()
        + estimate.ancillary().length
        + (problem.options.glm.family().distribution().isDensity() ? 1 : 0);
  }
}
