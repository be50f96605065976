package io.subglm.fit;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.Exclusion;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.EvaluatedRows;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The rows that a separated fit has sent to infinity: it fits them perfectly, and they move in a
 * direction that has no information left. Rows that a steep but finite fit predicts well stay.
 */
final class SeparatedRows implements Exclusion {
  private static final long serialVersionUID = 1L;

  /** The least share of a direction's squared length that a moving row has; noise is 10⁻¹⁶. */
  private static final double LEAST_SHARE = 1e-12;

  private final Problem problem;
  private final double[] beta;
  private final List<double[]> directions;

  SeparatedRows(Estimate estimate) {
    problem = estimate.problem;
    beta = estimate.beta;
    directions = estimate.identification.flatDirections();
  }

  @Override
  public Finder finder() {
    EvaluatedRows scored = new EvaluatedRows(problem, beta, new RowTally(RowTally.NO_LIMIT));
    double[] moves = new double[RowBatch.CAPACITY];
    return (batch, levels) -> {
      DesignBatch rows = scored.read(batch);
      BitSet separated = new BitSet();
      for (double[] direction : directions) {
        Arrays.fill(moves, 0);
        Products.addTimes(rows, direction, moves);
        for (int i = 0; i < rows.size; i++) {
          if (scored.derivatives.isPerfectlyFitted(i)
              && moves[i] * moves[i] * rows.weight[i] * scored.derivatives.typicalInformation()
                  > LEAST_SHARE) {
            separated.set(scored.reader.rows().sourceRows[i]);
          }
        }
      }
      return separated::get;
    };
  }
}
