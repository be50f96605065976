package io.subglm.fit;

import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;

/** Job 1: draws the pilot, counts the rows and levels, fits β0, and asks the estimator for more. */
public final class PilotStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;
  private final Estimator estimator;
  private final PilotPlan plan;

  PilotStep(FitOptions options, Estimator estimator, PilotPlan plan) {
    this.options = options;
    this.estimator = estimator;
    this.plan = plan;
  }

  @Override
  public Scan scan() {
    return plan;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(
        PilotSample.class,
        drawn ->
            Outcome.goOn(
                drawn.fallsShort()
                    ? new PilotStep(options, estimator, plan.widened(drawn.rowsUsed()))
                    : estimator.firstRound(Pilot.fit(options, plan.frame(), drawn))));
  }
}
