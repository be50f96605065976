package io.subglm.fit.select;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.error.InputException;
import io.subglm.fit.anchored.AnchoredStep;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.Refits;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Warnings;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.ColumnScales;
import io.subglm.fit.solve.ElasticNet;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.Solver;
import io.subglm.linalg.Cholesky;
import io.subglm.sampling.Draws;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses λ by K-fold cross-validation, usually in one scan. It follows a rough fit under a light
 * ridge, which settles the columns and draws the sample. The scan then takes each fold's sums at a
 * few anchors along the path, and every fit to K − 1 folds follows from their sketches.
 */
public final class CrossValidation implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /**
   * Anchors are planned for this share of a guessed standard error, which ten folds seldom fall
   * below.
   */
  private static final double MARGIN = 0.6;

  /**
   * Each λ costs a pass over the sample, and each anchor one over the table. This balances them.
   */
  private static final int PATH_ROWS = 40_000;

  private static final int MAX_ANCHORS = 12;

  /**
   * The last Newton step of the chosen fit, as a share of the tolerance. It leaves about its
   * square.
   */
  private static final double LAST_STEP = 0.02;

  private final FitResult rough;
  private final Problem problem;
  private final ElasticNet net;
  private final Folds folds;
  private final PathAnchors anchors;
  private int scans;

  /** A guess at the standard error of the cross-validated deviance, as a total over the rows. */
  private final double noise;

  /** The rough fit's sample, thinned. It is quicker to make again than to send. */
  private transient @Nullable Sample thinned;

  /** The next scan, once it has been asked for. */
  private transient @Nullable RefitScan due;

  private CrossValidation(FitResult rough) {
    this.rough = rough;
    problem = rough.problem;
    net =
        new ElasticNet(
            problem,
            1,
            problem.options.ridge,
            ColumnScales.of(rough.estimate.totals, problem.preconditioner));
    folds = new Folds(rough);
    anchors = new PathAnchors(problem, rough.estimate.totals.get(Part.INFORMATION));
    noise = noise();
  }

  /** Follows the rough fit, whose own verdict is of no account. */
  public static final class AfterFit implements Sequel<FitResult, FitResult> {
    private static final long serialVersionUID = 1L;

    @Override
    public Outcome<FitResult> after(FitResult rough) {
      if (!rough.estimate.namesWhere(rough.estimate::isSeparated).isEmpty()) {
        // The response is constant, so every penalty gives the same fit.
        Estimate anchor = rough.estimate.under(rough.problem.withLambda(1));
        return Outcome.goOn(AnchoredStep.after(rough.rounds(), anchor, rough.last.pilot()));
      }
      CrossValidation validation = new CrossValidation(rough);
      validation.planAnchors();
      return Outcome.goOn(validation);
    }
  }

  /** Certain rows stay, since they are the ones that a sample would misjudge. */
  private Sample sample() {
    if (thinned == null) {
      Sample whole = rough.last.sketch().sample();
      double share = Math.min(1, (double) PATH_ROWS / whole.size());
      thinned =
          whole.subsample(
              Draws.Purpose.PATH,
              (batch, chances) -> {
                for (int i = 0; i < batch.size(); i++) {
                  chances[i] = batch.varianceFactor(i) > 0 ? share : 1;
                }
              });
    }
    return thinned;
  }

  /** √Σ (d − w D / Σw)² over the rows' deviances d, with the rounding of their sum. */
  private double noise() {
    Sums totals = rough.estimate.totals;
    BatchDerivatives derivatives = problem.newDerivatives();
    double squares = 0;
    for (SampleBatch batch : sample().batches()) {
      derivatives.evaluate(batch.rows, rough.estimate.beta);
      for (int i = 0; i < batch.size(); i++) {
        double gap =
            derivatives.deviance[i]
                + derivatives.excess[i]
                - batch.rows.weight[i] * totals.deviance / totals.weight;
        squares += batch.inverseProbabilities[i] * gap * gap;
      }
    }
    double scale = Math.abs(rough.estimate.nullDeviance());
    return Math.sqrt(squares) + (Double.isFinite(scale) ? Cholesky.RANK_TOLERANCE * scale : 0);
  }

  private long mostAnchors() {
    return Math.min(MAX_ANCHORS, RefitScan.mostAnchors(problem, folds.count));
  }

  /** The null model, the fit that AIC expects to win, and as many between as the errors ask for. */
  private void planAnchors() {
    if (mostAnchors() < 2) {
      throw new InputException(
          "--lambda cv with "
              + folds.count
              + " folds and "
              + problem.order()
              + " coefficients would not fit in memory; give fewer --folds, or a number for --lambda");
    }
    Estimate estimate = rough.estimate;
    Sketch sketch =
        problem
            .sketchOf(sample())
            .anchored(estimate.beta, estimate.totals, Set.of(Part.INFORMATION));
    double allowed = new StoppingRule(estimate).allowedOnPath(noise);
    // The null model has ancillary parameters of its own.
    double[] empty =
        new Solver(sketch.sampleAlone(), Penalty.holding(0, problem.refitted()))
            .minimise(estimate.nullModel(), allowed)
            .beta;
    double largest = net.largestLambda(sketch.at(empty, Set.of(Part.INFORMATION)));
    List<PathAnchors.Probe> probes = new ArrayList<>();
    double[] beta = estimate.beta;
    double[] favourite = beta;
    double least = Double.POSITIVE_INFINITY;
    for (int place = PathWalk.GRID - 1; place >= 0 && largest > 0; place -= PathWalk.PROBE_STRIDE) {
      ElasticNet penalty = net.at(PathWalk.lambdaAt(problem, largest, place));
      Minimum minimum = new Solver(sketch, penalty).minimise(beta, allowed);
      if (!minimum.isSolved()) {
        minimum = new Solver(sketch.sampleAlone(), penalty).minimise(beta, allowed);
      }
      if (minimum.isSolved()) {
        beta = minimum.beta;
        probes.add(new PathAnchors.Probe(problem, minimum, MARGIN * allowed));
        double criterion =
            minimum.deviance + 2 * estimate.dispersionOfErrors() * penalty.nonzero(beta);
        favourite = criterion < least ? beta : favourite;
        least = Math.min(least, criterion);
      }
    }
    anchors.points.addAll(List.of(empty, favourite));
    anchors.cover(sample(), probes, mostAnchors());
  }

  @Override
  public RefitScan scan() {
    if (due == null) {
      due = new RefitScan(rough, sample(), anchors.points, folds, scans + 1);
    }
    return due;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(RefitSums.class, this::conclude);
  }

  private Outcome<FitResult> conclude(RefitSums sums) {
    sums.checkRows(rough);
    RefitScan scan = scan();
    due = null;
    scans++;
    anchors.noteScan(scan, sums);
    List<Sample> byFold = folds.split(sample(), scan.sampled, sums.sampleFolds);
    PathWalk walk =
        new PathWalk(
            rough.estimate, noise, sums, anchors, anchor -> scan.sketches(sums, anchor, byFold));
    walk.run(net);
    int best = PathPoint.best(walk.path);
    int nearest = anchors.nearest(walk.points.get(best));
    boolean accurate = anchors.cover(sample(), walk.probes, mostAnchors());
    if (walk.lost != null && anchors.points.size() < mostAnchors()) {
      anchors.points.add(walk.lost);
    }
    if (anchors.points.size() > scan.anchors.size() && rounds() + 1 < problem.options.maxRounds) {
      return Outcome.goOn(this);
    }
    List<String> cautions = new ArrayList<>();
    if (!accurate) {
      cautions.add(
          "The cross-validated deviances may be less accurate than --tolerance asks. Raise --max-rounds or --tolerance.");
    }
    if (walk.cutShort) {
      cautions.add(
          "The path of penalties ends early, since at the next one a fold could not be fitted or predicted.");
    }
    Sketch sketch = scan.sketch(sums, nearest, rough.last.sketch().sample());
    return chosen(sketch, walk.path.get(best).lambda, walk.points.get(best))
        .then(new WithPath(walk.path, cautions));
  }

  private int rounds() {
    return rough.rounds() + scans;
  }

  /** The fit at the chosen λ. Where the sketch is too rough for it, ordinary rounds follow. */
  private Outcome<FitResult> chosen(Sketch sketch, double lambda, double[] start) {
    double enough =
        Math.pow(LAST_STEP * problem.options.tolerance, 2) * rough.estimate.dispersionOfErrors();
    Minimum minimum = new Solver(sketch, net.at(lambda)).minimise(start, enough);
    double[] beta = minimum.isSolved() ? minimum.beta : start;
    SketchError error = sketch.errorAt(beta);
    Estimate estimate =
        new BlockFit(
                minimum.isSolved() ? BlockFit.Status.SOLVED : BlockFit.Status.DAMPED,
                1,
                beta,
                sketch.at(beta, Set.of(Part.INFORMATION)).withMomentsOf(rough.estimate.totals),
                error.ofSums(),
                rough.estimate.nullFit.forOtherFit(problem))
            .alone(problem.withLambda(lambda))
            .cautious(rough.tally.used());
    Optional<String> objection =
        new StoppingRule(estimate).objection(error.ofUndrawnRows(problem.options.criterion));
    if (objection.isPresent() && rounds() < problem.options.maxRounds) {
      return Outcome.goOn(AnchoredStep.after(rounds(), estimate, rough.last.pilot()));
    }
    Diagnosis diagnosis =
        objection
            .map(reason -> Diagnosis.NONE.failingAfter(rounds(), reason + ". Raise --max-rounds."))
            .orElse(Diagnosis.NONE);
    return Outcome.done(
        rough
            .with(estimate)
            .with(Warnings.added(diagnosis, estimate, rough.last.kind, rough.tally))
            .with(new Refits(List.of(), List.of(), scans)));
  }

  private static final class WithPath implements Sequel<FitResult, FitResult> {
    private static final long serialVersionUID = 1L;

    private final List<PathPoint> path;
    private final List<String> cautions;

    WithPath(List<PathPoint> path, List<String> cautions) {
      this.path = path;
      this.cautions = cautions;
    }

    @Override
    public Outcome<FitResult> after(FitResult fit) {
      return Outcome.done(
          fit.with(new Refits(List.of(), path, fit.refits.rounds)).warning(cautions));
    }
  }
}
