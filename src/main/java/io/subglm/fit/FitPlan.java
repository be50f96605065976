package io.subglm.fit;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.absorb.CensusStep;
import io.subglm.fit.anchored.AnchoredEstimator;
import io.subglm.fit.anchored.GroupsEstimator;
import io.subglm.fit.cluster.SandwichStep;
import io.subglm.fit.paper.PaperEstimator;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Method;
import io.subglm.fit.round.Estimator;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.ModelShape;
import io.subglm.fit.select.Selection;
import io.subglm.fit.separation.Dropping;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** What is known of a fit before any job runs: its options, and what the table's head shows. */
public final class FitPlan implements Sequel<ModelFrame, FitResult> {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;
  private final Estimator estimator;
  private final StoredRows head;
  private final long estimatedRows;

  private FitPlan(FitOptions options, Estimator estimator, StoredRows head, long estimatedRows) {
    this.estimator = estimator;
    this.options = options;
    this.head = head;
    this.estimatedRows = estimatedRows;
  }

  /**
   * The first step of a fit: the lessons that its formula needs, and then the pilot.
   *
   * @param head the table's first batch, with the frame's columns
   */
  public static Step<FitResult> firstStep(
      FitOptions options, ModelFrame frame, RowBatch head, long estimatedRows) {
    return firstStep(options, estimatorOf(options.method), frame, head, estimatedRows);
  }

  /** The same with an estimator of the caller's choice, which must be of the options' method. */
  public static Step<FitResult> firstStep(
      FitOptions options,
      Estimator estimator,
      ModelFrame frame,
      RowBatch head,
      long estimatedRows) {
    return Selection.firstStep(
        options,
        plain ->
            new FitPlan(plain, estimator, StoredRows.of(head), estimatedRows).begin(frame, head));
  }

  private Step<FitResult> begin(ModelFrame frame, RowBatch first) {
    if (!frame.absorbed().isEmpty()) {
      // Its own rounds leave out separated rows, and end with the read for clustered errors.
      return LessonStep.teach(frame).then(this).next().orElseThrow();
    }
    Outcome<FitResult> fit =
        frame.lesson().isEmpty()
            ? Outcome.goOn(pilot(frame, first, options.maxBadRows))
            : LessonStep.teach(frame).then(this);
    if (options.groups.dropsSeparated) {
      fit = fit.then(new Dropping(this));
    }
    if (options.groups.clusters) {
      fit = fit.then(new SandwichStep.AfterFit());
    }
    return fit.next().orElseThrow();
  }

  public static Estimator estimatorOf(Method method) {
    switch (method) {
      case PAPER:
        return PaperEstimator.published();
      case WEIGHTED:
        return PaperEstimator.weighted();
      default:
        return new AnchoredEstimator();
    }
  }

  /** For the groups of a table that have these rows. */
  public static Estimator estimatorOf(FitOptions options, LongSummaryStatistics groupRows) {
    return options.method == Method.ANCHORED && GroupsEstimator.suits(options, groupRows)
        ? new GroupsEstimator(groupRows.getSum())
        : estimatorOf(options.method);
  }

  private PilotStep pilot(ModelFrame frame, RowBatch first, long maxBadRows) {
    FrameReader reader = FrameReader.discovering(frame, options.glm, new RowTally(maxBadRows));
    FrameBatch usable = reader.read(first);
    Chunks chunks = estimator.pilotChunks(options, estimatedRows);
    int size =
        options.pilotSize != FitOptions.CHOSEN
            ? options.pilotSize
            : estimator.pilotSize(new ModelShape(frame, reader), estimatedRows, chunks);
    return new PilotStep(
        options,
        estimator,
        new PilotPlan(
                frame,
                options.glm,
                options.seed,
                options.maxBadRows,
                size,
                estimator.pilotStrata(),
                usable,
                estimatedRows)
            .on(chunks));
  }

  /** Plans the pilot once the frame has learnt all that it needs. */
  @Override
  public Outcome<FitResult> after(ModelFrame frame) {
    if (!frame.absorbed().isEmpty()) {
      return Outcome.goOn(new CensusStep(options, frame, head));
    }
    RowBatch batch =
        head.batches(frame.columns(), IntStream.range(0, frame.columns().size()).toArray()).get(0);
    // The stored rows have lost their places, so their faults are left for a scan to name.
    return Outcome.goOn(pilot(frame, batch, RowTally.NO_LIMIT));
  }
}
