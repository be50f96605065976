package io.subglm.fit.paper;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.sampling.Sample;
import java.util.List;

/**
 * The paper's Algorithm 2, the practical algorithm, as {@code --algorithm pooled}: one fit to the
 * rows of the pilot and of the second stage together.
 */
final class PracticalAlgorithm extends PaperAlgorithm {
  private static final long serialVersionUID = 1L;

  /** {@code pilotWeight} is how much the pilot counts where the second stage counts 1. */
  PracticalAlgorithm(Draw draw, Pilot pilot, double pilotWeight) {
    super(
        new PooledStage(draw, pilot.sample, pilotWeight / (1 + pilotWeight)),
        pilot,
        List.of(pilot));
  }

  private static final class PooledStage extends SecondStage {
    private static final long serialVersionUID = 1L;

    private final Sample pilot;

    /** Each stage stands for the whole table, so the equation is a weighted mean of the two. */
    private final double pilotShare;

    PooledStage(Draw draw, Sample pilot, double pilotShare) {
      super(draw);
      this.pilot = pilot;
      this.pilotShare = pilotShare;
    }

    @Override
    protected BlockFit fitBlock(Sample second, ScanTotals scan) {
      BlockFit fit =
          super.fitBlock(pilot.scaled(pilotShare).plus(second.scaled(1 - pilotShare)), scan);
      // The stages are drawn independently, and their variances need the unscaled probabilities.
      return fit.with(
          SamplingError.none(fit.beta.length)
              .plus(pilotShare, errorOf(pilot, fit))
              .plus(1 - pilotShare, errorOf(second, fit)));
    }

    private SamplingError errorOf(Sample stage, BlockFit fit) {
      return draw.problem.sketchOf(stage).errorAt(fit.beta).ofSums();
    }
  }
}
