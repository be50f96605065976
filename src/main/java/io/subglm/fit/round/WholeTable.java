package io.subglm.fit.round;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.sampling.Sample;
import io.subglm.step.Outcome;
import java.util.List;
import java.util.Optional;

/** The round in which every row is kept, so that every estimator gives the full-data fit. */
public final class WholeTable extends RoundStep {
  private static final long serialVersionUID = 1L;

  /** The draw's rule keeps all rows. */
  public WholeTable(Draw draw, Pilot pilot) {
    super(new AllRows(draw), pilot);
  }

  @Override
  protected Outcome<FitResult> judge(Combination combination) {
    Estimate estimate = combination.aggregate.cautious(combination.scan().rowsUsed());
    // Errors arise only if the table was so much larger than expected that a block was thinned.
    Optional<String> objection = new StoppingRule(estimate).objection(List.of());
    return Outcome.done(
        combination.result(
            FitResult.Kind.WHOLE_TABLE, estimate, null, objection.map(reason -> reason + ".")));
  }

  private static final class AllRows extends Round {
    private static final long serialVersionUID = 1L;

    AllRows(Draw draw) {
      super(draw);
    }

    @Override
    protected BlockFit fitBlock(Sample sample, ScanTotals scan) {
      return BlockFitter.ofSample(draw.problem, sample, 1.0 / draw.blocks, draw.anchor).fit();
    }
  }
}
