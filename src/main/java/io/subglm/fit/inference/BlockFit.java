package io.subglm.fit.inference;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import java.io.Serializable;

/** One block's part of the estimate, in the working columns. */
public final class BlockFit implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How far the block's equation could be solved. */
  public enum Status {
    SOLVED,

    /** Solved only with a damping towards the anchor, so another round must follow. */
    DAMPED,
    UNSOLVED,
    /** Solved, but another minimum is about as low. */
    RIVALLED,

    /** Left at the anchor: it adds a Newton step from there, which is unbiased. */
    LINEARISED
  }

  public final Status status;

  /** The part of the table that the block stands for. */
  final double share;

  /** β_j. */
  public final double[] beta;

  /** The block's estimate of its share of the full-data sums at β_j; the score there is g_j. */
  public final Sums sums;

  final SamplingError error;
  final NullFit nullFit;

  /** For an anchor: the rows of the table to each that it rests on. Else 1. */
  final double multiplicity;

  public BlockFit(
      Status status, double share, double[] beta, Sums sums, SamplingError error, NullFit nullFit) {
    this(status, share, beta, sums, error, nullFit, 1);
  }

  private BlockFit(
      Status status,
      double share,
      double[] beta,
      Sums sums,
      SamplingError error,
      NullFit nullFit,
      double multiplicity) {
    this.multiplicity = multiplicity;
    this.status = status;
    this.share = share;
    this.beta = beta;
    this.sums = sums;
    this.error = error;
    this.nullFit = nullFit;
  }

  /** The same fit with another account of its error. */
  public BlockFit with(SamplingError other) {
    return new BlockFit(status, share, beta, sums, other, nullFit, multiplicity);
  }

  BlockFit fromOneIn(double rows) {
    return new BlockFit(status, share, beta, sums, error, nullFit, rows);
  }

  /** The combination of this fit alone. */
  public Aggregate alone(Problem problem) {
    Aggregate alone = new Aggregate(problem);
    alone.add(this, 1);
    return alone;
  }
}
