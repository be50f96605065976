package io.subglm.fit.round;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.LevelCautions;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.diagnose.OneSidedLevels;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.solve.StartingValues;
import io.subglm.sampling.Sample;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.sampling.pilot.WeightedFrame;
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

  private Pilot(
      Problem problem, Sample sample, double share, int uniformSize, List<String> oneSidedLevels) {
    this.problem = problem;
    this.sample = sample;
    this.uniformSize = uniformSize;
    this.oneSidedLevels = oneSidedLevels;
    fit = BlockFitter.ofPilot(problem, sample, share).fit();
  }

  /** Settles the design from the rows that were drawn, and fits them. */
  public static Pilot fit(FitOptions options, ModelFrame frame, PilotSample drawn) {
    if (drawn.uniformSize() == 0) {
      throw noRows(drawn.tally());
    }
    Design design = new Design(frame, drawn.levels());
    LevelCautions.checkReferences(design);
    if (design.size() == 0) {
      throw new InputException(
          "the model has no coefficient, since its factors have one level each");
    }
    WeightedFrame rows = drawn.rows(design);
    Preconditioner preconditioner = Conditioner.preconditionerFor(design, rows.batches());
    Sample sample = rows.toSample(preconditioner);
    Problem problem =
        new Problem(
            options,
            design,
            preconditioner,
            drawn.rowsUsed(),
            StartingValues.typicalMean(sample, options.glm));
    // A uniform pilot may miss a level's events, so it proves nothing about the level.
    List<String> oneSided =
        drawn.isStratified() ? OneSidedLevels.of(problem, rows.batches(), sample) : List.of();
    return new Pilot(problem, sample, 1, drawn.uniformSize(), oneSided);
  }

  /** Some of the rows, which stand for this share of the table, with a fit of their own. */
  public Pilot part(Sample rows, double share) {
    return new Pilot(problem, rows, share, uniformSize, List.of());
  }

  private static InputException noRows(RowTally tally) {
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
    if (tally.bad() > 0) {
      reasons.add(tally.bad() + " are malformed");
    }
    return new InputException("none of the " + tally.read() + " rows can be used: " + reasons);
  }
}
