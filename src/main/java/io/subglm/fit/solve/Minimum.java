package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import java.util.List;

/** Where the {@link Solver} has ended. */
public final class Minimum {
  /** How it ended. */
  public enum Status {
    CONVERGED,

    /** The sketch curves the wrong way here: too far from the anchor for its sample. */
    INDEFINITE,

    /** No progress: the minimum lies on the edge of the domain, or very far out. */
    STUCK
  }

  public final Status status;

  /** The minimum, or else the best point that was reached. */
  public final double[] beta;

  /** At β, and without the penalty. */
  public final double deviance;

  /** The last point that was evaluated. It is β itself, unless a last step was taken on trust. */
  public final Evaluation last;

  /** A sketch's sums at one point. */
  public static final class Evaluation {
    public final double[] beta;
    public final Sums sums;

    /** See {@link Sketch#eachAt}. */
    public final List<Sums> each;

    Evaluation(double[] beta, List<Sums> each) {
      this.beta = beta;
      this.each = each;
      sums = Sums.totalOf(each);
    }
  }

  Minimum(Status status, Evaluation last) {
    this(status, last, last.beta, last.sums.deviance);
  }

  Minimum(Status status, Evaluation last, double[] beta, double deviance) {
    this.status = status;
    this.last = last;
    this.beta = beta;
    this.deviance = deviance;
  }

  public boolean isSolved() {
    return status == Status.CONVERGED;
  }
}
