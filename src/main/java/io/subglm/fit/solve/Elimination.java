package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;

/**
 * Newton's equations with a large block of effects eliminated. With A the effects' block of H and B
 * the block between effects and columns, the coefficients have the matrix S = H − B' A⁻¹ B, to
 * which any {@link Penalty} applies. A whole point or step has β and then the effects.
 */
public final class Elimination {
  /** A⁻¹ B, by column and effect. */
  public final double[][] projection;

  /** The sums at the effects' best values for this β: S, and the score U − B' A⁻¹ u. */
  public final Sums profiled;

  /** u' A⁻¹ u, which is what those values take off the deviance. */
  public final double ownDecrement;

  /** A⁻¹ u. */
  private final double[] ownStep;

  /** The means of solving with A, which is diagonal or nearly so. */
  public interface Block {
    /** A⁻¹ b, where b' A⁻¹ b is at most about {@code scale}. */
    double[] solve(double[] right, double scale);
  }

  /**
   * @param part which of the totals' matrices is H
   * @param columns B, by column
   * @param scores u
   */
  public Elimination(Sums totals, Part part, double[][] columns, double[] scores, Block block) {
    profiled = totals.withOnly(part);
    Symmetric matrix = profiled.get(Part.CURVATURE);
    ownStep = block.solve(scores, totals.pearson);
    ownDecrement = Vectors.dot(scores, ownStep);
    projection = new double[columns.length][];
    for (int j = 0; j < columns.length; j++) {
      projection[j] = block.solve(columns[j], Math.abs(matrix.get(j, j)));
      profiled.score[j] -= Vectors.dot(columns[j], ownStep);
      for (int k = 0; k <= j; k++) {
        matrix.lowerRow(j)[k] -= Vectors.dot(columns[j], projection[k]);
      }
    }
  }

  /** Takes out a column of which the effects leave nothing but rounding. */
  public void clear(int column) {
    Symmetric matrix = profiled.get(Part.CURVATURE);
    profiled.score[column] = 0;
    for (int j = 0; j < matrix.order(); j++) {
      matrix.lowerRow(Math.max(j, column))[Math.min(j, column)] = 0;
    }
  }

  /** The whole step that goes with this step of β. */
  public double[] wholeStep(double[] step) {
    double[] whole = alongside(step);
    for (int level = 0; level < ownStep.length; level++) {
      whole[step.length + level] += ownStep[level];
    }
    return whole;
  }

  /** A change of β, and then the change of the effects that best makes up for it. */
  public double[] alongside(double[] change) {
    double[] effects = new double[ownStep.length];
    for (int j = 0; j < change.length; j++) {
      Vectors.addTo(effects, -change[j], projection[j], effects.length);
    }
    return Vectors.joined(change, effects);
  }
}
