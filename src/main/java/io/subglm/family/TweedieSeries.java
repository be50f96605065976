package io.subglm.family;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * The factor a(y, φ, p) = Σ W_j / y of a Tweedie density with 1 < p < 2, for y > 0 (Dunn and Smyth,
 * 2005). With γ = (2 − p) / (p − 1), log W_j = j z − log j! − log Γ(j γ), and z = γ log(y / (p −
 * 1)) − (1 + γ) log φ − log(2 − p). The derivatives of log a are means and covariances of those of
 * log W_j, under the weights W_j. Reused from row to row.
 */
final class TweedieSeries {
  /** Terms below the largest by this much, on the log scale, are lost in its rounding. */
  private static final double NEGLIGIBLE = 37;

  /** The gamma functions of the first so many j are kept. */
  private static final int TABULATED = 4096;

  /**
   * The W_j are near a normal curve. Summing every h-th of them errs by exp(−2 π² σ² / h²), which
   * this many steps to a standard deviation σ make 10⁻³⁴.
   */
  private static final double STEPS_PER_DEVIATION = 2;

  /** Beyond this many claims in one response, the terms' logarithms have no digits left. */
  private static final double MOST_CLAIMS = 1e12;

  /** log a; NaN where it cannot be found. */
  double value;

  /** Its derivatives by ρ = log φ and by p. */
  double byScale;

  double byPower;
  double byScaleScale;
  double byScalePower;
  double byPowerPower;

  private final double power;

  /** γ, and its first two derivatives by p. */
  private final double shape;

  private final double shapeSlope;
  private final double shapeBend;

  /** By j: log j! + log Γ(j γ), and the next two derivatives of log Γ there. */
  private final double[][] table = new double[TABULATED][];

  TweedieSeries(double power) {
    this.power = power;
    double excess = power - 1;
    shape = (2 - power) / excess;
    shapeSlope = -1 / (excess * excess);
    shapeBend = 2 / (excess * excess * excess);
  }

  void evaluate(double logY, double logScale) {
    double excess = power - 1;
    double left = 2 - power;
    double ratio = logY - Math.log(excess) - logScale;
    double z = shape * ratio - logScale - Math.log(left);
    double zSlope = shapeSlope * ratio - shape / excess + 1 / left;
    double zBend =
        shapeBend * ratio - 2 * shapeSlope / excess + shape / (excess * excess) + 1 / (left * left);
    double mode = Math.max(1, Math.rint(Math.exp(left * logY - logScale) / left));
    if (!(mode < MOST_CLAIMS)) {
      value = Double.NaN;
      return;
    }
    double stride = Math.max(1, Math.floor(Math.sqrt(mode * excess) / STEPS_PER_DEVIATION));
    double[] central = gammasOf(mode);
    double centralSlope = mode * (zSlope - shapeSlope * central[1]);
    // Moments about the mode, of j and of q = ∂ log W_j / ∂p: 1, j, q, j², j q, q² + ∂q/∂p.
    double[] sums = new double[6];
    for (int side = 1; side >= -1; side -= 2) {
      for (double j = side > 0 ? mode : mode - stride; j >= 1; j += side * stride) {
        double[] gammas = gammasOf(j);
        double distance = j - mode;
        double logWeight = distance * z - (gammas[0] - central[0]);
        if (!(logWeight > -NEGLIGIBLE)) {
          break;
        }
        double weight = Math.exp(logWeight);
        double q = j * (zSlope - shapeSlope * gammas[1]) - centralSlope;
        double qSlope =
            j * (zBend - shapeBend * gammas[1] - j * shapeSlope * shapeSlope * gammas[2]);
        sums[0] += weight;
        sums[1] += weight * distance;
        sums[2] += weight * q;
        sums[3] += weight * distance * distance;
        sums[4] += weight * distance * q;
        sums[5] += weight * (q * q + qSlope);
      }
    }
    double shift = sums[1] / sums[0];
    double slope = sums[2] / sums[0];
    value = mode * z - central[0] + Math.log(stride * sums[0]) - logY;
    byScale = -(mode + shift) / excess;
    byPower = centralSlope + slope;
    byScaleScale = (sums[3] / sums[0] - shift * shift) / (excess * excess);
    byScalePower = -(sums[4] / sums[0] - shift * slope) / excess - shapeSlope * (mode + shift);
    byPowerPower = sums[5] / sums[0] - slope * slope;
  }

  private double[] gammasOf(double j) {
    if (j < TABULATED && table[(int) j] != null) {
      return table[(int) j];
    }
    double[] gammas = {
      LogGamma.value(j + 1) + LogGamma.value(j * shape),
      Digamma.value(j * shape),
      Trigamma.value(j * shape)
    };
    if (j < TABULATED) {
      table[(int) j] = gammas;
    }
    return gammas;
  }
}
