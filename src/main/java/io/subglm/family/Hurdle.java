package io.subglm.family;

import java.util.List;

/**
 * P(0) = 1 − π, and else P(y) = π f(y) / (1 − f(0)), as pscl's hurdle has it. With r = f(0) / (1 −
 * f(0)), the truncation adds r s₀ to the count's scores, and r C₀ − r (1 + r) s₀ s₀' to its
 * curvature.
 */
final class Hurdle extends CountsWithZeros {
  Hurdle(Glm glm, ResponseProfile profile) {
    super(glm, profile);
  }

  @Override
  public boolean ties(int k, int m) {
    return k == m || (k != ZERO && m != ZERO);
  }

  @Override
  public List<double[]> constants() {
    return List.of(constants(positiveMean, 1 - zeros));
  }

  @Override
  void evaluate(double y, int i, JointDerivatives rows) {
    rows.scores[ZERO][i] = y > 0 ? chance.complement : -chance.value;
    rows.curvatures[ZERO][ZERO][i] = chance.slope;
    if (y == 0) {
      rows.deviance[i] = -2 * Math.log(chance.complement);
      for (int k = MEAN; k < predictors(); k += ROOT) {
        rows.scores[k][i] = 0;
        rows.curvatures[k][MEAN][i] = 0;
        rows.curvatures[k][k][i] = 0;
        rows.informations[k][k][i] = 0;
        describe(k, i, rows, 0, 0, 1);
      }
      return;
    }
    own.evaluate(y, rows.etas[MEAN][i]);
    atZero.evaluate(0, rows.etas[MEAN][i]);
    double above = -Math.expm1(atZero.logChance);
    double odds = (1 - above) / above;
    double lost = odds / above;
    rows.deviance[i] = -2 * (Math.log(chance.value / above) + own.logChance);
    rows.scores[MEAN][i] = own.score + odds * atZero.score;
    rows.curvatures[MEAN][MEAN][i] =
        own.curvature + odds * atZero.curvature - lost * atZero.score * atZero.score;
    rows.informations[MEAN][MEAN][i] = Math.abs(rows.curvatures[MEAN][MEAN][i]);
    // Only a mean of zero fits a truncated count of 1.
    describeMean(i, rows, 1, y > 1 ? 1 : own.mean / Math.min(1, positiveMean * (1 - zeros)));
    if (predictors() > ROOT) {
      rows.scores[ROOT][i] = own.rootScore + odds * atZero.rootScore;
      rows.curvatures[ROOT][MEAN][i] =
          own.crossCurvature
              + odds * atZero.crossCurvature
              - lost * atZero.rootScore * atZero.score;
      rows.curvatures[ROOT][ROOT][i] =
          own.rootCurvature
              + odds * atZero.rootCurvature
              - lost * atZero.rootScore * atZero.rootScore;
      double alphaScore = own.alphaScore + odds * atZero.alphaScore;
      describeRoot(i, rows, alphaScore * alphaScore, Math.max(y, own.mean));
    }
  }
}
