package io.subglm.fit.inference;

import io.subglm.error.InputException;
import io.subglm.family.ZeroPart;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.ColumnScales;
import io.subglm.fit.solve.Identification;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.Quadratic;
import io.subglm.fit.solve.Rival;
import io.subglm.fit.solve.SeparatingDirection;
import io.subglm.fit.solve.Solver;
import io.subglm.fit.solve.StartingValues;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.settings.Words;
import io.subglm.step.TwoCores;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;

/**
 * One block's sketch, with the means to minimise it. What to do where that fails is the estimator's
 * choice.
 */
public final class BlockFitter {
  /** The share by which a zero part's null deviance may be off. */
  private static final double NULL_ERROR = 1e-3;

  /** If it lies further below the anchor's, a large count that was not drawn can upset it. */
  private static final double NULL_FALL = 5e-3;

  private final Problem problem;
  private final double share;
  private final Sketch nullSketch;
  private final ColumnScales scales;
  private final Anchor anchor;
  private final double[] start;
  private Sketch sketch;
  private Penalty penalty;
  private double multiplicity = 1;

  /** What a search for other minima has left of a solution. */
  private BlockFit.Status standing = BlockFit.Status.SOLVED;

  private BlockFitter(
      Problem problem, double share, Sketch sketch, Sketch nullSketch, Anchor anchor) {
    this.problem = problem;
    this.share = share;
    this.sketch = sketch;
    this.nullSketch = nullSketch;
    this.anchor = anchor;
    Sums moments =
        problem.options.isPenalised()
            ? sketch.at(anchor.beta, Set.of(Part.MOMENTS))
            : new Sums(problem.order());
    scales = ColumnScales.of(moments, problem.preconditioner);
    penalty = scales.penalty(problem, share);
    start = near(sketch, offEdge(anchor.beta));
  }

  /** The paper's Σ u x / p = 0 for a sample that stands for {@code share} of the table. */
  public static BlockFitter ofSample(Problem problem, Sample sample, double share, Anchor anchor) {
    return new BlockFitter(
        problem, share, problem.sketchOf(sample), problem.nullSketchOf(sample), anchor);
  }

  /** The same where no earlier estimate is known. */
  public static BlockFitter ofPilot(Problem problem, Sample sample, double share) {
    double[] beta =
        StartingValues.fresh(problem.sketchOf(sample), problem.typicalMean)
            .orElseThrow(
                () ->
                    new InputException(
                        "no coefficients were found that give every row a valid mean with the "
                            + Words.of(problem.options.glm.link())
                            + " link; "
                            + StoppingRule.remedyForNoMean(problem.options.glm)));
    double[] nullBeta =
        StartingValues.fresh(problem.nullSketchOf(sample), problem.typicalMean)
            .orElse(new double[problem.nullOrder()]);
    return ofSample(problem, sample, share, new Anchor(beta, nullBeta));
  }

  /**
   * The sketch in which the sample estimates only what its share of the scan's sums leaves over.
   */
  public static BlockFitter ofRemainder(
      Problem problem, Sample sample, double share, Anchor anchor, Sums sums, Sums nullSums) {
    return new BlockFitter(
        problem,
        share,
        problem.sketchOf(sample).anchored(anchor.beta, sums.scaled(share), problem.parts()),
        problem
            .nullSketchOf(sample)
            .anchored(anchor.nullBeta, nullSums.scaled(share), Set.of(Part.INFORMATION)),
        anchor);
  }

  /** The sum of the sketches of all the table's parts, each with its own anchor. */
  public static BlockFitter ofSketches(
      Problem problem, Sketch sketch, Sketch nullSketch, Anchor start) {
    return new BlockFitter(problem, 1, sketch, nullSketch, start);
  }

  private double[] offEdge(double[] beta) {
    int count = beta.length - problem.options.glm.likelihood().ancillaries();
    return Vectors.joined(
        Arrays.copyOf(beta, count),
        problem.options.glm.likelihood().offEdge(Arrays.copyOfRange(beta, count, beta.length)));
  }

  /** For an anchor that rests on one row in so many; see {@link ColumnScales#penalty}. */
  public BlockFitter fromOneIn(double rows) {
    multiplicity = rows;
    penalty = scales.penalty(problem, share, rows);
    return this;
  }

  private double[] near(Sketch model, double[] guess) {
    return StartingValues.near(model.sampleAlone(), problem.typicalMean, guess).orElse(guess);
  }

  /**
   * Runs the solver from the anchor, or from near it where that is not valid for every row. What
   * looks separated is checked on the rows, and solved to the end where they overlap.
   */
  public Minimum solve() {
    Minimum minimum = new Solver(sketch, penalty).minimise(start);
    if (problem.options.glm.isJoint()) {
      return problem.options.glm.zeroPart() == ZeroPart.INFLATION
              && minimum.status != Minimum.Status.INDEFINITE
          ? orRival(minimum)
          : minimum;
    }
    BitSet suspects =
        minimum.last.sums.has(Part.PERFECTLY_FITTED)
            ? Identification.of(
                    penalised(sketch.at(minimum.beta, problem.parts()), minimum.beta), problem)
                .flatColumns()
            : new BitSet();
    if (suspects.isEmpty()) {
      return minimum;
    }
    BitSet overlapping =
        SeparatingDirection.overlappingColumns(
            sketch.sample(), problem.options.glm, sketch.order());
    if (!overlapping.intersects(suspects)) {
      return minimum;
    }
    sketch = sketch.knowingOverlap(overlapping);
    return new Solver(sketch, penalty).minimise(minimum.beta);
  }

  /** Sums at an anchor say nothing of a minimum far away, so that one is left to the next round. */
  private Minimum orRival(Minimum own) {
    Sample sample = sketch.sample();
    Penalty fixed =
        penalty
            .tunedAt(own.last.sums, own.beta)
            .smoothing()
            .<Penalty>map(
                choice ->
                    new Quadratic(
                        choice.matrix(start.length).scaled(share * multiplicity),
                        new double[start.length],
                        Penalty.NONE))
            .orElse(penalty);
    Rival rival = Rival.of(problem, sample, fixed, own.beta).orElse(null);
    if (rival == null) {
      return own;
    }
    standing = rival.isAsLikely() ? BlockFit.Status.RIVALLED : standing;
    if (!rival.isBetter()) {
      return own;
    } else if (sample.batches().stream().anyMatch(SampleBatch::hasSummedRows)) {
      standing = rival.isAsLikely() ? standing : BlockFit.Status.DAMPED;
      return new Solver(sketch.sampleAlone(), penalty).minimise(rival.beta);
    }
    return new Solver(sketch, penalty).minimise(rival.beta);
  }

  /**
   * A pilot's fit. With several predictors, one that has run off to infinity is held back by one
   * row's information: the table may have a finite fit, which could not be reached from out there.
   */
  public BlockFit fitAsAnchor() {
    BlockFit fit = fit();
    if (!problem.options.glm.isJoint()
        || !problem.options.promisesTolerance()
        || !Identification.of(penalised(fit.sums, fit.beta), problem).hasSeparation()) {
      return fit;
    }
    Symmetric information = sketch.at(start, Set.of(Part.INFORMATION)).get(Part.INFORMATION);
    return damped(solveDamped(information.scaled(1.0 / sketch.sample().size())));
  }

  /** The fit at what {@link #solve} has found. */
  public BlockFit fit(Minimum minimum) {
    boolean complete =
        problem.parts().equals(Set.of(Part.INFORMATION)) && problem.options.glm.isCanonical();
    return finish(
        minimum.isSolved() ? standing : BlockFit.Status.UNSOLVED,
        minimum.beta,
        complete ? minimum.last.sums : sketch.at(minimum.beta, problem.parts()));
  }

  public BlockFit fit() {
    return fit(solve());
  }

  /** Runs the solver with (β − β0)' P (β − β0) added to the deviance. */
  public Minimum solveDamped(Symmetric damping) {
    return new Solver(sketch, new Quadratic(damping, anchor.beta, penalty)).minimise(start);
  }

  /** The fit at what {@link #solveDamped} has found. */
  public BlockFit damped(Minimum minimum) {
    return finish(BlockFit.Status.DAMPED, minimum.beta, sketch.at(minimum.beta, problem.parts()));
  }

  /** The fit that stays at the start, and leaves a Newton step from there to the combination. */
  public BlockFit linearised() {
    return finish(BlockFit.Status.LINEARISED, start, sketch.at(start, problem.parts()));
  }

  private BlockFit finish(BlockFit.Status status, double[] beta, Sums sums) {
    return TwoCores.join(
            () -> errorAt(status, beta, sums),
            () -> nullFit(beta),
            (error, nullFit) -> new BlockFit(status, share, beta, sums, error, nullFit))
        .fromOneIn(multiplicity);
  }

  private SamplingError errorAt(BlockFit.Status status, double[] beta, Sums sums) {
    SketchError error = sketch.errorAt(beta);
    double[] noise =
        status == BlockFit.Status.SOLVED && !problem.options.selection.penalises
            ? CovarianceNoise.of(
                problem, error, penalised(sums, beta), sketch.sample().population())
            : new double[beta.length];
    return error.ofSums().withCovarianceNoise(noise);
  }

  private Sums penalised(Sums sums, double[] beta) {
    return penalty.tunedAt(sums, beta).addedTo(sums, beta);
  }

  private NullFit nullFit(double[] beta) {
    int intercepts = problem.hasIntercept() ? 1 : 0;
    boolean joint = problem.options.glm.isJoint();
    double[] guess =
        joint
            ? offEdge(anchor.nullBeta)
            : Vectors.joined(Arrays.copyOf(anchor.nullBeta, intercepts), problem.ancillaryOf(beta));
    Minimum minimum =
        new Solver(nullSketch, joint ? Penalty.NONE : Penalty.holding(intercepts, guess.length))
            .minimise(near(nullSketch, guess));
    return problem.options.glm.zeroPart() != ZeroPart.NONE
            && nullSketch.sample().batches().stream().anyMatch(SampleBatch::hasSummedRows)
        ? judged(minimum)
        : new NullFit(
            minimum.beta,
            minimum.status == Minimum.Status.INDEFINITE
                ? Double.NaN
                : minimum.deviance - minimum.last.sums.excess);
  }

  /** With a zero part the null sketch is not convex, and far from its anchor it has no floor. */
  private NullFit judged(Minimum minimum) {
    double error =
        SamplingPlan.CONFIDENCE
            * nullSketch.errorAt(minimum.beta).ofDeviance(new double[minimum.beta.length]);
    double fall = nullSketch.devianceAt(anchor.nullBeta) - minimum.deviance;
    if (minimum.status != Minimum.Status.INDEFINITE
        && Math.abs(fall) <= NULL_FALL * minimum.deviance
        && error <= NULL_ERROR * minimum.deviance) {
      return new NullFit(minimum.beta, minimum.deviance - minimum.last.sums.excess);
    } else if (minimum.isSolved() && error < fall) {
      return NullFit.pending(minimum.beta);
    }
    Sketch alone = nullSketch.sampleAlone();
    double[] constant = StartingValues.fresh(alone, problem.typicalMean).orElse(anchor.nullBeta);
    return NullFit.pending(new Solver(alone, Penalty.NONE).minimise(constant).beta);
  }
}
