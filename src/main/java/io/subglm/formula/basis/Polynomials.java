package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.util.Arrays;

/**
 * The polynomials p_1 to p_d of the recurrence p_{k+1} = (x − α_k) p_k − β_k p_{k−1} from p_0 = 1,
 * each over a divisor.
 */
public final class Polynomials implements Basis {
  private static final long serialVersionUID = 1L;

  private final double[] alpha;
  private final double[] beta;
  private final double[] divisors;

  private Polynomials(double[] alpha, double[] beta, double[] divisors) {
    this.alpha = alpha;
    this.beta = beta;
    this.divisors = divisors;
  }

  /** x, x² and so on. */
  public static Polynomials powers(int degree) {
    double[] ones = new double[degree];
    Arrays.fill(ones, 1);
    return new Polynomials(new double[degree], new double[degree], ones);
  }

  /** The one column (x − center) / scale. */
  public static Polynomials standardised(double center, double scale) {
    return new Polynomials(new double[] {center}, new double[1], new double[] {scale});
  }

  /** Orthonormal ones. As in R, {@code norm2} holds 1 and then the squared lengths from p_0 on. */
  public static Polynomials orthonormal(int degree, double[] alpha, double[] norm2) {
    double[] beta = new double[degree];
    double[] lengths = new double[degree];
    Arrays.setAll(beta, k -> norm2[k + 1] / norm2[k]);
    Arrays.setAll(lengths, k -> Math.sqrt(norm2[k + 2]));
    return new Polynomials(Arrays.copyOf(alpha, degree), beta, lengths);
  }

  @Override
  public int columns() {
    return alpha.length;
  }

  @Override
  public int slots() {
    return alpha.length;
  }

  /**
   * With the nodes α and N_j = (x − α_0) ... (x − α_{j−1}), (x − α_k) N_j = N_{j+1} + (α_j − α_k)
   * N_j.
   */
  @Override
  public Curve combination(double[] weights) {
    double[] sum = new double[alpha.length + 1];
    double[] before = new double[sum.length];
    double[] current = new double[sum.length];
    current[0] = 1;
    for (int k = 0; k < alpha.length; k++) {
      double[] next = new double[sum.length];
      for (int j = 0; j <= k; j++) {
        next[j] += (alpha[j] - alpha[k]) * current[j] - beta[k] * before[j];
        next[j + 1] += current[j];
      }
      before = current;
      current = next;
      Vectors.addTo(sum, weights[k] / divisors[k], current, sum.length);
    }
    return new Curve(new double[0], new double[][] {alpha.clone()}, new double[][] {sum});
  }

  @Override
  public void expand(double[] x, int size, double[][] values, int[][] columnsOfSlots) {
    double[] before = new double[size];
    double[] current = new double[size];
    Arrays.fill(current, 1);
    for (int k = 0; k < alpha.length; k++) {
      double[] column = values[k];
      for (int i = 0; i < size; i++) {
        double next = (x[i] - alpha[k]) * current[i] - beta[k] * before[i];
        before[i] = current[i];
        current[i] = next;
        column[i] = next / divisors[k];
      }
      Arrays.fill(columnsOfSlots[k], 0, size, k);
    }
  }
}
