package io.subglm.fit.solve;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import java.util.Arrays;

/**
 * Random effects whose block A of the information is diagonal, so that they can be eliminated. B,
 * their block with the other columns, is held by level and without its zeros.
 */
public final class LevelBlock {
  /** The effects' place in a point. */
  final PenalisedTerm term;

  /** A, by level. */
  final double[] weights;

  /** Level l has the elements from {@code starts[l]} on, in rising columns. */
  private final int[] starts;

  private final int[] columns;
  private final double[] values;

  /** {@code between} gives B by level and column, for so many columns. */
  public LevelBlock(PenalisedTerm term, double[] weights, int order, Symmetric.Elements between) {
    this.term = term;
    this.weights = weights;
    starts = new int[weights.length + 1];
    for (int level = 0; level < weights.length; level++) {
      starts[level + 1] = starts[level];
      for (int j = 0; j < order; j++) {
        starts[level + 1] += between.at(level, j) != 0 ? 1 : 0;
      }
    }
    columns = new int[starts[weights.length]];
    values = new double[columns.length];
    for (int level = 0, at = 0; level < weights.length; level++) {
      for (int j = 0; j < order; j++) {
        if (between.at(level, j) != 0) {
          columns[at] = j;
          values[at++] = between.at(level, j);
        }
      }
    }
  }

  /** That of a term among the columns of H. */
  static LevelBlock of(PenalisedTerm term, Symmetric information) {
    return new LevelBlock(
        term,
        Arrays.stream(term.columns()).mapToDouble(j -> information.get(j, j)).toArray(),
        information.order(),
        (level, j) ->
            j >= term.first && j < term.first + term.size()
                ? 0
                : information.get(term.first + level, j));
  }

  boolean holds(int element) {
    return element >= term.first && element < term.first + weights.length;
  }

  /** Takes B' (A + λ)⁻¹ B off the matrix. */
  void eliminate(double lambda, Symmetric matrix) {
    for (int level = 0; level < weights.length; level++) {
      double inverse = 1 / (weights[level] + lambda);
      for (int a = starts[level]; a < starts[level + 1]; a++) {
        double[] row = matrix.lowerRow(columns[a]);
        double factor = inverse * values[a];
        for (int b = starts[level]; b <= a; b++) {
          row[columns[b]] -= factor * values[b];
        }
      }
    }
  }

  /** Solves the whole equations, given the factor of what {@link #eliminate} has left. */
  double[] solve(double lambda, Cholesky rest, double[] right) {
    double[] reduced = Arrays.copyOf(right, rest.order());
    for (int level = 0; level < weights.length; level++) {
      double own = right[term.first + level] / (weights[level] + lambda);
      for (int a = starts[level]; a < starts[level + 1]; a++) {
        reduced[columns[a]] -= own * values[a];
      }
    }
    double[] solution = Arrays.copyOf(rest.solve(reduced), right.length);
    for (int level = 0; level < weights.length; level++) {
      double left = right[term.first + level];
      for (int a = starts[level]; a < starts[level + 1]; a++) {
        left -= values[a] * solution[columns[a]];
      }
      solution[term.first + level] = left / (weights[level] + lambda);
    }
    return solution;
  }

  /** A level's diagonal element of the whole inverse, given the inverse for the other columns. */
  double variance(int level, double lambda, Symmetric inverse) {
    double form = 0;
    for (int a = starts[level]; a < starts[level + 1]; a++) {
      double[] row = inverse.lowerRow(columns[a]);
      double partial = row[columns[a]] * values[a] / 2;
      for (int b = starts[level]; b < a; b++) {
        partial += row[columns[b]] * values[b];
      }
      form += 2 * partial * values[a];
    }
    double own = 1 / (weights[level] + lambda);
    return own + own * form * own;
  }
}
