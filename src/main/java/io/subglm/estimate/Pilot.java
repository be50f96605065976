package io.subglm.estimate;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.sampling.PilotSample;
import io.subglm.sampling.Sample;
import io.subglm.sampling.WeightedFrame;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** The pilot's rows and their fit. */
public final class Pilot implements Serializable {
  private static final long serialVersionUID = 1L;

  final Sample sample;
  final BlockFit fit;

  /** r0. */
  final int uniformSize;

  /** Levels in which every row has the same unreachable response, as in "carrier AS". */
  final List<String> oneSidedLevels;

  private Pilot(Sample sample, BlockFit fit, int uniformSize, List<String> oneSidedLevels) {
    this.sample = sample;
    this.fit = fit;
    this.uniformSize = uniformSize;
    this.oneSidedLevels = oneSidedLevels;
  }

  /** Settles the design, fits the pilot, and plans the first round. */
  public static Progress fit(FitOptions options, ModelFrame frame, PilotSample drawn) {
    if (drawn.uniformSize() == 0) {
      throw noRows(drawn.tally());
    }
    Design design = new Design(frame, drawn.levels());
    if (design.size() == 0) {
      throw new InputException(
          "the model has no coefficient, since its factors have one level each");
    }
    WeightedFrame rows = drawn.rows(design);
    Preconditioner basis = Conditioner.basisFor(design, rows.batches());
    Sample sample = rows.toSample(basis);
    Problem problem =
        new Problem(
            options,
            design,
            basis,
            drawn.usableRows(),
            StartingValues.typicalMean(sample, options.glm));
    BlockFit fit = new BlockFitter(problem, sample, 1).fitPilot();
    // A uniform pilot may miss a level's events, so it proves nothing about the level.
    List<String> oneSided =
        options.method == Method.PAPER
            ? List.of()
            : oneSidedLevels(problem, rows.batches(), sample);
    Pilot pilot = new Pilot(sample, fit, drawn.uniformSize(), oneSided);
    return new Progress(pilot, pilot.estimate(problem), 1, 0);
  }

  /** How much the pilot counts where a second stage of {@code size} rows counts 1. */
  double weight(Method method, int size) {
    return method == Method.PAPER ? 1 : (double) uniformSize / size;
  }

  /** Each block's rows of the pilot, with a fit of their own. */
  List<Pilot> byBlock(Problem problem, int blocks) {
    List<Pilot> parts = new ArrayList<>();
    while (parts.size() < blocks) {
      int block = parts.size();
      Sample own = sample.whereDraw(draw -> BlockRules.blockOf(draw, blocks) == block);
      if (own.size() <= problem.design.size()) {
        throw new InputException(
            "a block's pilot has "
                + own.size()
                + " rows for "
                + problem.design.size()
                + " coefficients; raise --pilot-size, which the "
                + blocks
                + " blocks share, or lower --blocks");
      }
      parts.add(
          new Pilot(
              own, new BlockFitter(problem, own, 1.0 / blocks).fitPilot(), uniformSize, List.of()));
    }
    return parts;
  }

  /** The estimate from the pilot alone. */
  Estimate estimate(Problem problem) {
    Aggregate alone = new Aggregate(fit.beta, fit.nullBeta.length);
    alone.add(fit, 1);
    return new Estimate(problem, alone, problem.rows);
  }

  private static InputException noRows(RowTally tally) {
    if (tally.read() == 0) {
      return new InputException("the input has no rows");
    }
    StringJoiner reasons = new StringJoiner(", ");
    tally.missingByColumn().forEach((column, rows) -> reasons.add(rows + " miss '" + column + "'"));
    if (tally.zeroWeight() > 0) {
      reasons.add(tally.zeroWeight() + " have weight zero");
    }
    if (tally.bad() > 0) {
      reasons.add(tally.bad() + " are malformed");
    }
    return new InputException("none of the " + tally.read() + " rows can be used: " + reasons);
  }

  private static List<String> oneSidedLevels(
      Problem problem, List<FrameBatch> rows, Sample sample) {
    List<String> found = new ArrayList<>();
    ModelFrame frame = problem.design.frame();
    for (int[] term : frame.terms()) {
      Variable factor = frame.variables().get(term[0]);
      if (term.length > 1 || !factor.isFactor()) {
        continue;
      }
      List<String> levels = problem.design.levelsOf(term[0]);
      double[] least = new double[levels.size()];
      double[] most = new double[levels.size()];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      Arrays.fill(most, Double.NEGATIVE_INFINITY);
      for (int b = 0; b < rows.size(); b++) {
        int[] codes = rows.get(b).codes[term[0]];
        double[] response = sample.batches().get(b).rows.response;
        for (int i = 0; i < rows.get(b).size; i++) {
          least[codes[i]] = Math.min(least[codes[i]], response[i]);
          most[codes[i]] = Math.max(most[codes[i]], response[i]);
        }
      }
      for (int level = 0; level < levels.size(); level++) {
        if (least[level] == most[level] && problem.options.glm.isUnreachable(least[level])) {
          found.add(
              factor.name() + " " + levels.get(level) + " (always " + (int) least[level] + ")");
        }
      }
    }
    return found;
  }
}
