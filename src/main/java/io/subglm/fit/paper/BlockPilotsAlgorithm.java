package io.subglm.fit.paper;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.error.InputException;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.ScanTotals;
import io.subglm.sampling.Draws;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Importances;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Outbox;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.List;

/**
 * The variant of Algorithm 3 in the paper's supplement, as {@code --algorithm block-pilots}: each
 * block is sampled by a pilot of its own, and 2K fits are combined.
 */
final class BlockPilotsAlgorithm extends DistributedAlgorithm {
  private static final long serialVersionUID = 1L;

  private BlockPilotsAlgorithm(Draw draw, Pilot pilot, List<Pilot> parts, double pilotWeight) {
    super(new OwnRules(draw, parts), pilot, parts, pilotWeight);
  }

  static BlockPilotsAlgorithm of(Draw draw, Pilot pilot, double pilotWeight) {
    int coefficients = pilot.problem.coefficients.size();
    List<Pilot> parts = new ArrayList<>();
    while (parts.size() < draw.blocks) {
      int block = parts.size();
      Sample own = pilot.sample.whereDraw(uniform -> blockOf(uniform, draw.blocks) == block);
      if (own.size() <= coefficients) {
        throw new InputException(
            "a block's pilot has "
                + own.size()
                + " rows for "
                + coefficients
                + " coefficients; raise --pilot-size, which the "
                + draw.blocks
                + " blocks share, or lower --blocks");
      }
      parts.add(pilot.part(own, 1.0 / draw.blocks));
    }
    return new BlockPilotsAlgorithm(draw, pilot, parts, pilotWeight);
  }

  /** A row's block follows from its draw in the pilot, so both stages agree on it. */
  static int blockOf(double pilotDraw, int blocks) {
    return Draws.deal(pilotDraw, Draws.Purpose.BLOCK_OF_PILOT, blocks);
  }

  /** Each block's own β0, and the rule that goes with it. */
  static final class OwnRules extends SecondStage {
    private static final long serialVersionUID = 1L;

    private final List<double[]> anchors = new ArrayList<>();
    private final List<SamplingRule> rules = new ArrayList<>();

    /**
     * A block draws r/K of its N/K rows, which is the rate of r in N: Ψ and H0 alone are its own.
     */
    OwnRules(Draw draw, List<Pilot> parts) {
      super(draw);
      for (Pilot own : parts) {
        Estimate from = PaperEstimator.estimateOf(own);
        Sample asTable = own.sample.scaled(draw.problem.rows / own.sample.population());
        anchors.add(from.beta);
        rules.add(PaperEstimator.optimalRule(from, asTable, draw.size));
      }
    }

    @Override
    public PoissonSubsampling collector(Outbox outbox) {
      return new Task(this, emptyTotals(), outbox);
    }
  }

  private static final class Task extends PoissonSubsampling {
    private final OwnRules stage;

    /** The block of each of the current rows. */
    private final int[] blocks = new int[RowBatch.CAPACITY];

    private final DesignBatch own;
    private final BatchDerivatives derivatives;
    private final Importances importances = new Importances();
    private final int[] members = new int[RowBatch.CAPACITY];
    private final double[] ownProbabilities = new double[RowBatch.CAPACITY];

    Task(OwnRules stage, ScanTotals totals, Outbox outbox) {
      super(stage.draw, totals, outbox);
      this.stage = stage;
      own = draw.problem.design.newBatch();
      derivatives = draw.problem.newDerivatives();
    }

    @Override
    protected void findProbabilities(RowBatch batch, int[] sourceRows) {
      Draws pilotDraws = new Draws(draw.problem.options.seed, 0, batch.origin().relativeName());
      for (int i = 0; i < current.rows.size; i++) {
        blocks[i] =
            BlockPilotsAlgorithm.blockOf(
                pilotDraws.at(batch.positions[sourceRows[i]]), draw.blocks);
      }
      for (int block = 0; block < draw.blocks; block++) {
        own.size = 0;
        for (int i = 0; i < current.rows.size; i++) {
          if (blocks[i] == block) {
            members[own.size] = i;
            own.append(current.rows, i);
          }
        }
        SamplingRule rule = stage.rules.get(block);
        derivatives.evaluate(own, stage.anchors.get(block));
        rule.measure().measure(own, derivatives, importances);
        rule.probabilities(importances, derivatives, own.size, ownProbabilities);
        for (int k = 0; k < own.size; k++) {
          probabilities[members[k]] = ownProbabilities[k];
        }
      }
    }

    @Override
    protected void keep(int row, double uniform) {
      send(blocks[row], row, 1 / probabilities[row], false, uniform);
    }
  }
}
