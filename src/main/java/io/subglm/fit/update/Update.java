package io.subglm.fit.update;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.FitPlan;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Chunking;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.PowerUnits;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.RoundStep;
import io.subglm.sampling.Sample;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.settings.Option;
import io.subglm.settings.Words;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Begins an updatable fit: from stored sketches, or else with the usual surveys and pilot. */
public final class Update implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Where the kept parts are less than this share of the input, they say too little of the rest.
   */
  private static final double LEAST_KEPT = 0.1;

  /** This many of the stored rows set the next scan's probabilities to about 1%. */
  private static final int PLANNING_ROWS = 10_000;

  final FitOptions options;

  /** See {@link Sketches#columns}. */
  final String columns;

  final long estimatedRows;
  final int pilotRows;
  private final StoredRows head;
  private final List<FileStamp> files;
  private final boolean begunAgain;

  /** The end of an updatable fit. */
  public static final class Result {
    public final FitResult fit;
    public final Sketches sketches;

    Result(FitResult fit, Sketches sketches) {
      this.fit = fit;
      this.sketches = sketches;
    }
  }

  /**
   * @param head the table's first batch, with the frame's columns
   * @param files all that the input now has
   */
  public Update(
      FitOptions options,
      RowBatch head,
      long estimatedRows,
      String columns,
      List<FileStamp> files) {
    this(options, columns, estimatedRows, 0, StoredRows.of(head), files, false);
  }

  private Update(
      FitOptions options,
      String columns,
      long estimatedRows,
      int pilotRows,
      StoredRows head,
      List<FileStamp> files,
      boolean begunAgain) {
    this.options = options;
    this.columns = columns;
    this.estimatedRows = estimatedRows;
    this.pilotRows = pilotRows;
    this.head = head;
    this.files = files;
    this.begunAgain = begunAgain;
  }

  /** The first step of a fit that reads every file. */
  public Step<Result> whole(ModelFrame frame) {
    // From chunks a smooth's basis is a guess, which only the scan after it would settle.
    return whole(frame, frame.smooths().isEmpty() || !frame.learnt().smooths().isEmpty(), "");
  }

  Step<Result> whole(ModelFrame frame, boolean mayReadChunks, String reason) {
    FitOptions planned =
        mayReadChunks
            ? options
            : new FitOptions(options.settings.with(Option.CHUNKS, Words.of(Chunking.NEVER)));
    return new BeforeRounds(
        this,
        FitPlan.firstStep(
            options,
            SamplingPlan.of(planned, estimatedRows),
            frame,
            head.firstBatch(frame.columns())),
        reason);
  }

  /**
   * The first step of a fit that reads only what has changed. There is none where too little is
   * left of the earlier table.
   *
   * @param frame knows what the earlier fit has learnt
   */
  public Optional<Step<Result>> from(Sketches earlier, Changes changes, ModelFrame frame) {
    double share = shareOf(FileStamp.bytesOf(Part.filesOf(changes.kept)));
    if (share < LEAST_KEPT) {
      return Optional.empty();
    }
    int stride = 1 + changes.kept.stream().mapToInt(Part::rowsHeld).sum() / PLANNING_ROWS / 2;
    Update update =
        new Update(
            PowerUnits.restored(options, earlier.units),
            columns,
            estimatedRows,
            0,
            head,
            files,
            false);
    return SketchSum.of(update.options, frame, changes.kept, stride)
        .flatMap(
            kept ->
                earlier
                    .estimate
                    .in(kept.problem)
                    .map(
                        anchor -> {
                          Problem problem = kept.problem;
                          Estimate known =
                              kept.fitter(anchor)
                                  .linearised()
                                  .alone(problem)
                                  .cautious(problem.rows);
                          int size =
                              (int)
                                  Math.ceil(
                                      share
                                          * SketchSizes.of(
                                              problem, (long) ((double) problem.rows / share), 0));
                          return new PartsStep(
                              update,
                              1,
                              new Packing(changes.kept, changes.unread, problem.order()),
                              known,
                              kept.sketch().sample(),
                              anchor,
                              size,
                              "");
                        }));
  }

  double shareOf(long bytes) {
    return (double) bytes / (double) Math.max(1, FileStamp.bytesOf(files));
  }

  /** Whether no pilot has given it an anchor. */
  boolean isFromSketches() {
    return pilotRows == 0;
  }

  boolean mayBeginAgain() {
    return !begunAgain;
  }

  /** A whole fit whose pilot reads every row, so that its columns are those of the result. */
  Step<Result> beginAgain(ModelFrame frame) {
    if (begunAgain) {
      throw new InputException(
          "the input has other levels than the pilot saw: it changed during the fit");
    }
    return new Update(options, columns, estimatedRows, 0, head, files, true)
        .whole(
            frame,
            false,
            "reading the whole input, since its levels or columns have changed too much for the sums that were taken");
  }

  /** In place of a fit's first round, around the same anchor. */
  private Step<Result> firstRound(RoundStep usual) {
    Draw draw = usual.round.draw;
    Problem problem = draw.problem;
    UpdateLimits.checkLearnt(problem.design.frame());
    Sample pilot = usual.pilot.sample;
    Estimate known =
        BlockFitter.ofSample(problem, pilot, 1, draw.anchor)
            .linearised()
            .alone(problem)
            .cautious(problem.rows);
    return new PartsStep(
        new Update(
            PowerUnits.restored(options, PowerUnits.of(problem.options)),
            columns,
            estimatedRows,
            pilot.size(),
            head,
            files,
            begunAgain),
        1,
        new Packing(List.of(), files, problem.order()),
        known,
        pilot,
        draw.anchor,
        SketchSizes.of(problem, problem.rows, draw.size),
        "");
  }

  /** A survey, pilot or warm-up of the usual fit. */
  private static final class BeforeRounds implements Step<Result> {
    private static final long serialVersionUID = 1L;

    private final Update update;
    private final Step<FitResult> usual;
    private final String reason;

    BeforeRounds(Update update, Step<FitResult> usual, String reason) {
      this.update = update;
      this.usual = usual;
      this.reason = reason;
    }

    @Override
    public Scan scan() {
      return usual.scan();
    }

    @Override
    public String reason() {
      return reason;
    }

    @Override
    public Gatherer<Outcome<Result>> conclusion() {
      return usual
          .conclusion()
          .map(
              outcome -> {
                Step<FitResult> next = outcome.next().orElseThrow();
                return Outcome.goOn(
                    next instanceof RoundStep
                        ? update.firstRound((RoundStep) next)
                        : new BeforeRounds(update, next, ""));
              });
    }
  }
}
