package io.subglm.fit.absorb;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.Exclusion;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.family.RowDerivatives;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.round.EvaluatedRows;
import io.subglm.fit.solve.ColumnMoments;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One task's view of the rows at a point: centred columns, with the effects among the offsets. */
final class EffectRows extends EvaluatedRows {
  /**
   * A separated row's deviance falls at each Newton step: by e under most links, by 1.5 under
   * cauchit.
   */
  private static final double FALL = 1.3;

  /** A smaller change of the log curvature cannot cause that fall in a row that still counts. */
  private static final double LEAST_MOVE = 0.01;

  /** By factor and usable row. */
  final int[][] levels;

  private final AbsorbedDesign layout;
  private final double[] point;
  private final int[] groupings;

  /** Where they are wanted: the moments of the columns as the design has them. */
  private final ColumnMoments @Nullable [] moments;

  private final DesignBatch centred;
  private final double[] moves = new double[RowBatch.CAPACITY];
  private final int[] oneFold = new int[RowBatch.CAPACITY];
  private final RowDerivatives before = new RowDerivatives();

  EffectRows(
      AbsorbedDesign layout, double[] point, RowTally tally, @Nullable ColumnMoments moments) {
    super(layout.problem, point, tally);
    this.layout = layout;
    this.point = point;
    this.moments = moments == null ? null : new ColumnMoments[] {moments};
    derivatives.findSharesBelow(1);
    centred = layout.centres.targetFor(rows);
    groupings = layout.problem.design.frame().keyedGroupings();
    levels = new int[layout.factors()][RowBatch.CAPACITY];
  }

  /** A point, with the rows and the centres that it belongs to. */
  static final class At implements EvaluatedRows.Source {
    private static final long serialVersionUID = 1L;

    private final AbsorbedDesign layout;
    private final double[] point;

    At(AbsorbedDesign layout, double[] point) {
      this.layout = layout;
      this.point = point;
    }

    @Override
    public EffectRows open(RowTally tally) {
      return new EffectRows(layout, point, tally, null);
    }
  }

  @Override
  protected DesignBatch adjusted() {
    KeyIndex index = layout.index;
    int first = layout.problem.order();
    int[] sourceRows = reader.rows().sourceRows;
    for (int f = 0; f < levels.length; f++) {
      long[] keys = reader.levelKeys().keys(groupings[f]);
      for (int i = 0; i < rows.size; i++) {
        int level = index.find(AbsorbedEffects.keyOf(groupings[f], keys[sourceRows[i]]));
        if (level == KeyIndex.ABSENT) {
          throw new InputException(
              "there is a level that the first read did not see: the input changed during the fit");
        }
        levels[f][i] = level;
        rows.offset[i] += point[first + level];
      }
    }
    if (moments != null) {
      ColumnMoments.accept(rows, layout.centres.overall, oneFold, moments);
    }
    layout.centres.subtract(rows, levels, centred);
    return centred;
  }

  /**
   * Notes how the step to this point has moved the current rows, and returns those that it took
   * towards infinity, by their place in the batch.
   */
  BitSet follow(double[] step, Movement movement) {
    BitSet escaping = new BitSet();
    Glm glm = derivatives.glm();
    int first = layout.problem.order();
    Arrays.fill(moves, 0);
    Products.addTimes(centred, step, moves);
    boolean[] unreachable = {glm.isUnreachable(0), glm.isUnreachable(1)};
    for (int i = 0; i < rows.size; i++) {
      for (int[] ofFactor : levels) {
        moves[i] += step[first + ofFactor[i]];
      }
      double y = rows.response[i];
      double change = Math.abs(moves[i]) * derivatives.sensitivity[i];
      boolean outwards =
          y * (1 - y) == 0 && unreachable[(int) y] && moves[i] * derivatives.score[i] >= 0;
      movement.accept(change, derivatives.information[i] * moves[i] * moves[i], outwards);
      if (outwards && change > LEAST_MOVE && derivatives.residualShare[i] < 1) {
        glm.evaluate(y, derivatives.eta[i] - moves[i], before);
        boolean falls = rows.weight[i] * before.deviance > FALL * derivatives.deviance[i];
        // A row that has gone far ahead of the others has no deviance left to lose.
        if (falls || derivatives.isPerfectlyFitted(i)) {
          escaping.set(reader.rows().sourceRows[i]);
          movement.acceptEscaping(moves[i], falls);
        }
      }
    }
    if (unreachable[0] || unreachable[1]) {
      movement.acceptColumns(centred);
    }
    return escaping;
  }

  /** The rows that are still escaping when all others have come to rest. */
  static final class Escaping implements Exclusion {
    private static final long serialVersionUID = 1L;

    private final At position;
    private final double[] step;

    Escaping(At position, double[] step) {
      this.position = position;
      this.step = step;
    }

    @Override
    public Finder finder() {
      EffectRows current = position.open(new RowTally(RowTally.NO_LIMIT));
      Movement unused = new Movement(position.layout.problem.design.size());
      return (batch, levels) -> {
        current.read(batch);
        return current.follow(step, unused)::get;
      };
    }
  }
}
