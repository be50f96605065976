package io.subglm.formula.learn;

import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The moments of a column, held as the recurrence p_{k+1} = (x − α_k) p_k − β_k p_{k−1} of its
 * orthogonal polynomials. α_0 is the mean and β_1 the variance with divisor n. Sums of powers would
 * lose their digits to cancellation, and this form does not.
 *
 * <p>The Jacobi matrix, with α on its diagonal and √β beside it, has the moments of the values that
 * it stands for. Lanczos' process makes one such matrix of two, or of one and some new values.
 */
public final class Moments implements Statistic {
  private static final long serialVersionUID = 1L;

  /** A smaller share of a vector is rounding (1e-16, with room to grow): no new value is in it. */
  private static final double BREAKDOWN = 1e-12;

  private final int degree;
  private long count;

  /** The diagonal is held less this value of the column, so a large mean costs no digits. */
  private double origin;

  private double[] diagonal = new double[0];

  /** Element k lies between rows k and k + 1; the last is zero. */
  private double[] beside = new double[0];

  public Moments(int degree) {
    this.degree = degree;
  }

  @Override
  public void accept(double[] values, long[] times, int size) {
    if (size > 0) {
      origin = count == 0 ? values[0] : origin;
      double[] roots = new double[size];
      Arrays.setAll(roots, i -> Math.sqrt((double) times[i]));
      absorb(Arrays.copyOf(values, size), -origin, new double[size], roots);
      count += Arrays.stream(times, 0, size).sum();
    }
  }

  @Override
  public void combine(Statistic statistic) {
    Moments other = (Moments) statistic;
    if (other.count > 0) {
      origin = count == 0 ? other.origin : origin;
      absorb(other.diagonal, other.origin - origin, other.beside, other.start());
      count += other.count;
    }
  }

  /** √n times the first unit vector. */
  private double[] start() {
    return Arrays.copyOf(new double[] {Math.sqrt((double) count)}, diagonal.length);
  }

  /** Runs Lanczos' process on this matrix and another, set along one diagonal. */
  private void absorb(
      double[] moreDiagonal, double shift, double[] moreBeside, double[] moreStart) {
    double[] main = joined(diagonal, moreDiagonal);
    for (int i = diagonal.length; i < main.length; i++) {
      main[i] += shift;
    }
    double[] side = joined(beside, moreBeside);
    double[] next = joined(start(), moreStart);
    List<double[]> vectors = new ArrayList<>();
    double[] alphas = new double[degree + 1];
    double[] lengths = new double[degree + 1];
    double length = lengthOf(next);
    while (length != 0) {
      int k = vectors.size();
      double[] unit = new double[next.length];
      Vectors.addTo(unit, 1 / length, next, next.length);
      vectors.add(unit);
      next = times(main, side, unit);
      double whole = lengthOf(next);
      alphas[k] = Vectors.dot(unit, next);
      length = k == degree ? 0 : Vectors.orthogonalise(next, vectors);
      length = length <= BREAKDOWN * whole ? 0 : length;
      lengths[k] = length;
    }
    diagonal = Arrays.copyOf(alphas, vectors.size());
    beside = Arrays.copyOf(lengths, vectors.size());
  }

  private static double[] times(double[] main, double[] side, double[] vector) {
    double[] product = new double[vector.length];
    Vectors.multiply(product, main, vector, vector.length);
    for (int i = 1; i < vector.length; i++) {
      product[i] += side[i - 1] * vector[i - 1];
      product[i - 1] += side[i - 1] * vector[i];
    }
    return product;
  }

  private static double lengthOf(double[] vector) {
    return Math.sqrt(Vectors.dot(vector, vector));
  }

  private static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  @Override
  public Statistic emptyCopy() {
    return new Moments(degree);
  }

  @Override
  public long count() {
    return count;
  }

  /**
   * For k from 0 to the degree, Σ p_k² and then α_k: so n, the mean, the sum of squares about it,
   * and so on. Both are zero from the k that equals the number of distinct values.
   */
  @Override
  public double[] result() {
    double[] result = new double[2 * (degree + 1)];
    double squares = (double) count;
    for (int k = 0; k < diagonal.length; k++) {
      result[2 * k] = squares;
      result[2 * k + 1] = diagonal[k] + origin;
      squares *= beside[k] * beside[k];
    }
    return result;
  }
}
