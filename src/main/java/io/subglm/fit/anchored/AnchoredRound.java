package io.subglm.fit.anchored;

import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.solve.NewtonSolver;
import io.subglm.fit.solve.NewtonSolver.Solution;
import io.subglm.sampling.Sample;
import io.subglm.step.Outbox;

/** Job 2 of an anchored round. A block solves U − H (β − β0) + Σ e(β) x / p = 0. */
final class AnchoredRound extends Round {
  private static final long serialVersionUID = 1L;

  /**
   * Pulls towards the anchor, as multiples of the information, for an equation with no solution.
   * They shorten the step by a tenth, a half, and to a tenth and a hundredth.
   */
  private static final double[] DAMPINGS = {0.1, 1, 10, 100};

  AnchoredRound(Draw draw) {
    super(draw);
  }

  @Override
  protected AnchoredSums emptyTotals() {
    return new AnchoredSums(draw);
  }

  /** Every block gets the rows that are certain, which may be nearly all that are drawn. */
  @Override
  protected int rowsPerBlock() {
    return draw.size;
  }

  @Override
  public PoissonSubsampling collector(Outbox outbox) {
    return new AnchoredSubsampling(draw, emptyTotals(), outbox);
  }

  @Override
  protected BlockFit fitBlock(Sample sample, ScanTotals scan) {
    AnchoredSums sums = (AnchoredSums) scan;
    double share = 1.0 / draw.blocks;
    BlockFitter fitter =
        BlockFitter.ofRemainder(
            draw.problem, sample, share, draw.anchor, sums.model, sums.nullModel);
    Solution solution = fitter.solve();
    if (solution.status != NewtonSolver.Status.INDEFINITE) {
      return fitter.fit(solution);
    }
    for (int attempt = 0;
        solution.status == NewtonSolver.Status.INDEFINITE && attempt < DAMPINGS.length;
        attempt++) {
      solution =
          fitter.solveDamped(sums.model.get(Part.INFORMATION).scaled(DAMPINGS[attempt] * share));
    }
    return fitter.damped(solution);
  }
}
