package io.subglm.family;

import java.util.stream.IntStream;

/**
 * The logarithm of a Poisson or negative binomial probability under the log link, with its
 * derivatives by η and by t = √α = 1/√θ. In t the Poisson's α = 0 is no edge but a stationary
 * point, where Newton's method ends as at any other. Reused from row to row.
 */
final class Count {
  /** Whole counts below this have their constant in a table. */
  private static final int TABULATED = 256;

  private static final double[] SATURATED =
      IntStream.range(0, TABULATED).mapToDouble(Count::saturated).toArray();

  double logChance;
  double mean;

  /** The scores of η and of t. */
  double score;

  double rootScore;

  /** That of α, which does not vanish with t. */
  double alphaScore;

  /** Minus the second derivatives. */
  double curvature;

  double crossCurvature;
  double rootCurvature;

  /** The expectation of the curvature in η. */
  double information;

  private final Glm glm;
  private final double root;
  private final Overdispersion overdispersion;
  private final RowDerivatives row = new RowDerivatives();

  /** At t = {@code root}, which is zero for the Poisson. */
  Count(double root) {
    this.root = root;
    glm = Glm.ofCounts(root * root);
    overdispersion = new Overdispersion(root * root);
  }

  double root() {
    return root;
  }

  private static double saturated(double y) {
    return Distribution.NEGATIVE_BINOMIAL.ofResponse(y, 1);
  }

  void evaluate(double y, double eta) {
    glm.evaluate(y, eta, row);
    overdispersion.evaluate(y, row);
    logChance =
        (y < TABULATED ? SATURATED[(int) y] : saturated(y))
            - (row.deviance + overdispersion.excess(y)) / 2;
    mean = row.mean.value;
    score = row.score;
    curvature = row.curvature;
    information = row.information;
    alphaScore = overdispersion.score;
    rootScore = 2 * root * alphaScore;
    crossCurvature = 2 * root * overdispersion.crossCurvature;
    rootCurvature = 4 * root * root * overdispersion.curvature - 2 * alphaScore;
  }
}
