package io.subglm.fit.absorb;

import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.Solver;
import io.subglm.step.Mergeable;
import java.util.Arrays;

/**
 * How the last step has moved the rows. A move is the change of a row's log curvature, so nothing
 * that is judged by it depends on the unit of the response or of the weights.
 */
final class Movement implements Mergeable<Movement> {
  private static final long serialVersionUID = 1L;

  /**
   * A row is at rest below this move. The others settle as the separated rows' weight falls, by e a
   * round, so it takes some 15 rounds and leaves ten digits before rounding.
   */
  private static final double AT_REST = 1e-6;

  /** A coefficient takes part in a separation if it moves some η this share of the most. */
  private static final double CONCERNED = 1e-3;

  /** The rows that went on towards an infinite η. */
  long escaping;

  /** Whether the deviance of any of them fell as fast as that of a separated row does. */
  boolean anyFalling;

  private double largest;

  /** Among the rows that did not move towards a response which only an infinite η fits. */
  private double largestInwards;

  /** Of η, among the escaping rows. */
  private double largestEscape;

  /** δ' H δ. */
  private double squaredLength;

  /** By column: its largest absolute value. */
  private final double[] extents;

  Movement(int columns) {
    extents = new double[columns];
  }

  void accept(double move, double squaredLengthOfRow, boolean outwards) {
    squaredLength += squaredLengthOfRow;
    if (move > largest) {
      largest = move;
    }
    if (move > largestInwards && !outwards) {
      largestInwards = move;
    }
  }

  void acceptEscaping(double predictorMove, boolean falls) {
    escaping++;
    anyFalling |= falls;
    largestEscape = Math.max(largestEscape, Math.abs(predictorMove));
  }

  void acceptColumns(DesignBatch rows) {
    for (int k = 0; k < rows.dense.length; k++) {
      double extent = 0;
      for (int i = 0; i < rows.size; i++) {
        extent = Math.abs(rows.dense[k][i]) > extent ? Math.abs(rows.dense[k][i]) : extent;
      }
      extend(rows.denseColumns[k], extent);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      for (int i = 0; i < rows.size; i++) {
        extend(rows.sparseColumns[s][i], rows.sparseValues[s][i]);
      }
    }
  }

  private void extend(int column, double value) {
    if (Math.abs(value) > extents[column]) {
      extents[column] = Math.abs(value);
    }
  }

  @Override
  public void combine(Movement other) {
    escaping += other.escaping;
    anyFalling |= other.anyFalling;
    largest = Math.max(largest, other.largest);
    largestInwards = Math.max(largestInwards, other.largestInwards);
    largestEscape = Math.max(largestEscape, other.largestEscape);
    squaredLength += other.squaredLength;
    Arrays.setAll(extents, j -> Math.max(extents[j], other.extents[j]));
  }

  /**
   * Whether there was a step, and it changed no row's curvature. It is then exact, whatever the
   * rounded deviance says.
   */
  boolean standsStill() {
    return squaredLength > 0 && largest <= Solver.STILL;
  }

  /**
   * Whether the step is a direction along which some rows fit ever better, and no other changes.
   */
  boolean showsSeparation() {
    return anyFalling && largestInwards <= AT_REST;
  }

  /** Whether a coefficient that has changed by so much is one of those that the escape needs. */
  boolean concerns(int column, double change) {
    return Math.abs(change) * extents[column] > CONCERNED * largestEscape;
  }

  /**
   * The largest move to expect of the next step, whose δ' H δ is given. Newton's method leaves half
   * the square of a move, and where it converges more slowly, moves shrink as the steps do.
   */
  double largestOfNext(double nextSquaredLength, Sums totals) {
    if (anyFalling || squaredLength == 0) {
      return !anyFalling && nextSquaredLength <= totals.rounding() ? 0 : Double.POSITIVE_INFINITY;
    }
    return largest * Math.max(largest / 2, Math.sqrt(Math.abs(nextSquaredLength) / squaredLength));
  }
}
