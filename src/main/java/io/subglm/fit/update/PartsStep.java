package io.subglm.fit.update;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.LevelCautions;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.anchored.AnchoredPart;
import io.subglm.fit.inference.Anchor;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.PowerUnits;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.Profiles;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.round.Combination;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.Round;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.StoredSums;
import io.subglm.linalg.LinearMap;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.Guard;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.settings.Option;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.step.TwoCores;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * One round of an updatable fit. It scans the parts that have no sketch, minimises the sum of all
 * sketches, and asks the stopping rule. Where that objects, some parts are read again.
 */
final class PartsStep implements Step<Update.Result> {
  private static final long serialVersionUID = 1L;

  /**
   * Under separation, or between two minima, no further round settles the fit; the second only
   * confirms that.
   */
  private static final int MAX_SEPARATED_ROUNDS = 2;

  /**
   * After these rounds every part is read, as in a plain fit, since choosing has not been enough.
   */
  private static final int CHOOSING_ROUNDS = 2;

  private final Update update;
  private final ModelFrame frame;
  private final int number;
  private final List<Part> kept;
  private final List<List<FileStamp>> groups;
  private final Reading reading;
  private final PartScan scan;
  private final String reason;

  /**
   * @param known what the sample and the information are like, in the rows that it is fitted to
   * @param size the rows to draw from as many
   */
  PartsStep(
      Update update,
      int number,
      Packing packing,
      Estimate known,
      Sample sample,
      Anchor anchor,
      int size,
      String reason) {
    this.update = update;
    this.number = number;
    this.reason = reason;
    Problem problem = known.problem;
    frame = problem.design.frame();
    kept = packing.kept;
    groups = packing.groups;
    Metric metric = known.metric(sample);
    reading =
        new Reading(
            new Point(problem, anchor),
            LinearMap.of(problem.order(), new PlainColumns(problem)::toPlainRow),
            new PackedSums(new StoredSums(metric)),
            (double) size / problem.order());
    Draw draw = new Draw(known, number, size, 1, rule(problem, metric, sample, anchor, size));
    long rowsToRead =
        (long) (update.shareOf(packing.bytesToRead()) * (double) update.estimatedRows);
    scan =
        new PartScan(
            draw.restated(forScan(problem, sample, rowsToRead), anchor),
            groups,
            SketchSizes.mostHeld(problem));
  }

  /** A later penalty needs the columns' moments, which a scan sums where there is a ridge. */
  private static Problem forScan(Problem problem, Sample sample, long rows) {
    FitOptions options = problem.options;
    if (!options.isPenalised()
        && !options.glm.estimatesPower()
        && !problem.design.frame().isSmoothed()) {
      options =
          Profiles.settle(
              new FitOptions(options.settings.with(Option.RIDGE, 1)),
              problem.design,
              sample,
              problem.typicalMean);
    }
    return new Problem(
        options,
        new Design(problem.design.frame(), problem.design.levels(), rows),
        problem.preconditioner,
        problem.rows,
        problem.typicalMean);
  }

  /**
   * Drift moves a row as a fit to other rows does; see {@link ImportanceMeasure#favouringDistance}.
   */
  private static SamplingRule rule(
      Problem problem, Metric metric, Sample sample, Anchor anchor, int size) {
    FitOptions options = problem.options;
    ImportanceMeasure measure =
        new ImportanceMeasure(Criterion.LEVERAGE, metric.inverse, problem.preconditioner, true);
    SamplingRule rule =
        new SamplingRule(
            options.glm.isLinear() ? measure : measure.favouringDistance(),
            options.robust ? List.of(Guard.values()) : List.of(Guard.DISTANCE, Guard.MISFIT),
            size,
            problem.rows,
            options.shrinkage);
    if (!rule.keepsAll()) {
      rule.calibrate(
          sample,
          problem.newDerivatives(),
          anchor.beta,
          Cap.NONE,
          SamplingRule.Allocation.FILLED_UP);
    }
    return rule;
  }

  @Override
  public Scan scan() {
    return scan;
  }

  @Override
  public String reason() {
    return reason;
  }

  /** No task runs where no file is to be read. */
  @Override
  public Gatherer<Outcome<Update.Result>> conclusion() {
    Gatherer<Outcome<Update.Result>> gatherer =
        Gatherer.merging(PartScan.Found.class, this::conclude);
    gatherer.accept(scan.nothing());
    return gatherer;
  }

  private Outcome<Update.Result> conclude(PartScan.Found found) {
    List<Part> parts = new ArrayList<>(kept);
    for (int group = 0; group < groups.size(); group++) {
      PartSums sums = found.byPart.remove(group);
      parts.add(
          new Part(
              groups.get(group), List.of((sums == null ? scan.empty() : sums).toPiece(reading))));
    }
    parts.sort(Comparator.comparing(part -> part.files.isEmpty() ? "" : part.files.get(0).name));
    if (parts.stream().allMatch(part -> part.rowsUsed() == 0)) {
      RowTally tally = new RowTally(update.options.maxBadRows);
      parts.forEach(part -> part.pieces.forEach(piece -> tally.combine(piece.tally())));
      throw Pilot.noRows(tally);
    }
    Optional<SketchSum> sum = SketchSum.of(update.options, frame, parts, 1);
    Optional<Anchor> start = sum.flatMap(all -> reading.anchor.in(all.problem));
    if (start.isEmpty() || (update.mayBeginAgain() && sum.get().hasCancelled(start.get()))) {
      return Outcome.goOn(update.beginAgain(frame));
    }
    LevelCautions.checkReferences(sum.get().problem.design);
    BlockFit fit = sum.get().fit(start.get());
    boolean lost = fit.status == BlockFit.Status.DAMPED || fit.status == BlockFit.Status.UNSOLVED;
    if (lost && update.isFromSketches() && number < update.options.maxRounds) {
      return Outcome.goOn(
          update.whole(
              frame,
              true,
              "reading the whole input, since the estimate has moved too far for the sketches to locate it"));
    }
    return judge(sum.get(), fit, parts);
  }

  private Outcome<Update.Result> judge(SketchSum sum, BlockFit fit, List<Part> parts) {
    Problem problem = sum.problem;
    Estimate estimate = fit.alone(problem).cautious(problem.rows);
    Sample sample = sum.sketch().sample();
    int size = SketchSizes.of(problem, problem.rows, 0);
    // After a whole scan, the anchor is as rough for one part as for any other.
    boolean chooses = number <= CHOOSING_ROUNDS && !kept.isEmpty();
    Map.Entry<Review, Sample> found =
        TwoCores.join(
            () -> new Review(sum, estimate, parts, chooses, size),
            () -> sample.thinned(SampleLimits.PLOTTED_ROWS),
            Map::entry);
    Review review = found.getKey();
    boolean hopeless =
        number >= MAX_SEPARATED_ROUNDS
            && (fit.status == BlockFit.Status.RIVALLED
                || (fit.status == BlockFit.Status.UNSOLVED
                    && estimate.identification.hasSeparation()));
    boolean roundsLeft = number < problem.maxRounds();
    if (!review.again.isEmpty() && roundsLeft && !hopeless) {
      List<Part> others = new ArrayList<>(parts);
      others.removeAll(review.again);
      Packing packing = new Packing(others, Part.filesOf(review.again), problem.order());
      String reason =
          String.format(
              Locale.ROOT,
              "reading %,d of %,d parts again, since %s",
              parts.size() - packing.kept.size(),
              parts.size(),
              review.reason());
      return Outcome.goOn(
          new PartsStep(
              update, number + 1, packing, estimate, sample, estimate.asAnchor(), size, reason));
    }
    Round round =
        AnchoredPart.roundOf(new Draw(estimate, number, size, 1, SamplingRule.keepingNone()));
    String advice = roundsLeft ? "." : ". Raise --max-rounds or --sample-size.";
    FitResult result =
        new Combination(round, fit, sum.totals, found.getValue(), update.pilotRows, sum.oneSided)
            .result(
                FitResult.Kind.SKETCH,
                estimate,
                null,
                review.objection.map(reason -> reason + advice));
    return Outcome.done(
        new Update.Result(
            result,
            new Sketches(
                Double.NaN,
                update.columns,
                new Point(problem, estimate.asAnchor()),
                PowerUnits.of(problem.options),
                parts)));
  }
}
