package io.subglm.design.encode;

import io.subglm.family.AncillaryDerivatives;
import io.subglm.family.Glm;
import io.subglm.family.JointDerivatives;
import io.subglm.family.JointLikelihood;
import io.subglm.family.Likelihood;
import io.subglm.family.RowDerivatives;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What each row of a batch adds to the fit at one β: the {@link RowDerivatives} times the prior
 * weight. The arrays are reused. A row outside the model's domain has a NaN deviance and zeros
 * elsewhere.
 */
public final class BatchDerivatives {
  /**
   * A row is perfectly fitted when its {@link #residualShare} is below this. It lies midway, in
   * digits, between an ordinary row and the 10⁻⁸ at which a direction counts as flat.
   */
  public static final double PERFECTLY_FITTED = 1e-4;

  /** The rows that are evaluated together. Their terms stay in the first-level cache. */
  private static final int RUN = 64;

  /** What a row outside the domain adds. */
  private static final RowDerivatives OUTSIDE = new RowDerivatives();

  static {
    OUTSIDE.deviance = Double.NaN;
  }

  /** These are the first predictor's. */
  public final double[] eta;

  public final double[] score;
  public final double[] curvature;
  public final double[] information;
  public final double[] deviance;

  /** Under a {@link JointLikelihood}, which has no dispersion, it is the weight. */
  public final double[] pearson = new double[RowBatch.CAPACITY];

  public final double[] sensitivity = new double[RowBatch.CAPACITY];

  /**
   * For a response that only an infinite η would fit, the score as a share of the null model's, or
   * the information's share where that vanishes first, as under the cauchit link. Else 1. The
   * residual itself would not do: a Tweedie row's is tiny long before its information is. See
   * {@link #findSharesBelow}.
   */
  public final double[] residualShare = new double[RowBatch.CAPACITY];

  /** By predictor of the {@link Likelihood}, and row. The first are the {@link #score}. */
  public final double[][] scores;

  /** By two predictors, the later one first, and row. They begin with the mean's own. */
  public final double[][][] curvatures;

  public final double[][][] informations;

  /** See {@link AncillaryDerivatives#excess}. They stay zero where there is one predictor. */
  public final double[] excess = new double[RowBatch.CAPACITY];

  public final double[][] excessSlopes;

  public final Predictors predictors;

  /**
   * By contrast and row; see {@link JointLikelihood}. Where the first predictor is the mean's, that
   * is the only contrast, and the {@code sizes} are the information.
   */
  public final double[][] sizes;

  public final double[][] sensitivities;
  public final double[][] residualShares;

  /** Null where the first predictor is the mean's. */
  final @Nullable JointDerivatives joint;

  private final Likelihood likelihood;
  private final AncillaryDerivatives ofRow;

  /** The ancillary parameters of the latest evaluation, and the model there. */
  private double[] ancillary = new double[0];

  private Likelihood.@Nullable Terms terms;
  private Glm glm;
  private final RowDerivatives[] run = new RowDerivatives[RUN];

  /** 1 / |y − typical mean| for y = 0 and y = 1, or zero where a finite η fits that response. */
  private final double[] residualScales = new double[2];

  /** For the same two: 1 / |u| at the typical mean. */
  private final double[] scoreScales = new double[2];

  /** For the same two: 1 where a finite η fits it. */
  private final double[] reachable = new double[2];

  private final double typicalInformation;

  /** A row whose information and score both reach these gets a {@link #residualShare} of 1. */
  private double smallInformation;

  private double smallScore;

  /** {@code typicalMean} is the scale of the response: a valid mean near its average. */
  public BatchDerivatives(Glm glm, double typicalMean) {
    this.glm = glm;
    likelihood = glm.likelihood();
    int count = likelihood.predictors();
    ofRow = new AncillaryDerivatives(count);
    predictors = new Predictors(glm);
    joint =
        glm.isJoint()
            ? new JointDerivatives((JointLikelihood) likelihood, RowBatch.CAPACITY)
            : null;
    eta = joint != null ? joint.etas[0] : new double[RowBatch.CAPACITY];
    deviance = joint != null ? joint.deviance : new double[RowBatch.CAPACITY];
    scores = joint != null ? joint.scores : new double[count][RowBatch.CAPACITY];
    curvatures = joint != null ? joint.curvatures : triangle(count);
    informations = joint != null ? joint.informations : triangle(count);
    score = scores[0];
    curvature = curvatures[0][0];
    information = informations[0][0];
    sizes = joint != null ? joint.sizes : new double[][] {information};
    sensitivities = joint != null ? joint.sensitivities : new double[][] {sensitivity};
    residualShares = joint != null ? joint.residualShares : new double[][] {residualShare};
    excessSlopes = new double[joint != null ? 1 : count][RowBatch.CAPACITY];
    Arrays.setAll(residualScales, y -> glm.isUnreachable(y) ? 1 / Math.abs(y - typicalMean) : 0);
    Arrays.setAll(
        scoreScales,
        y ->
            glm.isUnreachable(y)
                ? 1 / Math.abs(glm.at(y, glm.link().apply(typicalMean)).score)
                : 0);
    Arrays.setAll(run, k -> new RowDerivatives());
    Arrays.setAll(reachable, y -> glm.isUnreachable(y) ? 0 : 1);
    typicalInformation = glm.at(typicalMean, glm.link().apply(typicalMean)).information;
    findSharesBelow(PERFECTLY_FITTED);
  }

  /** From now on a {@link #residualShare} is exact below this limit, and else may be given as 1. */
  public void findSharesBelow(double limit) {
    // Twice the limit leaves room for rounding.
    double least = Arrays.stream(scoreScales).filter(scale -> scale != 0).min().orElse(0);
    smallInformation = least == 0 ? 0 : 2 * limit * typicalInformation;
    smallScore = least == 0 ? 0 : 2 * limit / least;
  }

  private static double[][][] triangle(int count) {
    double[][][] triangle = new double[count][][];
    Arrays.setAll(triangle, k -> new double[k + 1][RowBatch.CAPACITY]);
    return triangle;
  }

  /** In β, the ancillary parameters follow the coefficients. */
  public void evaluate(DesignBatch rows, double[] beta) {
    if (joint != null) {
      evaluateJointly(rows, beta, joint);
      return;
    }
    int end = rows.order + scores.length - 1;
    if (!Arrays.equals(ancillary, 0, ancillary.length, beta, rows.order, end)) {
      ancillary = Arrays.copyOfRange(beta, rows.order, end);
      terms = likelihood.at(ancillary);
      glm = terms.glm();
    }
    System.arraycopy(rows.offset, 0, eta, 0, rows.size);
    Products.addTimes(rows, beta, eta);
    for (int from = 0; from < rows.size; from += RUN) {
      int count = Math.min(RUN, rows.size - from);
      glm.evaluate(rows.response, eta, from, count, run);
      store(rows, from, count);
    }
  }

  private void evaluateJointly(DesignBatch rows, double[] beta, JointDerivatives result) {
    predictors.evaluate(rows, beta, result.etas);
    ((JointLikelihood) likelihood).evaluate(rows.response, rows.size, result);
    result.weigh(rows.weight, rows.size);
    System.arraycopy(rows.weight, 0, pearson, 0, rows.size);
    Arrays.fill(residualShare, 1);
    for (double[] shares : residualShares) {
      for (int i = 0; i < rows.size; i++) {
        residualShare[i] = Math.min(residualShare[i], shares[i]);
      }
    }
  }

  /** By contrast and row: how far it goes where the predictors have these moves. */
  public double[][] alongContrasts(double[][] moves) {
    if (joint == null) {
      return new double[][] {moves[0]};
    }
    int size = moves[0].length;
    double[][] padded = Arrays.copyOf(moves, moves.length + 1);
    padded[joint.none] = new double[size];
    double[][] along = new double[sizes.length][size];
    for (int g = 0; g < along.length; g++) {
      for (int i = 0; i < size; i++) {
        along[g][i] = padded[joint.plus[g][i]][i] - padded[joint.minus[g][i]][i];
      }
    }
    return along;
  }

  /**
   * Adds the information that the perfectly fitted contrasts would have in typical rows, and
   * returns the total of what they have left.
   */
  public double addPerfectlyFitted(DesignBatch rows, double[] multiplicities, Symmetric sum) {
    double left = 0;
    int none = scores.length;
    double[][][] values = new double[none][][];
    Arrays.setAll(values, k -> new double[k + 1][0]);
    for (int g = 0; g < sizes.length; g++) {
      for (int i = 0; i < rows.size; i++) {
        if (residualShares[g][i] < PERFECTLY_FITTED) {
          left += multiplicities[i] * sizes[g][i];
          double typical =
              rows.weight[i] * (joint == null ? typicalInformation : joint.typicalSizes[g][i]);
          int plus = joint == null ? 0 : joint.plus[g][i];
          int minus = joint == null ? none : joint.minus[g][i];
          add(values, plus, plus, i, typical);
          add(values, minus, minus, i, typical);
          add(
              values,
              Math.max(plus, minus),
              Math.min(plus, minus),
              i,
              plus == minus ? -2 * typical : -typical);
        }
      }
    }
    predictors.addCrossProduct(rows, multiplicities, values, sum);
    return left;
  }

  private static void add(double[][][] values, int k, int m, int row, double value) {
    if (k < values.length) {
      values[k][m] = values[k][m].length > 0 ? values[k][m] : new double[RowBatch.CAPACITY];
      values[k][m][row] += value;
    }
  }

  private void store(DesignBatch rows, int from, int count) {
    for (int i = from; i < from + count; i++) {
      store(i, rows.weight[i], run[i - from]);
    }
    Arrays.fill(residualShare, from, from + count, 1);
    for (int k = 0; k < count; k++) {
      if (run[k].information < smallInformation || Math.abs(run[k].score) < smallScore) {
        double y = rows.response[from + k];
        if (y * (1 - y) == 0 && !Double.isNaN(deviance[from + k])) {
          residualShare[from + k] = residualShareOf((int) y, run[k]);
        }
      }
    }
    for (int i = from; terms != null && i < from + count; i++) {
      terms.differentiate(rows.response[i], rows.weight[i], run[i - from], ofRow);
      storeAncillary(i, rows.weight[i]);
    }
  }

  private void storeAncillary(int i, double weight) {
    deviance[i] += 0 * ofRow.excess;
    boolean valid = !Double.isNaN(deviance[i]);
    excess[i] = weight * ofRow.excess;
    for (int k = 1; k < scores.length; k++) {
      scores[k][i] = valid ? weight * ofRow.scores[k] : 0;
      excessSlopes[k][i] = weight * ofRow.excessSlopes[k];
      for (int m = 0; m <= k; m++) {
        curvatures[k][m][i] = valid ? weight * ofRow.curvatures[k][m] : 0;
        informations[k][m][i] = valid ? weight * ofRow.informations[k][m] : 0;
      }
    }
  }

  private void store(int i, double weight, RowDerivatives found) {
    RowDerivatives row = Double.isFinite(found.deviance) ? found : OUTSIDE;
    deviance[i] = weight * row.deviance;
    score[i] = weight * row.score;
    curvature[i] = weight * row.curvature;
    information[i] = weight * row.information;
    pearson[i] = weight * row.pearson;
    sensitivity[i] = row.sensitivity;
  }

  /** For a response of 0 or 1. */
  private double residualShareOf(int y, RowDerivatives row) {
    double residual = reachable[y] + residualScales[y] * Math.abs(row.residual);
    double fallen =
        Math.min(scoreScales[y] * Math.abs(row.score), row.information / typicalInformation);
    // A residual that has not fallen is at least 1, and then neither counts.
    return Math.min(1, (int) residual + fallen);
  }

  /** Whether the row is fitted almost exactly by a very large |η|, as separated rows are. */
  public boolean isPerfectlyFitted(int i) {
    return residualShare[i] < PERFECTLY_FITTED;
  }

  /** The information of a row of unit weight at the typical mean. */
  public double typicalInformation() {
    return typicalInformation;
  }

  /** The model, with the ancillary parameters of the latest evaluation. */
  public Glm glm() {
    return glm;
  }
}
