package io.subglm.fit.round;

import io.subglm.fit.inference.Anchor;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.sampling.Draws;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.table.RowBatch;
import java.io.Serializable;

/** The settings of one round's draw: around which anchor, how many rows, and by which rule. */
public final class Draw implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Problem problem;

  /** The round, from 1. */
  public final int number;

  public final Anchor anchor;

  /** r, the expected number of rows. */
  public final int size;

  /** K. */
  public final int blocks;

  public final SamplingRule rule;

  public Draw(Estimate from, int number, int size, int blocks, SamplingRule rule) {
    this(from.problem, from.asAnchor(), number, size, blocks, rule);
  }

  /** This draw's result in the columns of another problem. The rule keeps those of the scan. */
  public Draw restated(Problem other, Anchor there) {
    return new Draw(other, there, number, size, blocks, rule);
  }

  private Draw(
      Problem problem, Anchor anchor, int number, int size, int blocks, SamplingRule rule) {
    this.problem = problem;
    this.anchor = anchor;
    this.number = number;
    this.size = size;
    this.blocks = blocks;
    this.rule = rule;
  }

  /** The random numbers of this round for a batch's file. */
  public Draws drawsFor(RowBatch batch) {
    return new Draws(problem.options.seed, number, batch.origin().relativeName());
  }
}
