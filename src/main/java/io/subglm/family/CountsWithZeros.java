package io.subglm.family;

import java.util.Arrays;
import java.util.Optional;

/**
 * What the two models with a {@link ZeroPart} share. The predictors are the count's log mean η, the
 * logit ζ of π and, where θ is estimated, t = 1/√θ. Each is a contrast of its own.
 */
abstract class CountsWithZeros extends JointLikelihood {
  static final int MEAN = 0;
  static final int ZERO = 1;
  static final int ROOT = 2;

  /** Below this α μ the variance is the Poisson's to all the digits that a fit settles. */
  private static final double VANISHED = 1e-8;

  /** A search starts at no less than this α μ, since it could not leave t = 0. */
  private static final double LEAST_START = 1e-2;

  final Mean chance = new Mean();

  /** The share of zeros, and the mean of the other counts. */
  final double zeros;

  final double positiveMean;

  /** The row's own count, and a count of zero at the same mean. */
  Count own = new Count(0);

  Count atZero = new Count(0);

  CountsWithZeros(Glm glm, ResponseProfile profile) {
    super(glm);
    zeros = profile.shares[0];
    positiveMean = Math.max(1, profile.mean / profile.shares[1]);
  }

  @Override
  public final int predictors() {
    return ROOT + ancillaries();
  }

  @Override
  public final int ancillaries() {
    return glm.estimatesTheta() ? 1 : 0;
  }

  @Override
  public final Columns columnsOf(int predictor) {
    return predictor == MEAN
        ? Columns.FORMULA
        : predictor == ZERO ? Columns.ZERO_FORMULA : Columns.CONSTANT;
  }

  @Override
  public final int contrasts() {
    return predictors();
  }

  /** The constants for a count of this mean and this π, with θ = 1. */
  final double[] constants(double mean, double share) {
    return Arrays.copyOf(new double[] {Math.log(mean), Link.LOGIT.apply(share), 1}, predictors());
  }

  @Override
  public final Terms at(double[] ancillary) {
    Glm there = glm.estimatesTheta() ? glm.withAlpha(alphaAt(ancillary)) : glm;
    return () -> there;
  }

  private double alphaAt(double[] ancillary) {
    double alpha = ancillary[0] * ancillary[0];
    return alpha * positiveMean < VANISHED ? 0 : alpha;
  }

  @Override
  public final double slopeOfReported(double[] ancillary) {
    return 2 * ancillary[0];
  }

  @Override
  public final double[] offEdge(double[] ancillary) {
    double least = Math.sqrt(LEAST_START / positiveMean);
    return Arrays.stream(ancillary)
        .map(t -> Math.copySign(Math.max(Math.abs(t), least), t))
        .toArray();
  }

  @Override
  public final Optional<String> objection(double[] ancillary) {
    return ancillary.length == 0 || alphaAt(ancillary) > 0
        ? Optional.empty()
        : Optional.of(
            "Apart from their zeros the counts vary no more than a Poisson's, so theta has no finite estimate; use --family poisson.");
  }

  @Override
  public final void evaluate(double[] response, int size, JointDerivatives rows) {
    double root = glm.estimatesTheta() ? rows.etas[ROOT][0] : Math.sqrt(glm.alpha());
    if (root != own.root()) {
      own = new Count(root);
      atZero = new Count(root);
    }
    double typical = zeros * (1 - zeros);
    for (int i = 0; i < size; i++) {
      Link.LOGIT.invert(rows.etas[ZERO][i], chance);
      evaluate(response[i], i, rows);
      rows.informations[ZERO][ZERO][i] = chance.slope;
      describe(ZERO, i, rows, typical, 1, chance.slope / typical);
    }
  }

  /** Fills a row, whose {@link #chance} has been found, but for the contrast of ζ. */
  abstract void evaluate(double y, int i, JointDerivatives rows);

  /** A predictor's contrast, once its curvature and information are there. */
  final void describe(
      int k, int i, JointDerivatives rows, double typical, double sensitivity, double share) {
    rows.define(k, i, k, rows.none, typical);
    double size = Math.max(Math.abs(rows.curvatures[k][k][i]), rows.informations[k][k][i]);
    rows.measure(k, i, size, sensitivity, share);
  }

  /** The same for η, where the row has this much of a typical row's information left. */
  final void describeMean(int i, JointDerivatives rows, double sensitivity, double share) {
    double root = own.root();
    describe(MEAN, i, rows, positiveMean / (1 + root * root * positiveMean), sensitivity, share);
  }

  /** The same for t, whose stand-in is the square of α's score, at an α that is not near zero. */
  final void describeRoot(int i, JointDerivatives rows, double squaredScore, double largest) {
    double alpha = own.root() * own.root();
    rows.informations[ROOT][ROOT][i] =
        4 * Math.max(alpha, LEAST_START / positiveMean) * squaredScore;
    describe(ROOT, i, rows, 0, 2 * Math.sqrt(largest / (1 + alpha * largest)), 1);
  }
}
