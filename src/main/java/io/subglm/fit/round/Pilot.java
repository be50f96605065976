package io.subglm.fit.round;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.LevelCautions;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.Profiles;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.solve.StartingValues;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Sample;
import io.subglm.sampling.pilot.FoundLevels;
import io.subglm.sampling.pilot.PilotPlan;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.sampling.pilot.WeightedFrame;
import io.subglm.step.Step;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.List;
import java.util.StringJoiner;

/** The pilot's rows and their fit, with the problem as they have settled it. */
public final class Pilot implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Problem problem;
  public final Sample sample;
  public final BlockFit fit;

  /** r0. */
  public final int uniformSize;

  /** Levels in which every row has the same unreachable response, as in "carrier AS (always 0)". */
  final List<String> oneSidedLevels;

  /**
   * What it has read. Unless that is the whole table, N is an estimate and levels may be missing.
   */
  public final Chunks chunks;

  public final SamplingPlan plan;
  public final Redraw redraw;

  /** The way back to the pilot's scan. */
  public interface Redraw extends Serializable {
    /** The same scan, for a design with what a scan of all rows has found. */
    Step<FitResult> knowing(FoundLevels found);
  }

  private Pilot(
      Problem problem,
      Sample sample,
      BlockFit fit,
      int uniformSize,
      List<String> oneSidedLevels,
      Chunks chunks,
      SamplingPlan plan,
      Redraw redraw) {
    this.plan = plan;
    this.problem = problem;
    this.sample = sample;
    this.fit = fit;
    this.uniformSize = uniformSize;
    this.oneSidedLevels = oneSidedLevels;
    this.chunks = chunks;
    this.redraw = redraw;
  }

  /**
   * Settles the design from the rows that were drawn, and fits them. The frame is the plan's, with
   * its smooths' bases.
   */
  public static Pilot fit(
      FitOptions options,
      SamplingPlan sampling,
      PilotPlan plan,
      ModelFrame frame,
      PilotSample drawn,
      Redraw redraw) {

    Design design = new Design(frame, drawn.levels(), drawn.tableRows());
    LevelCautions.checkReferences(design);
    if (design.size() == 0) {
      throw new InputException(
          "the model has no coefficient, since its factors have one level each");
    }
    WeightedFrame rows = drawn.rows(design);
    Preconditioner preconditioner = Conditioner.preconditionerFor(design, rows.batches());
    Sample sample = rows.toSample(preconditioner);
    double typicalMean =
        options.glm.family().hasClasses() ? 0.5 : StartingValues.typicalMean(sample, options.glm);
    Problem problem =
        new Problem(
            Profiles.settle(options, design, sample, typicalMean),
            design,
            preconditioner,
            drawn.tableRows(),
            typicalMean);
    OneSidedLevels oneSided = new OneSidedLevels(design, options.glm);
    // Only strata of the whole table hold an event and a non-event of each level that has them.
    if (drawn.isStratified() && plan.chunks().isAll()) {
      rows.batches().forEach(oneSided::accept);
    }
    BlockFit fit =
        BlockFitter.ofPilot(problem, sample, 1)
            .fromOneIn(sample.multiplicity(problem.typicalMean))
            .fitAsAnchor();
    return new Pilot(
        problem,
        sample,
        fit,
        drawn.uniformSize(),
        oneSided.found(),
        plan.chunks(),
        sampling,
        redraw);
  }

  /**
   * This pilot once a scan of all rows has settled the problem. Its own fit is of no further use.
   */
  public Pilot settled(Problem whole, Sample rows, OneSidedLevels oneSided) {
    return new Pilot(whole, rows, fit, uniformSize, oneSided.found(), Chunks.ALL, plan, redraw);
  }

  /** Some of the rows, which stand for this share of the table, with a fit of their own. */
  public Pilot part(Sample rows, double share) {
    BlockFit own = BlockFitter.ofPilot(problem, rows, share).fit();
    return new Pilot(problem, rows, own, uniformSize, List.of(), chunks, plan, redraw);
  }

  /** The error for a table with no usable row. */
  public static InputException noRows(RowTally tally) {
    if (tally.read() == 0) {
      return new InputException("the input has no rows");
    }
    StringJoiner reasons = new StringJoiner(", ");
    if (tally.outsideSubset() > 0) {
      reasons.add(tally.outsideSubset() + " are outside the --subset");
    }
    tally.missingByColumn().forEach((column, rows) -> reasons.add(rows + " miss '" + column + "'"));
    if (tally.zeroWeight() > 0) {
      reasons.add(tally.zeroWeight() + " have weight zero");
    }
    if (tally.separated() > 0) {
      reasons.add(
          tally.separated() + " are separated, so that only infinite estimates would fit them");
    }
    if (tally.bad() > 0) {
      reasons.add(tally.bad() + " are malformed");
    }
    String dates =
        tally.unreadDates().isEmpty() ? "" : ". " + String.join(" ", tally.unreadDates());
    String message = "none of the " + tally.read() + " rows can be used: " + reasons + dates;
    return tally.outsideSubset() == tally.read()
        ? new EmptySubset(message)
        : new InputException(message);
  }
}
