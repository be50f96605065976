package io.subglm.family;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * How a negative binomial row's log-likelihood depends on α = 1/θ. Up to terms without α it is ℓ =
 * G(y) − (y + 1/α) log(1 + α μ), with G(y) = Σ log(1 + k α) over k below y. Below α = 0 it goes on
 * as α ((y − μ)² − y) / 2 − α² y² / 4, which has the same slope there. Reused from row to row.
 */
final class Overdispersion {
  /** G is summed for whole counts below this, and else taken from the gamma function. */
  private static final int TABULATED = 256;

  /** Below this α y or α μ, differences would lose half their digits, and four terms give 10⁻⁸. */
  private static final double SMALL = 0.01;

  /** A count has G and its first two derivatives by α, and the {@link #excess} and its first. */
  private static final int TERMS = 5;

  /** ∂ℓ/∂α. */
  double score;

  /** −∂²ℓ/∂α². */
  double curvature;

  /** −∂u/∂α, with u the row's score for η. */
  double crossCurvature;

  private final double alpha;

  /** By count. */
  private final double[][] table = new double[TABULATED][];

  Overdispersion(double alpha) {
    this.alpha = alpha;
  }

  /** Fills the fields, for a row whose other derivatives have been taken at this α. */
  void evaluate(double y, RowDerivatives row) {
    double mu = row.mean.value;
    if (alpha <= 0) {
      curvature = y * y / 2;
      score = (row.residual * row.residual - y) / 2 - alpha * curvature;
      crossCurvature = row.residual * row.mean.slope;
      return;
    }
    double[] ofCount = termsOf(y);
    double z = alpha * mu;
    double damped = mu / (1 + z);
    double bend = bendAt(z);
    double bendSlope =
        z < SMALL
            ? -2 / 3.0 + z * (3 / 2.0 - z * (12 / 5.0 - z * 10 / 3.0))
            : (1 / ((1 + z) * (1 + z)) - 2 * bend) / z;
    score = ofCount[1] + mu * mu * bend - y * damped;
    curvature = -(ofCount[2] + mu * mu * mu * bendSlope + y * damped * damped);
    crossCurvature = row.score * damped;
  }

  /** A(z) = (log(1 + z) − z / (1 + z)) / z². */
  private static double bendAt(double z) {
    return z < SMALL
        ? 1 / 2.0 - z * (2 / 3.0 - z * (3 / 4.0 - z * (4 / 5.0 - z * 5 / 6.0)))
        : (Math.log1p(z) - z / (1 + z)) / (z * z);
  }

  /** The derivative of the {@link #excess} by α. */
  double excessSlope(double y) {
    return alpha <= 0 ? y * (1 + alpha * y) : termsOf(y)[4];
  }

  /** −2 ℓ at μ = y, less the Poisson's. With the deviance it makes up all that depends on α. */
  double excess(double y) {
    return alpha <= 0 ? alpha * y * (1 + alpha * y / 2) : termsOf(y)[3];
  }

  private double[] termsOf(double y) {
    int count = (int) y;
    if (count != y || count >= TABULATED) {
      return withExcess(y, alpha * Math.max(y, 1) < SMALL ? series(y) : fromGamma(y));
    } else if (table[count] == null) {
      double[] sums = new double[TERMS];
      for (int k = 1; k < count; k++) {
        double share = k / (1 + k * alpha);
        sums[0] += Math.log1p(k * alpha);
        sums[1] += share;
        sums[2] -= share * share;
      }
      table[count] = withExcess(y, sums);
    }
    return table[count];
  }

  private double[] withExcess(double y, double[] terms) {
    terms[3] = -2 * (terms[0] - (y + 1 / alpha) * Math.log1p(alpha * y) + y);
    terms[4] = -2 * (terms[1] + y * y * (bendAt(alpha * y) - 1 / (1 + alpha * y)));
    return terms;
  }

  /** G = α S₁ − α² S₂ / 2 + …, where S_m = Σ k^m has Faulhaber's closed form. */
  private double[] series(double y) {
    double first = y * (y - 1) / 2;
    double second = first * (2 * y - 1) / 3;
    double third = first * first;
    double fourth = second * (6 * first - 1) / 5;
    double fifth = third * (4 * first - 1) / 3;
    return new double[] {
      alpha
          * (first
              - alpha
                  * (second / 2 - alpha * (third / 3 - alpha * (fourth / 4 - alpha * fifth / 5)))),
      first - alpha * (second - alpha * (third - alpha * (fourth - alpha * fifth))),
      -second + alpha * (2 * third - alpha * (3 * fourth - alpha * 4 * fifth)),
      0,
      0
    };
  }

  /** G = log Γ(y + θ) − log Γ(θ) − y log θ. */
  private double[] fromGamma(double y) {
    double theta = 1 / alpha;
    double digammas = Digamma.value(y + theta) - Digamma.value(theta);
    double trigammas = Trigamma.value(y + theta) - Trigamma.value(theta);
    return new double[] {
      LogGamma.value(y + theta) - LogGamma.value(theta) - y * Math.log(theta),
      theta * (y - theta * digammas),
      theta * theta * (theta * (2 * digammas + theta * trigammas) - y),
      0,
      0
    };
  }
}
