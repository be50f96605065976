package io.subglm.fit.anchored;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.AnchorError;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.WholeTable;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.Guard;
import io.subglm.sampling.importance.ImportanceMeasure;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Step;
import java.util.List;

/** Sets up the scan around an anchor: how many rows it draws, and with which probabilities. */
final class NextRound {
  final AnchorError error;
  private final Estimate anchor;
  private final Problem problem;
  private final Pilot pilot;
  private final Metric metric;

  /** The anchor is the fit to these chunks, or to a sample of them. */
  NextRound(Estimate anchor, Pilot pilot, Chunks fitted) {
    this.anchor = anchor;
    this.pilot = pilot;
    problem = anchor.problem;
    metric = anchor.metric(pilot.sample);
    error =
        anchor.subsampling.has(BlockFit.Status.DAMPED)
            ? AnchorError.UNKNOWN
            : AnchorError.of(
                problem,
                pilot.sample,
                anchor.beta,
                anchor.subsampling.covariance,
                fitted.isAll() ? null : inverseForChunks(),
                anchor.dispersionOfErrors());
  }

  /**
   * Smoothing keeps a fit to chunks steady where the rows are few. It is taken as strong as the
   * anchor's own: with less, one row in a tail of the pilot would decide the whole forecast.
   */
  private Symmetric inverseForChunks() {
    return anchor.penalty.smoothing().isEmpty()
        ? metric.inverse
        : metric.inverseWith(
            anchor.penalty.addedTo(new Sums(anchor.beta.length), anchor.beta).get(Part.CURVATURE));
  }

  Step<FitResult> warmUp(Chunks chunks) {
    int size = pilot.plan.warmUpSize(problem);
    // The rule is one for the whole table, of which the chunks have their share.
    return WarmUp.onChunks(
        anchor, size, rule((long) size * chunks.multiplicity(), false), chunks, pilot);
  }

  Step<FitResult> round(int number, int unsolvedRounds) {
    return round(pilot.plan.sampleSize(problem, error, Chunks.ALL), number, unsolvedRounds, false);
  }

  /** Round 1, where the anchor is that of a warm-up on these chunks. */
  Step<FitResult> afterWarmUp(Chunks chunks) {
    return round(pilot.plan.sampleSizeAfterWarmUp(problem, error, chunks), 1, 0, true);
  }

  private Step<FitResult> round(int size, int number, int unsolvedRounds, boolean warmedUp) {
    Draw draw =
        new Draw(anchor, number, size, pilot.plan.blocks(problem, size), rule(size, warmedUp));
    boolean afterChunks = !pilot.chunks.isAll();
    boolean carriesAll =
        !problem.keepsSketch() || problem.rows <= SampleLimits.mostInSketch(problem);
    return draw.rule.keepsAll() && !afterChunks && carriesAll
        ? new WholeTable(draw, pilot)
        : new AnchoredStep(new AnchoredRound(draw, afterChunks), pilot, metric, unsolvedRounds)
            .withExactCap();
  }

  /**
   * The rule for {@code size} rows of the table; see {@link ImportanceMeasure#favouringDistance}.
   */
  private SamplingRule rule(long size, boolean favouringDistance) {
    FitOptions options = problem.options;
    // The stopping rule asks for every row's leverage, whatever draws the rows.
    ImportanceMeasure measure =
        new ImportanceMeasure(options.criterion, metric.inverse, problem.preconditioner, true);
    List<Guard> guards =
        options.criterion != Criterion.LEVERAGE
            ? List.of()
            : options.robust ? List.of(Guard.values()) : List.of(Guard.DISTANCE, Guard.MISFIT);
    SamplingRule rule =
        new SamplingRule(
            favouringDistance ? measure.favouringDistance() : measure,
            guards,
            size,
            problem.rows,
            options.shrinkage);
    if (!rule.keepsAll()) {
      rule.calibrate(
          pilot.sample,
          problem.newDerivatives(),
          anchor.beta,
          options.cap,
          SamplingRule.Allocation.FILLED_UP);
    }
    return rule;
  }
}
