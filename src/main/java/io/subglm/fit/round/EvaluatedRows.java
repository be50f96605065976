package io.subglm.fit.round;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;

/** One task's view of the rows in the working columns, with their derivatives at one β. */
public class EvaluatedRows {
  public final FrameReader reader;
  public final BatchDerivatives derivatives;
  protected final DesignBatch rows;
  private final Problem problem;
  private final double[] beta;

  /** Gives each task its own. */
  public interface Source extends Serializable {
    EvaluatedRows open(RowTally tally);
  }

  /** {@code beta} is in the working columns. */
  public EvaluatedRows(Problem problem, double[] beta, RowTally tally) {
    this.problem = problem;
    this.beta = beta;
    reader =
        FrameReader.withLevels(
            problem.design.frame(), problem.options.glm, tally, problem.design.levels());
    rows = problem.design.newBatch();
    derivatives = problem.newDerivatives();
  }

  /** The rows of a model without absorbed effects. */
  public static Source at(Estimate estimate) {
    return new Plain(estimate.problem, estimate.beta);
  }

  /** The x of the batch's usable rows. The {@link #derivatives} are then theirs. */
  public DesignBatch read(RowBatch batch) {
    problem.design.fill(reader.read(batch), problem.preconditioner, rows);
    DesignBatch adjusted = adjusted();
    derivatives.evaluate(adjusted, beta);
    return adjusted;
  }

  /** The rows, with whatever their linear predictors have beside x'β among their offsets. */
  protected DesignBatch adjusted() {
    return rows;
  }

  private static final class Plain implements Source {
    private static final long serialVersionUID = 1L;

    private final Problem problem;
    private final double[] beta;

    Plain(Problem problem, double[] beta) {
      this.problem = problem;
      this.beta = beta;
    }

    @Override
    public EvaluatedRows open(RowTally tally) {
      return new EvaluatedRows(problem, beta, tally);
    }
  }
}
