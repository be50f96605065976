package io.subglm.formula.basis;

import java.io.Serializable;

/**
 * Functions of one number that are columns of the design matrix, such as the B-splines of a set of
 * knots. A row is held in slots, each with one value and the column that it belongs in.
 */
public interface Basis extends Serializable {
  int columns();

  /** The values that hold one row. Where there are as many as columns, slot k is column k. */
  int slots();

  /** The sum of the functions, each times its weight. */
  Curve combination(double[] weights);

  /**
   * Writes the values and columns, by slot and row, for the first {@code size} of {@code x}. A
   * row's columns rise with its slots.
   */
  void expand(double[] x, int size, double[][] values, int[][] columnsOfSlots);
}
