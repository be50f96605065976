package io.subglm.fit;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.SmoothSurvey;
import io.subglm.error.InputException;
import io.subglm.fit.absorb.CensusStep;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.pilot.FoundLevels;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import java.util.Optional;

/** Job 1: draws the pilot, counts the rows and levels, fits β0, and asks the estimator for more. */
public final class PilotStep implements Step<FitResult>, Pilot.Redraw {
  private static final long serialVersionUID = 1L;

  /** Chunks with fewer usable rows say too little of the table, so the pilot reads all of it. */
  private static final int LEAST_ROWS_IN_CHUNKS = 200;

  private final FitOptions options;
  private final SamplingPlan sampling;
  private final PilotPlan plan;
  private final StoredRows head;

  PilotStep(FitOptions options, SamplingPlan sampling, PilotPlan plan, StoredRows head) {
    this.head = head;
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
    } else if (drawn.rowsUsed() < LEAST_ROWS_IN_CHUNKS || drawn.hasRareClass()) {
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
    if (drawn.fallsShort()) {
      return with(plan.widened(drawn.rowsUsed()));
    } else if (drawn.uniformSize() == 0) {
      throw Pilot.noRows(drawn.tally());
    }
    FoundLevels found = drawn.found();
    boolean sure = plan.chunks().isAll();
    Surveyed waiting = new Surveyed(drawn);
    if (found.eliminating().isPresent()) {
      // Chunks cannot show which of several factors is the largest.
      return sure || plan.frame().random().size() == 1 ? knowing(found) : waiting.wholeSurvey();
    }
    return (sure ? Optional.of(found.settledFrame()) : found.guessedFrame(drawn.tally()))
        .map(frame -> fitted(drawn, frame))
        .orElseGet(
            () ->
                found
                    .survey(drawn.tally())
                    .flatMap(
                        survey -> Outcome.goOn(new SmoothSurveyStep(survey)).then(waiting).next())
                    .orElseGet(waiting::wholeSurvey));
  }

  private Step<FitResult> fitted(PilotSample drawn, ModelFrame frame) {
    return FitPlan.firstRound(Pilot.fit(options, sampling, plan, frame, drawn, this));
  }

  /** The pilot's rows wait for the survey, which changes their columns and not their values. */
  private final class Surveyed implements Pilot.Redraw, Sequel<SmoothSurvey, FitResult> {
    private static final long serialVersionUID = 1L;

    private final PilotSample drawn;

    Surveyed(PilotSample drawn) {
      this.drawn = drawn;
    }

    Step<FitResult> wholeSurvey() {
      return new LevelSurveyStep(plan.frame(), options.glm, this);
    }

    @Override
    public Outcome<FitResult> after(SmoothSurvey survey) {
      drawn.found().add(survey);
      try {
        return Outcome.goOn(
            drawn
                .found()
                .guessedFrame(drawn.tally())
                .map(frame -> fitted(drawn, frame))
                .orElseGet(this::wholeSurvey));
      } catch (InputException e) {
        // The fault may lie in a row that is not usable, or in a level that the chunks lack.
        return Outcome.goOn(wholeSurvey());
      }
    }

    @Override
    public Step<FitResult> knowing(FoundLevels found) {
      if (found.eliminating().isPresent()) {
        return PilotStep.this.knowing(found);
      }
      FoundLevels settled = found.settled();
      drawn.found().combine(settled);
      return with(plan.knowing(settled)).fitted(drawn, settled.settledFrame());
    }
  }

  @Override
  public Step<FitResult> knowing(FoundLevels found) {
    return found
        .eliminating()
        .<Step<FitResult>>map(frame -> new CensusStep(options, frame, head))
        .orElseGet(() -> with(plan.knowing(found)));
  }

  private PilotStep with(PilotPlan other) {
    return new PilotStep(options, sampling, other, head);
  }
}
