package io.subglm.design.encode;

import io.subglm.family.AncillaryDerivatives;
import io.subglm.family.Glm;
import io.subglm.family.Likelihood;
import io.subglm.family.RowDerivatives;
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

  public final double[] eta = new double[RowBatch.CAPACITY];
  public final double[] score = new double[RowBatch.CAPACITY];
  public final double[] curvature = new double[RowBatch.CAPACITY];
  public final double[] information = new double[RowBatch.CAPACITY];
  public final double[] deviance = new double[RowBatch.CAPACITY];
  public final double[] pearson = new double[RowBatch.CAPACITY];
  public final double[] sensitivity = new double[RowBatch.CAPACITY];

  /**
   * For a response that only an infinite η would fit, the score as a share of the null model's, or
   * the information's share where that vanishes first, as under the cauchit link. Else 1. The
   * residual itself would not do: a Tweedie row's is tiny long before its information is.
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

  /** {@code typicalMean} is the scale of the response: a valid mean near its average. */
  public BatchDerivatives(Glm glm, double typicalMean) {
    this.glm = glm;
    likelihood = glm.likelihood();
    int count = likelihood.predictors();
    ofRow = new AncillaryDerivatives(count);
    scores = beginningWith(score, count);
    excessSlopes = beginningWith(new double[0], count);
    curvatures = triangleBeginningWith(curvature, count);
    informations = triangleBeginningWith(information, count);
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
  }

  private static double[][] beginningWith(double[] first, int count) {
    double[][] arrays = new double[count][];
    Arrays.setAll(arrays, k -> k == 0 ? first : new double[RowBatch.CAPACITY]);
    return arrays;
  }

  private static double[][][] triangleBeginningWith(double[] first, int count) {
    double[][][] triangle = new double[count][][];
    Arrays.setAll(
        triangle, k -> k == 0 ? new double[][] {first} : new double[k + 1][RowBatch.CAPACITY]);
    return triangle;
  }

  /** In β, the ancillary parameters follow the coefficients. */
  public void evaluate(DesignBatch rows, double[] beta) {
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

  private void store(DesignBatch rows, int from, int count) {
    for (int i = from; i < from + count; i++) {
      store(i, rows.weight[i], run[i - from]);
    }
    for (int i = from; i < from + count; i++) {
      double y = rows.response[i];
      residualShare[i] =
          y * (1 - y) == 0 && !Double.isNaN(deviance[i])
              ? residualShareOf((int) y, run[i - from])
              : 1;
    }
    for (int i = from; terms != null && i < from + count; i++) {
      terms.differentiate(rows.response[i], run[i - from], ofRow);
      storeAncillary(i, rows.weight[i]);
    }
  }

  private void storeAncillary(int i, double weight) {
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

  /**
   * For a response of 0 or 1. It has no branch, since the processor would guess half of them wrong.
   */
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
