package io.subglm.fit.solve;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Products;
import io.subglm.family.Glm;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Searches a sample for a direction v along which the deviance falls for ever: x'v = 0 in every row
 * that a finite η can fit, and s x'v ≥ 0 in the others, where s is the sign of the η that would fit
 * them. The rows that no such v moves are said to overlap.
 *
 * <p>It minimises Σ (x'v)² over the rows known to overlap, plus Σ λ² with λ = max(0, 1 − s x'v)
 * over the others. At the minimum Σ λ s x lies in the span of the first, so by Gordan's theorem a
 * row with λ above zero overlaps too. When no such row is left, v itself separates all the rest.
 */
public final class SeparatingDirection {
  /**
   * Newton's method is exact once the set of short rows settles; each step halves that set or so.
   */
  private static final int MAX_STEPS = 200;

  /** A λ up to this is rounding. It is the root of {@link Cholesky#RANK_TOLERANCE}. */
  private static final double NEGLIGIBLE = 1e-5;

  /** A smaller gain leaves every λ right to a hundredth of that. */
  private static final double SETTLED = 1e-14;

  /** These halvings find a step's length to the last bit. */
  private static final int BISECTIONS = 53;

  private final List<SampleBatch> batches;
  private final int order;

  /** By batch and row: s, or zero for a row that overlaps. */
  private final double[][] sides;

  /** By batch and row: x'v. */
  private final double[][] places;

  private SeparatingDirection(Sample sample, Glm glm, int order) {
    batches = sample.batches();
    this.order = order;
    sides = new double[batches.size()][];
    places = new double[batches.size()][];
    for (int b = 0; b < sides.length; b++) {
      DesignBatch rows = batches.get(b).rows;
      sides[b] =
          Arrays.stream(rows.response, 0, rows.size)
              .map(y -> glm.isUnreachable(y) ? Math.signum(glm.link().apply(y)) : 0)
              .toArray();
      places[b] = new double[rows.size];
    }
  }

  /**
   * The columns that add something to the earlier ones among the overlapping rows, so that no
   * separating direction ends in them. That holds for any table that has the sample's rows. Nothing
   * is claimed where the search does not settle.
   */
  public static BitSet overlappingColumns(Sample sample, Glm glm, int order) {
    SeparatingDirection search = new SeparatingDirection(sample, glm, order);
    for (int step = 0; step < MAX_STEPS; step++) {
      if (!search.improve() && !search.markOverlapping()) {
        break;
      }
    }
    Cholesky overlap = Cholesky.of(search.crossProduct(false));
    BitSet columns = new BitSet();
    IntStream.range(0, order).filter(j -> !overlap.isSkipped(j)).forEach(columns::set);
    return columns;
  }

  /** What x'v lacks: −x'v for a row that overlaps, and else s λ. */
  private static double shortfall(double side, double place) {
    return side == 0 ? -place : side * Math.max(0, 1 - side * place);
  }

  /** Takes a Newton step; false at the minimum. */
  private boolean improve() {
    double[] gradient = new double[order];
    for (int b = 0; b < sides.length; b++) {
      double[] side = sides[b];
      double[] place = places[b];
      double[] shortfalls = new double[side.length];
      Arrays.setAll(shortfalls, i -> shortfall(side[i], place[i]));
      Products.addWeightedSum(batches.get(b).rows, shortfalls, gradient);
    }
    double[] step = Cholesky.of(crossProduct(true)).solve(gradient);
    if (!(Vectors.dot(step, gradient) > SETTLED)) {
      return false;
    }
    double[][] moves = new double[sides.length][];
    for (int b = 0; b < sides.length; b++) {
      moves[b] = new double[sides[b].length];
      Products.addTimes(batches.get(b).rows, step, moves[b]);
    }
    double length = bestLength(moves);
    for (int b = 0; b < sides.length; b++) {
      Vectors.addTo(places[b], length, moves[b], moves[b].length);
    }
    return true;
  }

  /** The objective is convex, so its slope along the step changes sign at most once. */
  private double bestLength(double[][] moves) {
    double low = 0;
    double high = 1;
    boolean overshoots = descent(moves, high) < 0;
    for (int halving = 0; overshoots && halving < BISECTIONS; halving++) {
      double middle = (low + high) / 2;
      if (descent(moves, middle) > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double descent(double[][] moves, double length) {
    double descent = 0;
    for (int b = 0; b < sides.length; b++) {
      for (int i = 0; i < sides[b].length; i++) {
        descent += moves[b][i] * shortfall(sides[b][i], places[b][i] + length * moves[b][i]);
      }
    }
    return descent;
  }

  /** At the minimum: notes that the rows with λ above zero overlap; false if there are none. */
  private boolean markOverlapping() {
    boolean any = false;
    for (int b = 0; b < sides.length; b++) {
      for (int i = 0; i < sides[b].length; i++) {
        if (sides[b][i] != 0 && Math.abs(shortfall(sides[b][i], places[b][i])) > NEGLIGIBLE) {
          sides[b][i] = 0;
          any = true;
        }
      }
    }
    return any;
  }

  /** Σ x x' over the overlapping rows, and if asked those with λ above zero. */
  private Symmetric crossProduct(boolean withShortRows) {
    Symmetric sum = new Symmetric(order);
    for (int b = 0; b < sides.length; b++) {
      double[] side = sides[b];
      double[] place = places[b];
      double[] weights = new double[side.length];
      Arrays.setAll(
          weights, i -> side[i] == 0 || (withShortRows && side[i] * place[i] < 1) ? 1 : 0);
      Products.addCrossProduct(batches.get(b).rows, weights, sum);
    }
    return sum;
  }
}
