package io.subglm.fit.solve;

import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The constraints a'β ≥ 0. A step is a quadratic programme, which is solved in its dual by Lawson
 * and Hanson's active set (Solving Least Squares Problems, chapter 23).
 */
public final class Inequalities implements Penalty {
  private static final long serialVersionUID = 1L;

  /** A constraint may fail by this share of the terms that make it up, which is rounding. */
  private static final double ROUNDING = 1e-13;

  /** A constraint with less than this share of its own follows from the active ones. */
  private static final double DEPENDENT = 1e-13;

  /** A constraint enters the active set once or twice as a rule. */
  private static final int MOST_ENTRIES = 10;

  /** The a, in the working columns. */
  private final List<double[]> rows;

  Inequalities(List<double[]> rows) {
    this.rows = rows;
  }

  @Override
  public Optional<Inequalities> inequalities() {
    return Optional.of(this);
  }

  @Override
  public Optional<double[]> step(Symmetric matrix, Cholesky factor, double[] score, double[] beta) {
    Programme programme = new Programme(factor, score, beta);
    return !factor.isIndefinite() && programme.solve()
        ? Optional.of(programme.step())
        : Optional.empty();
  }

  /**
   * By element: the degrees of freedom that the active constraints A take, which are the diagonal
   * of V A' (A V A')⁻¹ A V H. V is the inverse of the factorised matrix, and the score the
   * penalised one.
   */
  public double[] lostDegrees(
      Cholesky factor, double[] score, double[] beta, Symmetric information) {
    Programme programme = new Programme(factor, score, beta);
    programme.solve();
    List<double[]> directions = programme.activeDirections();
    Symmetric inverse = programme.activeFactor().inverse();
    double[] lost = new double[beta.length];
    for (int k = 0; k < directions.size(); k++) {
      double[] left = Vectors.combination(inverse.toArray()[k], directions);
      double[] right = information.times(directions.get(k));
      Arrays.setAll(lost, j -> lost[j] + left[j] * right[j]);
    }
    return lost;
  }

  /** The step is the free one plus Σ μ V a, with multipliers μ ≥ 0 for the active constraints. */
  private final class Programme {
    private final double[] beta;
    private final double[] free;

    /** By constraint: V a, and a'β after the free step. */
    private final List<double[]> directions;

    private final double[] slacks;
    private final double[] multipliers = new double[rows.size()];
    private final List<Integer> active = new ArrayList<>();

    /** Those that fail by no more than the active ones' rounding. */
    private final BitSet implied = new BitSet();

    Programme(Cholesky factor, double[] score, double[] beta) {
      this.beta = beta;
      free = factor.solve(score);
      directions = rows.stream().map(factor::solve).collect(Collectors.toList());
      double[] target = Vectors.plus(beta, 1, free);
      slacks = rows.stream().mapToDouble(row -> Vectors.dot(row, target)).toArray();
    }

    boolean solve() {
      for (int entries = 0; entries <= MOST_ENTRIES * rows.size(); entries++) {
        int worst = mostViolated();
        if (worst < 0) {
          return true;
        }
        enter(worst);
      }
      return false;
    }

    double[] step() {
      double[] step = free.clone();
      active.forEach(i -> Vectors.addTo(step, multipliers[i], directions.get(i), step.length));
      return step;
    }

    /** In standard errors; −1 where all hold. */
    private int mostViolated() {
      double[] target = Vectors.plus(beta, 1, step());
      int worst = -1;
      double most = 0;
      for (int i = 0; i < rows.size(); i++) {
        double[] row = rows.get(i);
        double slack = Vectors.dot(row, target);
        if (slack < 0 && !implied.get(i) && !active.contains(i)) {
          double size =
              IntStream.range(0, row.length).mapToDouble(j -> Math.abs(row[j] * target[j])).sum();
          double violation =
              (-slack - ROUNDING * size) / Math.sqrt(Vectors.dot(row, directions.get(i)));
          worst = violation > most ? i : worst;
          most = violation > most ? violation : most;
        }
      }
      return worst;
    }

    private void enter(int constraint) {
      active.add(constraint);
      double[] wanted = equalising();
      if (!(wanted[active.size() - 1] > 0)) {
        active.remove(active.size() - 1);
        implied.set(constraint);
        return;
      }
      while (!moveTowards(wanted)) {
        wanted = equalising();
      }
      implied.clear();
    }

    /** The multipliers that make every active constraint an equation. */
    private double[] equalising() {
      return activeFactor().solve(active.stream().mapToDouble(i -> -slacks[i]).toArray());
    }

    /** Goes as far as no multiplier turns negative. If one stops it, that constraint leaves. */
    private boolean moveTowards(double[] wanted) {
      int leaving = -1;
      double share = 1;
      for (int k = 0; k < wanted.length; k++) {
        double now = multipliers[active.get(k)];
        if (wanted[k] < 0 && now / (now - wanted[k]) <= share) {
          share = now / (now - wanted[k]);
          leaving = k;
        }
      }
      for (int k = 0; k < wanted.length; k++) {
        multipliers[active.get(k)] += share * (wanted[k] - multipliers[active.get(k)]);
      }
      if (leaving >= 0) {
        multipliers[active.remove(leaving)] = 0;
      }
      return leaving < 0;
    }

    List<double[]> activeDirections() {
      return active.stream().map(directions::get).collect(Collectors.toList());
    }

    /** Of A V A'. */
    Cholesky activeFactor() {
      Symmetric products =
          Symmetric.of(
              active.size(),
              (j, k) -> Vectors.dot(rows.get(active.get(j)), directions.get(active.get(k))));
      return Cholesky.withFloor(products, j -> DEPENDENT * products.get(j, j));
    }
  }
}
