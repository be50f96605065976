package io.subglm.family;

import java.util.Arrays;
import java.util.List;

/**
 * The cumulative link model P(y ≤ c) = F(τ_c − η). The first predictor is η, whose intercept is
 * minus the first threshold. So τ_0 = 0, and each further τ_c is the predictor of its number. A row
 * of class c has ℓ = log(F(a) − F(b)), with a = τ_c − η and b = τ_(c−1) − η, and its curvature lies
 * along the contrasts a, b and a − b.
 */
final class Ordinal extends JointLikelihood {
  private static final int UPPER = 0;
  private static final int LOWER = 1;
  private static final int WIDTH = 2;

  private final double[] shares;

  /** Under the null model: the thresholds, and the density of F at each. */
  private final double[] thresholds;

  private final double[] densities;
  private final Edges edges;
  private final Mean upper;
  private final Mean lower;

  /** F at the two edges of a class. */
  static final class Edges {
    final Mean upper = new Mean();
    final Mean lower = new Mean();
    private final Link link;

    Edges(Link link) {
      this.link = link;
    }

    /** F(a) − F(b). In the upper tail the complements keep the digits. */
    double chance(double a, double b) {
      find(a, upper);
      find(b, lower);
      return b > 0 ? lower.complement - upper.complement : upper.value - lower.value;
    }

    private void find(double edge, Mean cumulative) {
      if (Double.isInfinite(edge)) {
        cumulative.set(edge < 0 ? 0 : 1, edge < 0 ? 1 : 0, 0, 0);
      } else {
        link.invert(edge, cumulative);
      }
    }
  }

  Ordinal(Glm glm, double[] shares) {
    super(glm);
    this.shares = shares;
    Link link = glm.link();
    edges = new Edges(link);
    upper = edges.upper;
    lower = edges.lower;
    thresholds = new double[shares.length - 1];
    densities = new double[thresholds.length];
    double below = 0;
    for (int c = 0; c < thresholds.length; c++) {
      below += shares[c];
      thresholds[c] = link.apply(below);
      link.invert(thresholds[c], upper);
      densities[c] = upper.slope;
    }
  }

  @Override
  public int predictors() {
    return thresholds.length;
  }

  @Override
  public int contrasts() {
    return WIDTH + 1;
  }

  @Override
  public boolean ties(int k, int m) {
    return m == 0 || k - m <= 1;
  }

  @Override
  public List<double[]> constants() {
    double[] values = Arrays.stream(thresholds).map(value -> value - thresholds[0]).toArray();
    values[0] = -thresholds[0];
    return List.of(values);
  }

  @Override
  public void evaluate(double[] response, int size, JointDerivatives rows) {
    for (int k = 1; k < predictors(); k++) {
      Arrays.fill(rows.scores[k], 0);
      Arrays.stream(rows.curvatures[k]).forEach(values -> Arrays.fill(values, 0));
    }
    for (int i = 0; i < size; i++) {
      evaluate((int) response[i], i, rows);
    }
  }

  private void evaluate(int c, int i, JointDerivatives rows) {
    double a = edge(c, i, rows);
    double b = edge(c - 1, i, rows);
    double chance = edges.chance(a, b);
    double rise = upper.slope / chance;
    double fall = lower.slope / chance;
    double alongUpper = rise * (rise - fall - upper.bend);
    double alongLower = fall * (fall - rise + lower.bend);
    double alongWidth = rise * fall;
    rows.deviance[i] = -2 * Math.log(chance);
    rows.scores[0][i] = fall - rise;
    rows.curvatures[0][0][i] = alongUpper + alongLower;
    boolean freeUpper = setThreshold(c, i, rise, alongUpper, alongWidth, rows);
    if (setThreshold(c - 1, i, -fall, alongLower, alongWidth, rows) && freeUpper) {
      rows.curvatures[c][c - 1][i] = -alongWidth;
    }
    describeEdge(UPPER, i, c, rows, alongUpper, sensitivity(a, upper), rise * shares[c]);
    describeEdge(LOWER, i, c - 1, rows, alongLower, sensitivity(b, lower), fall * shares[c]);
    rows.define(WIDTH, i, predictorOf(c, rows), predictorOf(c - 1, rows), 0);
    rows.measure(WIDTH, i, alongWidth, 2 / Math.abs(a - b), 1);
  }

  /** τ_c − η. */
  private double edge(int c, int i, JointDerivatives rows) {
    return threshold(c, rows.none, predictorOf(c, rows) == rows.none ? 0 : rows.etas[c][i])
        - rows.etas[0][i];
  }

  /** The value of one of so many thresholds, which is infinite beyond the outermost. */
  static double threshold(int c, int count, double value) {
    return c < 0 ? Double.NEGATIVE_INFINITY : c == count ? Double.POSITIVE_INFINITY : value;
  }

  private int predictorOf(int c, JointDerivatives rows) {
    return c > 0 && c < thresholds.length ? c : rows.none;
  }

  /** False where τ_c is no predictor. */
  private boolean setThreshold(
      int c, int i, double score, double alongEdge, double alongWidth, JointDerivatives rows) {
    if (predictorOf(c, rows) == rows.none) {
      return false;
    }
    rows.scores[c][i] = score;
    rows.curvatures[c][0][i] = -alongEdge;
    rows.curvatures[c][c][i] = alongEdge + alongWidth;
    return true;
  }

  /** The bend vanishes at F's mode, yet the curvature changes within a unit of η. */
  private static double sensitivity(double edge, Mean cumulative) {
    return Math.max(Math.abs(cumulative.bend), 1 / (1 + Math.abs(edge)));
  }

  /** {@code pull} is the edge's score times its class's share, which the null model makes F'. */
  private void describeEdge(
      int contrast, int i, int c, JointDerivatives rows, double size, double bend, double pull) {
    boolean finite = c >= 0 && c < thresholds.length;
    rows.define(
        contrast, i, predictorOf(c, rows), finite ? 0 : rows.none, finite ? densities[c] : 0);
    rows.measure(contrast, i, size, bend, finite ? pull / densities[c] : 1);
  }
}
