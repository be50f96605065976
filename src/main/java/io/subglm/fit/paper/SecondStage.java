package io.subglm.fit.paper;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.solve.Identification;
import io.subglm.sampling.Sample;

/**
 * The paper's second stage: Algorithm 1 with the optimal probabilities, and a fit to each block.
 */
class SecondStage extends Round {
  private static final long serialVersionUID = 1L;

  SecondStage(Draw draw) {
    super(draw);
  }

  @Override
  protected BlockFit fitBlock(Sample sample, ScanTotals scan) {
    BlockFitter fitter = BlockFitter.ofSample(draw.problem, sample, 1.0 / draw.blocks, draw.anchor);
    BlockFit fit = fitter.fit();
    // A small block can lack a level's events by chance. Its own fit then runs off and would carry
    // no weight in that direction, which would bias the others' average.
    return fit.status == BlockFit.Status.SOLVED
            && !Identification.of(fit.sums, draw.problem).hasSeparation()
        ? fit
        : fitter.linearised();
  }
}
