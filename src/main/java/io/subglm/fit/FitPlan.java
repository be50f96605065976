package io.subglm.fit;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.absorb.CensusStep;
import io.subglm.fit.anchored.AnchoredStep;
import io.subglm.fit.cluster.SandwichStep;
import io.subglm.fit.paper.PaperEstimator;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Method;
import io.subglm.fit.problem.ModelShape;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.select.CrossValidation;
import io.subglm.fit.select.TermTests;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;

/**
 * What is known of a fit before any job runs: its options, its sampling plan, and the table's head.
 */
public final class FitPlan implements Sequel<ModelFrame, FitResult> {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;
  private final SamplingPlan sampling;
  private final StoredRows head;

  private FitPlan(FitOptions options, SamplingPlan sampling, StoredRows head) {
    this.options = options;
    this.sampling = sampling;
    this.head = head;
  }

  /**
   * The first step of a fit: the surveys that its formula needs, and then the pilot.
   *
   * @param head the table's first batch, with the frame's columns
   */
  public static Step<FitResult> firstStep(
      FitOptions options, ModelFrame frame, RowBatch head, long estimatedRows) {
    return firstStep(options, SamplingPlan.of(options, estimatedRows), frame, head);
  }

  /** The same with a plan of the caller's choice. */
  public static Step<FitResult> firstStep(
      FitOptions options, SamplingPlan sampling, ModelFrame frame, RowBatch head) {
    options.checkFor(frame);
    Outcome<FitResult> fit = new FitPlan(options, sampling, StoredRows.of(head)).begin(frame, head);
    if (options.selection.anova) {
      fit = fit.then(new TermTests.AfterFit());
    } else if (options.selection.crossValidates) {
      fit = fit.then(new CrossValidation.AfterFit());
    }
    return fit.next().orElseThrow();
  }

  private Outcome<FitResult> begin(ModelFrame frame, RowBatch first) {
    if (!frame.absorbed().isEmpty()) {
      // Its own rounds leave out separated rows, and end with the read for clustered errors.
      return ColumnSurveyStep.of(frame).then(this);
    }
    Outcome<FitResult> fit =
        frame.survey().isEmpty()
            ? Outcome.goOn(pilot(frame, first, options.maxBadRows))
            : ColumnSurveyStep.of(frame).then(this);
    if (options.keyed.dropsSeparated) {
      fit = fit.then(new Dropping(this));
    }
    return options.reportsClusteredErrors() ? fit.then(new SandwichStep.AfterFit()) : fit;
  }

  /** Plans the pilot once the frame has learnt all that it needs. */
  @Override
  public Outcome<FitResult> after(ModelFrame frame) {
    if (!frame.absorbed().isEmpty()) {
      return Outcome.goOn(new CensusStep(options, frame, head));
    }
    // The stored rows have lost their places, so their faults are left for a scan to name.
    return Outcome.goOn(pilot(frame, head.firstBatch(frame.columns()), RowTally.NO_LIMIT));
  }

  private PilotStep pilot(ModelFrame frame, RowBatch first, long maxBadRows) {
    FrameReader reader = FrameReader.discovering(frame, options.glm, new RowTally(maxBadRows));
    FrameBatch usable = reader.read(first);
    PilotPlan scan =
        new PilotPlan(
            frame,
            options.glm,
            options.seed,
            options.maxBadRows,
            sampling.pilotSize(new ModelShape(frame, reader)),
            sampling.pilotStrata(),
            usable,
            sampling.estimatedRows);
    return new PilotStep(options, sampling, scan.on(sampling.pilotChunks), head);
  }

  /** Hands a pilot over to the method's estimator. */
  static Step<FitResult> firstRound(Pilot pilot) {
    Method method = pilot.problem.options.method;
    return method == Method.ANCHORED
        ? AnchoredStep.afterPilot(pilot)
        : PaperEstimator.afterPilot(pilot, method == Method.WEIGHTED);
  }
}
