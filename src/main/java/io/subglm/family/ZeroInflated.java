package io.subglm.family;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * P(y) = π [y = 0] + (1 − π) f(y), as pscl's zeroinfl has it. With w the chance that a row came
 * from f, given its response, the derivatives are those of a row whose origin is known, weighted by
 * w, less the information w (1 − w) s s' that is lost by not knowing it. So ℓ is not concave.
 */
final class ZeroInflated extends CountsWithZeros {
  /** A w below the exponential of minus this must change by as many factors before it matters. */
  private static final double NEGLIGIBLE_LOG_ODDS = 4;

  private final Mean origin = new Mean();

  ZeroInflated(Glm glm, ResponseProfile profile) {
    super(glm, profile);
  }

  /** Half of the zeros are extra, or nearly all, or few. */
  @Override
  public List<double[]> constants() {
    return DoubleStream.of(0.5, 0.95, 0.05)
        .map(extra -> extra * zeros)
        .mapToObj(share -> constants(positiveMean * (1 - zeros) / (1 - share), share))
        .collect(Collectors.toList());
  }

  @Override
  void evaluate(double y, int i, JointDerivatives rows) {
    own.evaluate(y, rows.etas[MEAN][i]);
    double logOdds = own.logChance - rows.etas[ZERO][i];
    if (y > 0) {
      origin.set(1, 0, 0, 0);
    } else {
      Link.LOGIT.invert(logOdds, origin);
    }
    double w = origin.value;
    double lost = origin.slope;
    // P(y) is (1 − π) f / w and also π / (1 − w). The larger divisor has all its digits.
    rows.deviance[i] =
        -2
            * (w > 0.5
                ? Math.log(chance.complement / w) + own.logChance
                : Math.log(chance.value / origin.complement));
    rows.scores[MEAN][i] = w * own.score;
    rows.scores[ZERO][i] = origin.complement * chance.complement - w * chance.value;
    rows.curvatures[MEAN][MEAN][i] = w * own.curvature - lost * own.score * own.score;
    rows.curvatures[ZERO][MEAN][i] = lost * own.score;
    rows.curvatures[ZERO][ZERO][i] = chance.slope - lost;
    rows.informations[MEAN][MEAN][i] = w * own.information;
    double ofOrigin =
        origin.complement * Math.abs(own.score) / Math.max(1, -logOdds / NEGLIGIBLE_LOG_ODDS);
    describeMean(i, rows, 1 + ofOrigin, y > 0 ? 1 : w * own.mean / (positiveMean * (1 - zeros)));
    if (predictors() > ROOT) {
      rows.scores[ROOT][i] = w * own.rootScore;
      rows.curvatures[ROOT][MEAN][i] = w * own.crossCurvature - lost * own.rootScore * own.score;
      rows.curvatures[ROOT][ZERO][i] = lost * own.rootScore;
      rows.curvatures[ROOT][ROOT][i] = w * own.rootCurvature - lost * own.rootScore * own.rootScore;
      describeRoot(i, rows, w * own.alphaScore * own.alphaScore, Math.max(y, own.mean));
    }
  }
}
