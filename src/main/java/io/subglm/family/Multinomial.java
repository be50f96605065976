package io.subglm.family;

import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The multinomial logit: p_c ∝ exp η_c, with η zero for the first class. The scores are [y = c] −
 * p_c, and the curvature is diag p − p p'. A row's contrasts set each class against its likeliest.
 */
final class Multinomial extends JointLikelihood {
  private final double[] shares;

  Multinomial(Glm glm, double[] shares) {
    super(glm);
    this.shares = shares;
  }

  @Override
  public int predictors() {
    return shares.length - 1;
  }

  @Override
  public Columns columnsOf(int predictor) {
    return Columns.FORMULA;
  }

  @Override
  public int contrasts() {
    return shares.length;
  }

  @Override
  public List<double[]> constants() {
    return List.of(
        Arrays.stream(shares).skip(1).map(share -> Math.log(share / shares[0])).toArray());
  }

  @Override
  public void evaluate(double[] response, int size, JointDerivatives rows) {
    int[] likeliest = new int[size];
    double[][] chances = rows.sizes;
    findChances(response, rows, likeliest);
    for (int k = 0; k < predictors(); k++) {
      double[] chance = chances[k + 1];
      Arrays.fill(rows.scores[k], 0);
      Vectors.addTo(rows.scores[k], -1, chance, size);
      for (int m = 0; m <= k; m++) {
        Vectors.multiply(rows.curvatures[k][m], rows.scores[k], chances[m + 1], size);
      }
      Vectors.addTo(rows.curvatures[k][k], 1, chance, size);
    }
    for (int i = 0; i < size; i++) {
      if (response[i] > 0) {
        rows.scores[(int) response[i] - 1][i] += 1;
      }
    }
    double[] ofLikeliest = new double[size];
    for (int i = 0; i < size; i++) {
      ofLikeliest[i] = shares[likeliest[i]];
      likeliest[i] = likeliest[i] == 0 ? rows.none : likeliest[i] - 1;
    }
    for (int c = 0; c < shares.length; c++) {
      System.arraycopy(likeliest, 0, rows.minus[c], 0, size);
      describeContrast(c, ofLikeliest, rows);
    }
  }

  /** Leaves the probabilities as the contrasts' sizes, and fills the deviance. */
  private void findChances(double[] response, JointDerivatives rows, int[] likeliest) {
    int size = likeliest.length;
    double[] largest = new double[size];
    for (int k = 0; k < predictors(); k++) {
      double[] eta = rows.etas[k];
      for (int i = 0; i < size; i++) {
        likeliest[i] = eta[i] > largest[i] ? k + 1 : likeliest[i];
        largest[i] = Math.max(largest[i], eta[i]);
      }
    }
    double[] total = new double[size];
    for (int c = 0; c < shares.length; c++) {
      double[] eta = c == 0 ? new double[size] : rows.etas[c - 1];
      double[] odds = rows.sizes[c];
      for (int i = 0; i < size; i++) {
        odds[i] = Math.exp(eta[i] - largest[i]);
      }
      Vectors.addTo(total, 1, odds, size);
    }
    for (int i = 0; i < size; i++) {
      double own = response[i] > 0 ? rows.etas[(int) response[i] - 1][i] : 0;
      rows.deviance[i] = 2 * (Math.log(total[i]) + largest[i] - own);
      total[i] = 1 / total[i];
    }
    for (double[] odds : rows.sizes) {
      Vectors.multiply(odds, odds, total, size);
    }
  }

  /** {@code ofLikeliest} has the share of each row's likeliest class. */
  private void describeContrast(int c, double[] ofLikeliest, JointDerivatives rows) {
    Arrays.fill(rows.plus[c], c == 0 ? rows.none : c - 1);
    Arrays.fill(rows.sensitivities[c], 1);
    double share = shares[c];
    double perShare = 1 / share;
    double[] chances = rows.sizes[c];
    double[] residuals = rows.residualShares[c];
    double[] typical = rows.typicalSizes[c];
    for (int i = 0; i < ofLikeliest.length; i++) {
      residuals[i] = perShare * chances[i];
      typical[i] = Math.min(share, ofLikeliest[i]);
    }
  }
}
