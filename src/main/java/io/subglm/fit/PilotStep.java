package io.subglm.fit;

import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.pilot.LateRows;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;

/** Job 1: draws the pilot, counts the rows and levels, fits β0, and asks the estimator for more. */
public final class PilotStep implements Step<FitResult>, Pilot.Redraw {
  private static final long serialVersionUID = 1L;

  /** Chunks with fewer usable rows say too little of the table, so the pilot reads all of it. */
  private static final int LEAST_ROWS_IN_CHUNKS = 200;

  private final FitOptions options;
  private final SamplingPlan sampling;
  private final PilotPlan plan;

  PilotStep(FitOptions options, SamplingPlan sampling, PilotPlan plan) {
    this.options = options;
    this.sampling = sampling;
    this.plan = plan;
  }

  @Override
  public Scan scan() {
    return plan;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(PilotSample.class, drawn -> Outcome.goOn(after(drawn)));
  }

  private Step<FitResult> after(PilotSample drawn) {
    if (plan.chunks().isAll()) {
      return fitted(drawn);
    } else if (drawn.rowsUsed() < LEAST_ROWS_IN_CHUNKS) {
      return with(plan.onWholeTable());
    }
    try {
      return fitted(drawn);
    } catch (InputException e) {
      // What the chunks lack, such as the level that relevel() names, the table may have.
      return with(plan.onWholeTable());
    }
  }

  private Step<FitResult> fitted(PilotSample drawn) {
    return drawn.fallsShort()
        ? with(plan.widened(drawn.rowsUsed()))
        : FitPlan.firstRound(Pilot.fit(options, sampling, plan, drawn, this));
  }

  @Override
  public Step<FitResult> knowing(LateRows late) {
    return with(plan.knowing(late));
  }

  private PilotStep with(PilotPlan other) {
    return new PilotStep(options, sampling, other);
  }
}
