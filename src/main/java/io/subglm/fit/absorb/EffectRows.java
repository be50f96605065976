package io.subglm.fit.absorb;

import io.subglm.design.encode.Products;
import io.subglm.design.frame.Exclusion;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.fit.cluster.ScoredRows;
import io.subglm.fit.keyed.Effects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.problem.Problem;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.BitSet;

/** One task's view of the rows at a point: centred columns, with the effects among the offsets. */
class EffectRows extends ScoredRows {
  /**
   * A separated row's deviance falls at each Newton step: by e under most links, by 1.5 under
   * cauchit.
   */
  private static final double FALL = 1.3;

  /** A smaller change of η cannot cause that fall in a row that still counts. */
  private static final double LEAST_MOVE = 0.01;

  /** By factor and usable row. */
  final int[][] levels;

  private final Layout layout;
  private final Point point;
  private final double[] moves = new double[RowBatch.CAPACITY];
  private final RowDerivatives before = new RowDerivatives();

  EffectRows(Problem problem, Layout layout, Point point, RowTally tally) {
    super(problem, point.beta, tally);
    this.layout = layout;
    this.point = point;
    levels = new int[layout.factors()][RowBatch.CAPACITY];
  }

  @Override
  protected void adjustOffsets() {
    for (int k = 0; k < rows.dense.length; k++) {
      double centre = layout.centres[rows.denseColumns[k]];
      for (int i = 0; i < rows.size; i++) {
        rows.dense[k][i] -= centre;
      }
    }
    int[] sourceRows = reader.rows().sourceRows;
    for (int f = 0; f < levels.length; f++) {
      long[] groups = reader.groups().keys(f);
      for (int i = 0; i < rows.size; i++) {
        int level = layout.index.find(Effects.keyOf(f, groups[sourceRows[i]]));
        if (level == KeyIndex.ABSENT) {
          throw new InputException(
              "there is a level that the first read did not see: the input changed during the fit");
        }
        levels[f][i] = level;
        rows.offset[i] += point.effects[level];
      }
    }
  }

  /**
   * The current rows, by their place in the batch, that the step to this point took towards
   * infinity.
   */
  BitSet escaping(Point step) {
    BitSet found = new BitSet();
    Glm glm = derivatives.glm();
    if (!glm.isUnreachable(0) && !glm.isUnreachable(1)) {
      return found;
    }
    Arrays.fill(moves, 0);
    Products.addTimes(rows, step.beta, moves);
    for (int i = 0; i < rows.size; i++) {
      if (derivatives.residualShare[i] < 1) {
        for (int[] ofFactor : levels) {
          moves[i] += step.effects[ofFactor[i]];
        }
        if (Math.abs(moves[i]) > LEAST_MOVE) {
          glm.evaluate(rows.response[i], derivatives.eta[i] - moves[i], before);
          found.set(
              reader.rows().sourceRows[i],
              rows.weight[i] * before.deviance > FALL * derivatives.deviance[i]);
        }
      }
    }
    return found;
  }

  /** The rows that are still {@link #escaping} when all others have come to rest. */
  static final class Escaping implements Exclusion {
    private static final long serialVersionUID = 1L;

    private final Problem problem;
    private final Layout layout;
    private final Point point;
    private final Point step;

    Escaping(Layout layout, Point point, Point step) {
      problem = layout.problem;
      this.layout = layout;
      this.point = point;
      this.step = step;
    }

    @Override
    public Finder finder() {
      EffectRows current = new EffectRows(problem, layout, point, new RowTally(RowTally.NO_LIMIT));
      return (batch, groups) -> {
        current.read(batch);
        return current.escaping(step)::get;
      };
    }
  }
}
